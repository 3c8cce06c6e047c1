import type { Mesh } from '../mesh.js';

// An edge is named by the corner that it leaves: a place in `indices`.

/** In place of a twin: no other triangle has this edge. */
export const OPEN = -1;
/** In place of a twin: more than two triangles have this edge, as where bodies touch. */
export const SHARED = -2;

/** The corner that an edge arrives at. */
export function nextCorner(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

/** For each edge, the same edge in the neighbouring triangle, whichever way that runs. Linear in the mesh's size. */
export function findTwins({ positions, indices }: Mesh): Int32Array {
  const vertices = positions.length / 3;
  // Edges are chained by their lower vertex; each link is overwritten by the twin once it has been followed.
  const firstOf = new Int32Array(vertices).fill(-1);
  const twins = new Int32Array(indices.length);
  for (let edge = 0; edge < indices.length; edge++) {
    const lower = Math.min(indices[edge], indices[nextCorner(edge)]);
    twins[edge] = firstOf[lower];
    firstOf[lower] = edge;
  }
  const seenFrom = new Int32Array(vertices).fill(-1);
  const seenEdge = new Int32Array(vertices);
  for (let lower = 0; lower < vertices; lower++) {
    for (let edge = firstOf[lower], following = 0; edge >= 0; edge = following) {
      following = twins[edge];
      const upper = Math.max(indices[edge], indices[nextCorner(edge)]);
      const first = seenEdge[upper];
      if (seenFrom[upper] !== lower) {
        seenFrom[upper] = lower;
        seenEdge[upper] = edge;
        twins[edge] = OPEN;
      } else if (twins[first] === OPEN) {
        twins[first] = edge;
        twins[edge] = first;
      } else {
        if (twins[first] >= 0) twins[twins[first]] = SHARED;
        twins[first] = SHARED;
        twins[edge] = SHARED;
      }
    }
  }
  return twins;
}

export function countOpenEdges(twins: Int32Array): number {
  let count = 0;
  for (let edge = 0; edge < twins.length; edge++) if (twins[edge] === OPEN) count++;
  return count;
}

export function distanceBetween(positions: Float32Array, a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += (positions[3 * a + axis] - positions[3 * b + axis]) ** 2;
  return Math.sqrt(sum);
}
