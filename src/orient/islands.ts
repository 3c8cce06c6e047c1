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
  const layer = layersOf(positions);
  const grounded = withWayDown(indices, layer);
  const group = new Int32Array(layer.length);
  for (let vertex = 0; vertex < group.length; vertex++) group[vertex] = vertex;
  // Only vertices with no lower neighbour are in doubt: each shares the fate of its neighbours in the same layer.
  const facing = new Float32Array(layer.length);
  const doubt = (a: number, b: number, c: number): void => {
    if (layer[b] === layer[a]) group[rootOf(group, a)] = rootOf(group, b);
    if (layer[c] === layer[a]) group[rootOf(group, a)] = rootOf(group, c);
    facing[a] += shadowOf(positions, 3 * a, 3 * b, 3 * c);
  };
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = indices[corner];
    const b = indices[corner + 1];
    const c = indices[corner + 2];
    if (!grounded[a]) doubt(a, b, c);
    if (!grounded[b]) doubt(b, c, a);
    if (!grounded[c]) doubt(c, a, b);
  }
  return tipsOf(positions, group, grounded, facing);
}

function layersOf(positions: Float32Array): Int32Array {
  const layer = new Int32Array(positions.length / 3);
  for (let vertex = 0; vertex < layer.length; vertex++) layer[vertex] = positions[3 * vertex + 2] / LAYER + CUT;
  return layer;
}

/** 1 for each vertex that is on the bed or has a neighbour in a lower layer. */
function withWayDown(indices: Uint32Array, layer: Int32Array): Uint8Array {
  const grounded = new Uint8Array(layer.length);
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = indices[corner];
    const b = indices[corner + 1];
    const c = indices[corner + 2];
    const lowest = Math.min(layer[a], layer[b], layer[c]);
    const bar = lowest === 0 ? -1 : lowest;
    // The sign bit stands in for a comparison, which would be an unpredictable branch.
    grounded[a] |= (bar - layer[a]) >>> 31;
    grounded[b] |= (bar - layer[b]) >>> 31;
    grounded[c] |= (bar - layer[c]) >>> 31;
  }
  return grounded;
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
