import type { Mesh } from '../mesh/mesh.js';

/** Where a level plane cuts a mesh: x0, y0, x1, y1 of each piece, with the solid on its left. */
export function sectionOf({ positions, indices }: Mesh, z: number): number[] {
  const pieces: number[] = [];
  const isAbove = (corner: number): boolean => positions[3 * indices[corner] + 2] > z;
  for (let first = 0; first < indices.length; first += 3) {
    if (isAbove(first) === isAbove(first + 1) && isAbove(first) === isAbove(first + 2)) continue;
    const at = pieces.push(0, 0, 0, 0) - 4;
    for (let side = 0; side < 3; side++) {
      const [tail, head] = [first + side, first + ((side + 1) % 3)];
      if (isAbove(tail) === isAbove(head)) continue;
      const [a, b] = [3 * indices[tail], 3 * indices[head]];
      const share = (z - positions[a + 2]) / (positions[b + 2] - positions[a + 2]);
      const end = at + (isAbove(tail) ? 0 : 2);
      pieces[end] = positions[a] + share * (positions[b] - positions[a]);
      pieces[end + 1] = positions[a + 1] + share * (positions[b + 1] - positions[a + 1]);
    }
  }
  return pieces;
}

/**
 * Twice a section's area over its perimeter: the width of a wall, or the radius of a pin.
 * Area is taken about the section's own middle, so that a gap in an open mesh changes it little.
 */
export function thicknessOf(pieces: readonly number[]): number {
  const middle = [0, 0];
  for (let i = 0; i < pieces.length; i++) middle[i % 2] += (2 * pieces[i]) / pieces.length;
  let doubleArea = 0;
  let perimeter = 0;
  for (let i = 0; i < pieces.length; i += 4) {
    const [x0, y0, x1, y1] = [0, 1, 2, 3].map((k) => pieces[i + k] - middle[k % 2]);
    doubleArea += x0 * y1 - x1 * y0;
    perimeter += Math.hypot(x1 - x0, y1 - y0);
  }
  return perimeter > 0 ? Math.abs(doubleArea) / perimeter : 0;
}
