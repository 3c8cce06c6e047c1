import earcut from 'earcut';
import type { Vec3 } from './mesh.js';

/** The normal of a ring of vertices, as long as the area that it encloses. */
export function ringNormal(positions: Float32Array, ring: readonly number[]): Vec3 {
  const normal: Vec3 = [0, 0, 0];
  const from = (corner: number, axis: number): number =>
    positions[3 * ring[corner] + (axis % 3)] - positions[3 * ring[0] + (axis % 3)];
  for (let i = 1; i + 1 < ring.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] += (from(i, axis + 1) * from(i + 1, axis + 2) - from(i, axis + 2) * from(i + 1, axis + 1)) / 2;
    }
  }
  return normal;
}

/** Triangles, three vertex numbers each, that cover a ring, concave or not, and face the way it does. */
export function triangulate(positions: Float32Array, ring: readonly number[]): number[] {
  if (ring.length === 3) return [...ring];
  const normal = ringNormal(positions, ring);
  const lengths = normal.map(Math.abs);
  const axis = lengths.indexOf(Math.max(...lengths));
  const flat: number[] = [];
  for (const vertex of ring) {
    flat.push(
      positions[3 * vertex + ((axis + 1) % 3)],
      Math.sign(normal[axis]) * positions[3 * vertex + ((axis + 2) % 3)],
    );
  }
  const corners = isConvex(flat) ? fan(ring.map((_, corner) => corner)) : withSkippedCorners(earcut(flat), ring.length);
  return corners.map((corner) => ring[corner]);
}

function isConvex(flat: readonly number[]): boolean {
  const at = (i: number): number => flat[i % flat.length];
  for (let i = 0; i < flat.length; i += 2) {
    if ((at(i + 2) - at(i)) * (at(i + 5) - at(i + 3)) < (at(i + 3) - at(i + 1)) * (at(i + 4) - at(i + 2))) return false;
  }
  return true;
}

function fan(corners: readonly number[]): number[] {
  const triangles: number[] = [];
  for (let i = 2; i < corners.length; i++) triangles.push(corners[0], corners[i - 1], corners[i]);
  return triangles;
}

/** Winds each triangle like the ring, and adds the corners that earcut skips on straight sides, which would crack. */
function withSkippedCorners(cut: readonly number[], count: number): number[] {
  const triangles: number[] = [];
  for (let i = 0; i < cut.length; i += 3) triangles.push(...cut.slice(i, i + 3).sort((a, b) => a - b));
  const used = cut.length > 0 ? [...new Set(cut)].sort((a, b) => a - b) : [0];
  used.forEach((from, i) => {
    const length = cut.length > 0 ? (used[i + 1] ?? used[0] + count) - from + 1 : count;
    for (const corner of fan(Array.from({ length }, (_, step) => (from + step) % count))) triangles.push(corner);
  });
  return triangles;
}
