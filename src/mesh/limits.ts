import { InputError } from '../common/errors.js';
import type { ModelLimits } from './model.js';
import { formatCount } from './wording.js';

export { formatCount } from './wording.js';

export const MEGABYTE = 2 ** 20;

/** The refusal of a file that is past a limit, with the key that raises it. */
export function pastLimit(key: keyof ModelLimits, problem: string, remedy: string): InputError {
  return new InputError(`${problem}. ${remedy}, or raise limits.${key} in the farm file.`);
}

/** Refuses a file that is too large. Call it with the size on disk, before reading. */
export function checkFileSize(bytes: number, { fileMegabytes }: Pick<ModelLimits, 'fileMegabytes'>): void {
  if (bytes <= fileMegabytes * MEGABYTE) return;
  const problem = `The file has ${Math.ceil(bytes / MEGABYTE)} MB, more than the limit of ${fileMegabytes} MB`;
  throw pastLimit('fileMegabytes', problem, 'Export it with a coarser mesh');
}

/** Refuses a model that has, or is about to have, too many triangles. */
export function checkTriangles(count: number, { triangles }: Pick<ModelLimits, 'triangles'>): void {
  if (count <= triangles) return;
  throw pastLimit('triangles', `The model has more than ${formatCount(triangles)} triangles`, 'Simplify the mesh');
}

/** Refuses more vertices than the allowed triangles could use. */
export function checkVertices(count: number, { triangles }: Pick<ModelLimits, 'triangles'>): void {
  if (count <= 3 * triangles) return;
  const problem = `The model has more vertices than ${formatCount(triangles)} triangles can use`;
  throw pastLimit('triangles', problem, 'Simplify the mesh');
}
