import { MILLIMETRES_PER, type ModelItem, type ModelLimits, type Unit } from './model.js';
import { readStl } from './read-stl.js';
import { scaling, transformMesh } from './transform.js';

/** Whether the name ends like that of a model file. */
export function isModelName(name: string): boolean {
  return /\.(stl|3mf|obj|step|stp)$/i.test(name);
}

/** Reads the printable items of a model file. */
export async function readModel(
  bytes: Uint8Array,
  _name: string,
  limits: ModelLimits,
  options: { unit?: Unit } = {},
): Promise<ModelItem[]> {
  const { mesh, notes } = readStl(bytes, limits);
  const transform = scaling(MILLIMETRES_PER[options.unit ?? 'mm']);
  return [{ mesh: transformMesh(mesh, transform), transform, copies: 1, notes }];
}
