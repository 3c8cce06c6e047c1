import type { Mesh } from '../mesh/mesh.js';
import { type Ceilings, spotNear } from './ceilings.js';
import { isCarried, isSolid } from './columns.js';
import { LAYER, LONGEST_BRIDGE, LONGEST_LEDGE, LONGEST_RAMP, RAMP_LEAN, SAFE_LEAN } from './limits.js';

/** Strands are first tried along the grid and its diagonals, in degrees. */
const GRID_ANGLES = [0, 90, 45, 135];
/** Then along this many directions of the ceilings' own edges, which finds the bridges that lie askew. */
const MOST_OWN_ANGLES = 6;
/** Less than any step that prints, and more than the rounding of a height. */
const HAIR = 0.002;

/** For each spot, how far its ceiling runs one way to a wall (infinite if it ends in the air), and its height there. */
interface Reach {
  distance: Float32Array;
  foot: Float32Array;
}

/** Follows the ceilings at `degrees` (against it if `way` is -1) from the spots marked in `from`, or from all. */
function walk(
  ceilings: Ceilings,
  degrees: number,
  way: number,
  { distance, foot }: Reach,
  from: Uint8Array | null,
): void {
  const { columns, cells, heights } = ceilings;
  const { width } = columns;
  const byColumn = degrees < 45 || degrees > 135;
  const slope = Math.tan(((byColumn ? degrees : 90 - degrees) * Math.PI) / 180);
  const run = runOf(degrees, columns.cell);
  // A strand advances one column (or row) at a time, and sidesteps where the true line does.
  const sense = byColumn && slope < 0 ? -way : way;
  const steps = new Int32Array(byColumn ? width : columns.depth);
  for (let at = 0; at < steps.length; at++) {
    const aside = Math.round(slope * (at + sense)) - Math.round(slope * at);
    steps[at] = byColumn ? sense + aside * width : sense * width + aside;
  }
  distance.fill(-1);
  const pending: number[] = [];
  for (let i = 0; i < cells.length; i++) {
    let spot = way < 0 ? i : cells.length - 1 - i;
    if (from && !from[spot]) continue;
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

/** The length of one step of a strand. */
function runOf(degrees: number, cell: number): number {
  const radians = (degrees * Math.PI) / 180;
  return cell / Math.max(Math.abs(Math.cos(radians)), Math.abs(Math.sin(radians)));
}

function isLedge(run: number, rise: number): boolean {
  return run - (run <= LONGEST_RAMP ? RAMP_LEAN : SAFE_LEAN) * rise <= LONGEST_LEDGE;
}

/** Clears the spots that strands in one direction hold. */
function hold(ceilings: Ceilings, degrees: number, ahead: Reach, behind: Reach, loose: Uint8Array): void {
  const { columns, cells, heights } = ceilings;
  const ragged = degrees % 45 !== 0;
  walk(ceilings, degrees, 1, ahead, ragged ? null : loose);
  walk(ceilings, degrees, -1, behind, ragged ? null : loose);
  const run = runOf(degrees, columns.cell);
  const across = degrees < 45 || degrees > 135 ? columns.width : 1;
  for (let spot = 0; spot < loose.length; spot++) {
    if (!loose[spot] && !ragged) continue;
    const riseAhead = heights[spot] - ahead.foot[spot];
    const riseBehind = heights[spot] - behind.foot[spot];
    // A strand lies in one layer, so both of its walls must have begun by about this height.
    const bridged =
      ahead.distance[spot] + behind.distance[spot] <= LONGEST_BRIDGE &&
      Math.min(riseAhead, riseBehind) >= -run - 2 * LAYER;
    if (bridged || isLedge(ahead.distance[spot], riseAhead) || isLedge(behind.distance[spot], riseBehind))
      loose[spot] = 0;
    // A strand that sidesteps falls off the outermost cells of a bridge, so those go with their neighbours.
    for (let side = -across; bridged && ragged && side <= across; side += 2 * across) {
      const beside = spotNear(ceilings, cells[spot] + side, heights[spot], LAYER);
      if (beside >= 0) loose[beside] = 0;
    }
  }
}

/** The directions, in whole degrees, of the long level edges round the loose triangles; the most length first. */
function ownAngles({ triangles }: Ceilings, loose: Uint8Array, { positions, indices }: Mesh): number[] {
  const seen = new Uint8Array(indices.length / 3);
  const edges = new Map<number, { degrees: number; length: number }>();
  for (let spot = 0; spot < loose.length; spot++) {
    const triangle = triangles[spot];
    if (!loose[spot] || seen[triangle]) continue;
    seen[triangle] = 1;
    for (let side = 0; side < 3; side++) {
      const a = 3 * indices[3 * triangle + side];
      const b = 3 * indices[3 * triangle + ((side + 1) % 3)];
      const x = positions[b] - positions[a];
      const y = positions[b + 1] - positions[a + 1];
      const length = Math.sqrt(x * x + y * y);
      if (length < 2 * LONGEST_LEDGE || Math.abs(positions[b + 2] - positions[a + 2]) > LAYER) continue;
      // An edge that comes twice lies within the ceiling.
      if (edges.delete(b * positions.length + a)) continue;
      edges.set(a * positions.length + b, {
        degrees: Math.round((Math.atan2(y, x) * 180) / Math.PI + 180) % 180,
        length,
      });
    }
  }
  const totals = new Map<number, number>();
  for (const { degrees, length } of edges.values()) totals.set(degrees, (totals.get(degrees) ?? 0) + length);
  const askew = [...totals].filter(([degrees]) => !GRID_ANGLES.includes(degrees));
  return askew
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_OWN_ANGLES)
    .map(([degrees]) => degrees);
}

/** 1 for each spot that is neither on a bridge nor on a short ledge. */
export function looseSpots(ceilings: Ceilings, mesh: Mesh): Uint8Array {
  const count = ceilings.cells.length;
  const loose = new Uint8Array(count).fill(1);
  const ahead = { distance: new Float32Array(count), foot: new Float32Array(count) };
  const behind = { distance: new Float32Array(count), foot: new Float32Array(count) };
  for (const degrees of GRID_ANGLES) if (loose.includes(1)) hold(ceilings, degrees, ahead, behind, loose);
  for (const degrees of ownAngles(ceilings, loose, mesh)) hold(ceilings, degrees, ahead, behind, loose);
  return loose;
}
