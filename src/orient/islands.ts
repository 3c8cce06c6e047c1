import type { Mesh } from '../mesh/mesh.js';
import { type Ceilings, spotNear } from './ceilings.js';
import { cellAt, isCarried } from './columns.js';
import { GAP, LAYER } from './limits.js';

/** Layers are cut off the round heights at which designers put flat faces, so that rounding cannot split one. */
const CUT = 0.437;

/**
 * The lowest vertex of each place where the triangles listed in `undersides` start above the bed, with no way further
 * down along the surface. Such a tip may be as steep as a spike, so no overhang test finds it.
 */
export function hangingTips({ positions, indices }: Mesh, undersides: Int32Array): number[] {
  if (undersides.length === 0) return [];
  const layer = layersOf(positions);
  const grounded = withWayDown(indices, layer);
  const group = new Int32Array(layer.length).fill(-1);
  // Only vertices with no lower neighbour are in doubt: each shares the fate of its neighbours in the same layer.
  const levels = { indices, layer, grounded, group };
  const suspects = joinUndersides(levels, undersides).filter((vertex) => !grounded[rootOf(group, vertex)]);
  // The way down from a suspect may still lead along a wall or a top face.
  if (suspects.length > 0) joinAll(levels);
  const tips = new Map<number, number>();
  for (const vertex of suspects) {
    const root = rootOf(group, vertex);
    if (grounded[root]) continue;
    const lowest = tips.get(root);
    if (lowest === undefined || positions[3 * vertex + 2] < positions[3 * lowest + 2]) tips.set(root, vertex);
  }
  return [...tips.values()];
}

interface Levels {
  indices: Uint32Array;
  layer: Int32Array;
  grounded: Uint8Array;
  /** A forest of vertices that are joined within a layer; a root holds -1. */
  group: Int32Array;
}

/** Joins the corners of the undersides, and lists those in doubt. */
function joinUndersides(levels: Levels, undersides: Int32Array): number[] {
  const { indices, grounded } = levels;
  const doubtful: number[] = [];
  const listed = new Uint8Array(grounded.length);
  for (let i = 0; i < undersides.length; i++) {
    for (let corner = 3 * undersides[i]; corner < 3 * undersides[i] + 3; corner++) {
      const vertex = indices[corner];
      if (grounded[vertex]) continue;
      if (!listed[vertex]) doubtful.push(vertex);
      listed[vertex] = 1;
      joinCorner(levels, corner);
    }
  }
  return doubtful;
}

function joinAll({ indices, layer, grounded, group }: Levels): void {
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = indices[corner];
    const b = indices[corner + 1];
    const c = indices[corner + 2];
    if (grounded[a] & grounded[b] & grounded[c]) continue;
    if (layer[a] === layer[b]) join(group, grounded, a, b);
    if (layer[b] === layer[c]) join(group, grounded, b, c);
    else if (layer[a] === layer[c]) join(group, grounded, a, c);
  }
}

/** Joins a corner with those of its triangle that lie in the same layer. */
function joinCorner({ indices, layer, grounded, group }: Levels, corner: number): void {
  const first = corner - (corner % 3);
  for (let other = first; other < first + 3; other++) {
    if (other !== corner && layer[indices[other]] === layer[indices[corner]])
      join(group, grounded, indices[corner], indices[other]);
  }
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

/** Merges two groups. One with a grounded vertex keeps that as its root. */
function join(group: Int32Array, grounded: Uint8Array, a: number, b: number): void {
  const one = rootOf(group, a);
  const other = rootOf(group, b);
  if (one === other) return;
  if (grounded[one]) group[other] = one;
  else group[one] = other;
}

function rootOf(group: Int32Array, vertex: number): number {
  let at = vertex;
  while (group[at] >= 0) {
    const parent = group[at];
    if (group[parent] >= 0) group[at] = group[parent];
    at = parent;
  }
  return at;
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
