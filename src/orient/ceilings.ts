import { type Columns, isCarried } from './columns.js';
import { SMALLEST_PATCH } from './limits.js';

/** The overhanging crossings that have air below them, called spots, in the order of their cells. */
export interface Ceilings {
  columns: Columns;
  /** Cell `n` has the spots from `start[n]` up to `start[n + 1]`. */
  start: Int32Array;
  cells: Int32Array;
  heights: Float32Array;
  triangles: Int32Array;
}

/** Lists the spots on the triangles marked in `steep`. Faces buried in another shell have none. */
export function findCeilings(columns: Columns, steep: Uint8Array): Ceilings {
  const { first, next, height, triangle } = columns;
  const start = new Int32Array(first.length + 1);
  const crossings = new Int32Array(columns.count);
  const cells = new Int32Array(columns.count);
  let count = 0;
  for (let cell = 0; cell < first.length; cell++) {
    for (let crossing = first[cell]; crossing > 0; crossing = next[crossing]) {
      if (!steep[triangle[crossing]] || isCarried(columns, cell, height[crossing])) continue;
      cells[count] = cell;
      crossings[count++] = crossing;
    }
    start[cell + 1] = count;
  }
  const heights = new Float32Array(count);
  const triangles = new Int32Array(count);
  for (let spot = 0; spot < count; spot++) {
    heights[spot] = height[crossings[spot]];
    triangles[spot] = triangle[crossings[spot]];
  }
  return { columns, start, cells: cells.subarray(0, count), heights, triangles };
}

/** The spot in `cell` that carries on a ceiling at height `z`, or -1. An overhang rises less than it runs. */
export function spotNear({ start, heights }: Ceilings, cell: number, z: number, run: number): number {
  for (let spot = start[cell]; spot < start[cell + 1]; spot++) if (Math.abs(heights[spot] - z) <= run) return spot;
  return -1;
}

/** Clears the loose spots whose patch is too small to matter. */
export function dropSmallPatches(ceilings: Ceilings, loose: Uint8Array): void {
  const { columns, cells, heights } = ceilings;
  const steps = [1, -1, columns.width, -columns.width];
  const seen = new Uint8Array(loose.length);
  for (let seed = 0; seed < loose.length; seed++) {
    if (!loose[seed] || seen[seed]) continue;
    const patch = [seed];
    seen[seed] = 1;
    for (let i = 0; i < patch.length; i++) {
      for (let side = 0; side < steps.length; side++) {
        const spot = spotNear(ceilings, cells[patch[i]] + steps[side], heights[patch[i]], columns.cell);
        if (spot < 0 || !loose[spot] || seen[spot]) continue;
        seen[spot] = 1;
        patch.push(spot);
      }
    }
    if (patch.length * columns.cell ** 2 < SMALLEST_PATCH) for (const spot of patch) loose[spot] = 0;
  }
}
