import { type Columns, isCarried, isSolid } from './columns.js';
import { LAYER, LONGEST_BRIDGE, LONGEST_LEDGE, LONGEST_RAMP, RAMP_LEAN, SAFE_LEAN, SMALLEST_PATCH } from './limits.js';

/** The lines along which strands are tried, in cells. Each points to a later cell, and is walked both ways. */
const STRANDS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [-1, 1],
];
/** Less than any step that prints, and more than the rounding of a height. */
const HAIR = 0.002;

/** The overhanging crossings that have air below them, called spots, in the order of their cells. */
export interface Ceilings {
  columns: Columns;
  /** Cell `n` has the spots from `start[n]` up to `start[n + 1]`. */
  start: Int32Array;
  cells: number[];
  heights: number[];
  triangles: number[];
}

/** Lists the spots on the triangles marked in `steep`. Faces buried in another shell have none. */
export function findCeilings(columns: Columns, steep: Uint8Array): Ceilings {
  const { first, next, height, triangle } = columns;
  const found: Ceilings = { columns, start: new Int32Array(first.length + 1), cells: [], heights: [], triangles: [] };
  for (let cell = 0; cell < first.length; cell++) {
    for (let crossing = first[cell]; crossing > 0; crossing = next[crossing]) {
      const z = height[crossing];
      if (!steep[triangle[crossing]] || isCarried(columns, cell, z)) continue;
      found.cells.push(cell);
      found.heights.push(z);
      found.triangles.push(triangle[crossing]);
    }
    found.start[cell + 1] = found.cells.length;
  }
  return found;
}

/** The spot in `cell` that carries on a ceiling at height `z`, or -1. An overhang rises less than it runs. */
export function spotNear({ start, heights }: Ceilings, cell: number, z: number, run: number): number {
  for (let spot = start[cell]; spot < start[cell + 1]; spot++) if (Math.abs(heights[spot] - z) <= run) return spot;
  return -1;
}

/** For each spot, how far its ceiling runs one way to a wall (infinite if it ends in the air), and its height there. */
function walk(ceilings: Ceilings, step: number, run: number, distance: Float32Array, foot: Float32Array): void {
  const { columns, cells, heights } = ceilings;
  for (let i = 0; i < cells.length; i++) {
    const spot = step < 0 ? i : cells.length - 1 - i;
    const cell = cells[spot] + step;
    const z = heights[spot];
    const beside = spotNear(ceilings, cell, z, run);
    if (beside >= 0) {
      distance[spot] = distance[beside] + run;
      foot[spot] = foot[beside];
    } else {
      // A sloping wall may have only just begun in the next cell.
      const wall =
        isCarried(columns, cell, z) || (isSolid(columns, cell, z - HAIR) && isCarried(columns, cell + step, z));
      distance[spot] = wall ? run / 2 : Infinity;
      foot[spot] = z;
    }
  }
}

function isLedge(run: number, rise: number): boolean {
  return run - (run <= LONGEST_RAMP ? RAMP_LEAN : SAFE_LEAN) * rise <= LONGEST_LEDGE;
}

/** 1 for each spot that is neither on a bridge nor on a short ledge. */
export function looseSpots(ceilings: Ceilings): Uint8Array {
  const { columns, heights } = ceilings;
  const loose = new Uint8Array(heights.length).fill(1);
  const [ahead, footAhead, behind, footBehind] = [0, 1, 2, 3].map(() => new Float32Array(heights.length));
  for (const [across, along] of STRANDS) {
    const step = along * columns.width + across;
    const run = Math.hypot(across, along) * columns.cell;
    walk(ceilings, step, run, ahead, footAhead);
    walk(ceilings, -step, run, behind, footBehind);
    for (let spot = 0; spot < loose.length; spot++) {
      const z = heights[spot];
      // A strand lies in one layer, so both of its walls must have begun by about this height.
      const walled = Math.max(footAhead[spot], footBehind[spot]) - z <= run + 2 * LAYER;
      const bridged = walled && ahead[spot] + behind[spot] <= LONGEST_BRIDGE;
      if (bridged || isLedge(ahead[spot], z - footAhead[spot]) || isLedge(behind[spot], z - footBehind[spot]))
        loose[spot] = 0;
    }
  }
  return loose;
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
