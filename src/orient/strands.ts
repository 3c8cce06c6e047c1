import type { Mesh } from '../mesh/mesh.js';
import { type Ceilings, spotNear } from './ceilings.js';
import { type Columns, isCarried, isSolid } from './columns.js';
import { LAYER, LONGEST_BRIDGE, LONGEST_LEDGE, LONGEST_RAMP, RAMP_LEAN, SAFE_LEAN } from './limits.js';
import { GRID_ANGLES, ownAngles } from './strand-angles.js';

/** Less than any step that prints, and more than the rounding of a height. */
const HAIR = 0.002;

/** For each spot, how far its ceiling runs one way to a wall (infinite if it ends in the air), and its height there. */
interface Reach {
  distance: Float32Array;
  foot: Float32Array;
}

/** How a strand crosses the grid: one column (or row) at a time, with a sidestep where the true line takes one. */
interface Course {
  byColumn: boolean;
  /** The change of cell number from each column (or row). */
  steps: Int32Array;
  /** The length of a step. */
  run: number;
}

/** The course at `degrees`, or against it if `way` is -1. */
function courseOf({ cell, width, depth }: Columns, degrees: number, way: number): Course {
  const byColumn = degrees < 45 || degrees > 135;
  const slope = Math.tan(((byColumn ? degrees : 90 - degrees) * Math.PI) / 180);
  const steps = new Int32Array(byColumn ? width : depth);
  for (let at = 0; at < steps.length; at++) {
    const aside = Math.floor(slope * (at + way) + 0.5) - Math.floor(slope * at + 0.5);
    steps[at] = byColumn ? way + aside * width : way * width + aside;
  }
  return { byColumn, steps, run: cell * Math.hypot(1, slope) };
}

/** Follows the ceilings from the spots marked in `from`. Each spot builds on the one ahead of it. */
function walk(ceilings: Ceilings, { byColumn, steps, run }: Course, { distance, foot }: Reach, from: Uint8Array): void {
  const { columns, cells, heights } = ceilings;
  const { width } = columns;
  distance.fill(-1);
  const pending: number[] = [];
  for (let i = 0; i < cells.length; i++) {
    let spot = from[i] ? i : -1;
    while (spot >= 0 && distance[spot] < 0) {
      const step = steps[byColumn ? cells[spot] % width : (cells[spot] / width) | 0];
      const cell = cells[spot] + step;
      const z = heights[spot];
      const beside = spotNear(ceilings, cell, z, run);
      if (beside < 0) {
        // A sloping wall may have only just begun in the next cell.
        const wall =
          isCarried(columns, cell, z) || (isSolid(columns, cell, z - HAIR) && isCarried(columns, cell + step, z));
        distance[spot] = wall ? run / 2 : Infinity;
        foot[spot] = z;
      } else if (distance[beside] < 0) {
        pending.push(spot);
        spot = beside;
        continue;
      } else {
        distance[spot] = distance[beside] + run;
        foot[spot] = foot[beside];
      }
      spot = pending.length > 0 ? (pending.pop() as number) : -1;
    }
  }
}

function isLedge(run: number, rise: number): boolean {
  return run - (run <= LONGEST_RAMP ? RAMP_LEAN : SAFE_LEAN) * rise <= LONGEST_LEDGE;
}

/** Sets `loose` to 0 where strands hold a spot marked in `among`, and gives 1 for those of them on a bridge. */
function hold(
  heights: Float32Array,
  run: number,
  ahead: Reach,
  behind: Reach,
  among: Uint8Array,
  loose: Uint8Array,
): Uint8Array {
  const bridged = new Uint8Array(loose.length);
  for (let spot = 0; spot < loose.length; spot++) {
    if (!among[spot]) continue;
    const riseAhead = heights[spot] - ahead.foot[spot];
    const riseBehind = heights[spot] - behind.foot[spot];
    // A strand lies in one layer, so both of its walls must have begun by about this height.
    const walled = Math.min(riseAhead, riseBehind) >= -run - 2 * LAYER;
    bridged[spot] = walled && ahead.distance[spot] + behind.distance[spot] <= LONGEST_BRIDGE ? 1 : 0;
    if (bridged[spot] || isLedge(ahead.distance[spot], riseAhead) || isLedge(behind.distance[spot], riseBehind))
      loose[spot] = 0;
  }
  return bridged;
}

/** A strand that sidesteps falls off the outermost cells of a bridge, so those go with their neighbours. */
function holdFringe(ceilings: Ceilings, bridged: Uint8Array, loose: Uint8Array): void {
  const { columns, cells, heights } = ceilings;
  const sides = [1, -1, columns.width, -columns.width];
  for (let spot = 0; spot < loose.length; spot++) {
    for (let side = 0; side < sides.length && loose[spot]; side++) {
      const beside = spotNear(ceilings, cells[spot] + sides[side], heights[spot], LAYER);
      if (beside >= 0 && bridged[beside]) loose[spot] = 0;
    }
  }
}

/** 1 for each spot that is neither on a bridge nor on a short ledge. */
export function looseSpots(ceilings: Ceilings, mesh: Mesh): Uint8Array {
  const count = ceilings.cells.length;
  const loose = new Uint8Array(count).fill(1);
  const ahead = { distance: new Float32Array(count), foot: new Float32Array(count) };
  const behind = { distance: new Float32Array(count), foot: new Float32Array(count) };
  const stretch = (degrees: number, among: Uint8Array): Uint8Array => {
    const course = courseOf(ceilings.columns, degrees, 1);
    walk(ceilings, course, ahead, among);
    walk(ceilings, courseOf(ceilings.columns, degrees, -1), behind, among);
    return hold(ceilings.heights, course.run, ahead, behind, among, loose);
  };
  for (const degrees of GRID_ANGLES) if (loose.includes(1)) stretch(degrees, loose);
  const left = loose.slice();
  for (const degrees of ownAngles(ceilings, loose, mesh)) holdFringe(ceilings, stretch(degrees, left), loose);
  return loose;
}
