import type { Drawing } from './drawing.js';
import { checkFileSize } from './limits.js';
import type { ModelItem, ModelLimits, Unit } from './model.js';
import { readObj } from './obj/read-obj.js';
import { readStl } from './read-stl.js';
import { sniffFormat } from './sniff.js';
import { IDENTITY } from './transform.js';
import { settleUnit } from './units.js';

/** Whether the name ends like that of a model file. */
export function isModelName(name: string): boolean {
  return /\.(stl|3mf|obj|step|stp)$/i.test(name);
}

/**
 * Reads the printable items of an STL, 3MF, OBJ or STEP file; there is at least one. `unit` is a person's word on a
 * file that names none. An InputError gives the cause and remedy, and leaves the file's name to the caller.
 */
export async function readModel(
  bytes: Uint8Array,
  name: string,
  limits: ModelLimits,
  options: { unit?: Unit } = {},
): Promise<ModelItem[]> {
  checkFileSize(bytes.length, limits);
  return settleUnit(await readDrawing(bytes, name, limits), options.unit);
}

/** The heavier readers are loaded on first use, so that a worker that sees only STL starts quickly. */
async function readDrawing(bytes: Uint8Array, name: string, limits: ModelLimits): Promise<Drawing> {
  switch (sniffFormat(bytes, name)) {
    case '3mf':
      return (await import('./3mf/read-3mf.js')).read3mf(bytes, limits);
    case 'step':
      return (await import('./step/read-step.js')).readStep(bytes, limits);
    case 'obj':
      return readObj(bytes, limits);
    default:
      return { items: [{ ...readStl(bytes, limits), transform: IDENTITY, copies: 1, objections: [] }] };
  }
}
