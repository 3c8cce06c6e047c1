import type { Mesh, Vec3 } from '../mesh.js';
import { areaNormal } from '../triangle.js';
import type { Body } from './bodies.js';

/** Probes lie this share of a body's size under its surface, so that a body that only touches is not hit. */
const PROBE_DEPTH = 1e-4;

/**
 * How many times the triangles wrap round a point: 1 inside a solid, 0 outside, -1 inside one that faces inwards.
 * It sums solid angles, so unlike a ray it is not fooled by a hole.
 */
export function windingNumber({ positions, indices }: Mesh, triangles: Uint32Array, [x, y, z]: Vec3): number {
  let angle = 0;
  for (let i = 0; i < triangles.length; i++) {
    const a = 3 * indices[3 * triangles[i]];
    const b = 3 * indices[3 * triangles[i] + 1];
    const c = 3 * indices[3 * triangles[i] + 2];
    const ax = positions[a] - x;
    const ay = positions[a + 1] - y;
    const az = positions[a + 2] - z;
    const bx = positions[b] - x;
    const by = positions[b + 1] - y;
    const bz = positions[b + 2] - z;
    const cx = positions[c] - x;
    const cy = positions[c + 1] - y;
    const cz = positions[c + 2] - z;
    const toA = Math.sqrt(ax * ax + ay * ay + az * az);
    const toB = Math.sqrt(bx * bx + by * by + bz * bz);
    const toC = Math.sqrt(cx * cx + cy * cy + cz * cz);
    const spanned = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    const spread =
      toA * toB * toC +
      (ax * bx + ay * by + az * bz) * toC +
      (bx * cx + by * cy + bz * cz) * toA +
      (cx * ax + cy * ay + cz * az) * toB;
    angle += Math.atan2(spanned, spread);
  }
  return angle / (2 * Math.PI);
}

/** Six points just within a body: under its outermost triangle in each direction. */
export function probesOf(mesh: Mesh, { triangles, min, max, volume }: Body): Vec3[] {
  const { positions, indices } = mesh;
  const centre = (triangle: number, axis: number): number =>
    (positions[3 * indices[3 * triangle] + axis] +
      positions[3 * indices[3 * triangle + 1] + axis] +
      positions[3 * indices[3 * triangle + 2] + axis]) /
    3;
  const normal = new Float64Array(3);
  const outermost = new Array<number>(6).fill(triangles[0]);
  const reach = new Array<number>(6).fill(-Infinity);
  for (const triangle of triangles) {
    if (areaNormal(mesh, triangle, normal) === 0) continue;
    for (let side = 0; side < 6; side++) {
      const distance = side < 3 ? centre(triangle, side) : -centre(triangle, side - 3);
      if (distance <= reach[side]) continue;
      reach[side] = distance;
      outermost[side] = triangle;
    }
  }
  const depth = PROBE_DEPTH * Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) * Math.sign(volume);
  return outermost.map((triangle) => {
    const area = areaNormal(mesh, triangle, normal);
    const under = (axis: number): number => centre(triangle, axis) - (depth * normal[axis]) / area;
    return [under(0), under(1), under(2)];
  });
}
