import type { Mesh } from '../mesh/mesh.js';
import { type Ceilings, spotNear } from './ceilings.js';
import { cellAt, isCarried } from './columns.js';
import { GAP, LAYER } from './limits.js';

/** Layers are cut off the round heights at which designers put flat faces, so that rounding cannot split one. */
const CUT = 0.437;

/**
 * The lowest vertex of each place where the surface starts above the bed, facing down, with no way further down along
 * it. Such a tip may be as steep as a spike, so no overhang test finds it.
 */
export function hangingTips({ positions, indices }: Mesh): number[] {
  const count = positions.length / 3;
  const layer = new Int32Array(count);
  const group = new Int32Array(count);
  const grounded = new Uint8Array(count);
  for (let vertex = 0; vertex < count; vertex++) {
    layer[vertex] = positions[3 * vertex + 2] / LAYER + CUT;
    group[vertex] = vertex;
    if (layer[vertex] === 0) grounded[vertex] = 1;
  }
  for (let corner = 0; corner < indices.length; corner += 3) {
    const lowest = Math.min(layer[indices[corner]], layer[indices[corner + 1]], layer[indices[corner + 2]]);
    for (let i = corner; i < corner + 3; i++) if (layer[indices[i]] > lowest) grounded[indices[i]] = 1;
  }
  // Only vertices with no lower neighbour are in doubt: each shares the fate of its neighbours in the same layer.
  const facing = new Float32Array(count);
  for (let corner = 0; corner < indices.length; corner += 3) {
    for (let side = 0; side < 3; side++) {
      const a = indices[corner + side];
      if (grounded[a]) continue;
      const b = indices[corner + ((side + 1) % 3)];
      const c = indices[corner + ((side + 2) % 3)];
      if (layer[b] === layer[a]) group[rootOf(group, a)] = rootOf(group, b);
      if (layer[c] === layer[a]) group[rootOf(group, a)] = rootOf(group, c);
      facing[a] += shadowOf(positions, 3 * a, 3 * b, 3 * c);
    }
  }
  return tipsOf(positions, group, grounded, facing);
}

function tipsOf(positions: Float32Array, group: Int32Array, grounded: Uint8Array, facing: Float32Array): number[] {
  for (let vertex = 0; vertex < group.length; vertex++) if (grounded[vertex]) grounded[rootOf(group, vertex)] = 1;
  const tips = new Map<number, number>();
  for (let vertex = 0; vertex < group.length; vertex++) {
    if (grounded[vertex]) continue;
    const root = rootOf(group, vertex);
    if (grounded[root]) continue;
    if (root !== vertex) facing[root] += facing[vertex];
    const lowest = tips.get(root);
    if (lowest === undefined || positions[3 * vertex + 2] < positions[3 * lowest + 2]) tips.set(root, vertex);
  }
  // The floor of a pocket is a lowest place too, but it faces up.
  return [...tips].filter(([root]) => facing[root] < 0).map(([, vertex]) => vertex);
}

function rootOf(group: Int32Array, vertex: number): number {
  let at = vertex;
  while (group[at] !== at) {
    group[at] = group[group[at]];
    at = group[at];
  }
  return at;
}

/** The area of a triangle seen from above, negative if it faces down. The corners are offsets into `positions`. */
function shadowOf(positions: Float32Array, a: number, b: number, c: number): number {
  const x = positions[a];
  const y = positions[a + 1];
  return ((positions[b] - x) * (positions[c + 1] - y) - (positions[b + 1] - y) * (positions[c] - x)) / 2;
}

/** Whether a tip has nothing to be printed on: no other shell under or beside it, and no bridge that it is part of. */
export function isAdrift({ positions }: Mesh, tip: number, ceilings: Ceilings, loose: Uint8Array): boolean {
  const { columns } = ceilings;
  const z = positions[3 * tip + 2];
  const middle = cellAt(columns, positions[3 * tip], positions[3 * tip + 1]);
  for (let around = 0; around < 9; around++) {
    const cell = middle + (Math.floor(around / 3) - 1) * columns.width + (around % 3) - 1;
    const spot = spotNear(ceilings, cell, z, GAP);
    if (spot >= 0 ? !loose[spot] : isCarried(columns, cell, z)) return false;
  }
  return true;
}
