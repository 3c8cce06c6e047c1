import { messageOf } from '../common/errors.js';

/** Whether the plate's parts may have caused a slicing failure, as opposed to a setting or the machine we run on. */
export function isSliceError(error: unknown): boolean {
  return error instanceof Error && error.name === 'SliceError';
}

/**
 * Finds the parts that break the slicer, by halving. `parts` has one copy of each; `complaint` is what the slicer said
 * of just these, or null if they are yet to be tried. Gives the complaint for each part that fails alone: none, if
 * they fail only in company.
 */
export async function findBreakers<Part>(
  parts: readonly Part[],
  complaint: string | null,
  slice: (parts: readonly Part[]) => Promise<unknown>,
): Promise<Map<Part, string>> {
  let why = complaint;
  try {
    if (why === null) await slice(parts);
  } catch (error) {
    if (!isSliceError(error)) throw error;
    why = messageOf(error);
  }
  if (why === null) return new Map();
  if (parts.length === 1) return new Map([[parts[0], why]]);
  const middle = Math.ceil(parts.length / 2);
  const first = await findBreakers(parts.slice(0, middle), null, slice);
  return new Map([...first, ...(await findBreakers(parts.slice(middle), null, slice))]);
}
