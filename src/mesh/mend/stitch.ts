import { type Mesh, sizeOf } from '../mesh.js';
import { hashOf } from '../weld.js';
import { distanceBetween, nextCorner, OPEN } from './edges.js';

/** Text formats keep about six digits, so vertices nearer than this share of the model's size are one. */
const ROUNDING_SHARE = 1e-5;
/** However large the model, nothing moves further than a micrometre. */
const LARGEST_MOVE = 0.001;
/** Grid cells are this many tolerances wide, so that most look-ups touch one or two. */
const CELL_WIDTH = 8;

/**
 * Merges the ends of open edges that differ only by rounding, in place.
 * Gives how many vertices were merged, and how many of those were not at exactly the same point.
 */
export function stitch(mesh: Mesh, twins: Int32Array): { merged: number; moved: number } {
  const { positions, indices } = mesh;
  const isOpen = new Uint8Array(positions.length / 3);
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] === OPEN) isOpen[indices[edge]] = isOpen[indices[nextCorner(edge)]] = 1;
  }
  const tolerance = Math.min(ROUNDING_SHARE * Math.hypot(...sizeOf(mesh)), LARGEST_MOVE);
  const findOrAdd = createGrid(
    positions,
    tolerance,
    isOpen.reduce((sum, flag) => sum + flag, 0),
  );
  const keptAs = new Uint32Array(isOpen.length);
  const result = { merged: 0, moved: 0 };
  for (let vertex = 0; vertex < isOpen.length; vertex++) {
    keptAs[vertex] = isOpen[vertex] ? findOrAdd(vertex) : vertex;
    if (keptAs[vertex] === vertex) continue;
    result.merged++;
    if (distanceBetween(positions, vertex, keptAs[vertex]) > 0) result.moved++;
  }
  if (result.merged > 0)
    for (let corner = 0; corner < indices.length; corner++) indices[corner] = keptAs[indices[corner]];
  return result;
}

/** Gives a function that finds an earlier vertex within the tolerance, or else remembers this one. */
function createGrid(positions: Float32Array, tolerance: number, count: number): (vertex: number) => number {
  const table = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * count + 2))).fill(-1);
  const mask = table.length - 1;
  // Counted from a vertex, so that the numbers stay small for a model that lies far from the origin.
  const cell = (vertex: number, axis: number, shift: number): number =>
    Math.round((positions[3 * vertex + axis] - positions[axis] + shift) / (CELL_WIDTH * tolerance));
  return (vertex) => {
    for (let x = cell(vertex, 0, -tolerance); x <= cell(vertex, 0, tolerance); x++) {
      for (let y = cell(vertex, 1, -tolerance); y <= cell(vertex, 1, tolerance); y++) {
        for (let z = cell(vertex, 2, -tolerance); z <= cell(vertex, 2, tolerance); z++) {
          for (let slot = hashOf(x, y, z) & mask; table[slot] >= 0; slot = (slot + 1) & mask) {
            if (distanceBetween(positions, vertex, table[slot]) <= tolerance) return table[slot];
          }
        }
      }
    }
    let slot = hashOf(cell(vertex, 0, 0), cell(vertex, 1, 0), cell(vertex, 2, 0)) & mask;
    while (table[slot] >= 0) slot = (slot + 1) & mask;
    table[slot] = vertex;
    return vertex;
  };
}
