import type { Mesh } from './mesh.js';

/** Writes the triangle's normal, as long as its area, into `normal` and returns that area. */
export function areaNormal({ positions, indices }: Mesh, triangle: number, normal: Float64Array): number {
  const a = 3 * indices[3 * triangle];
  const b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  normal[0] = (uy * vz - uz * vy) / 2;
  normal[1] = (uz * vx - ux * vz) / 2;
  normal[2] = (ux * vy - uy * vx) / 2;
  return Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
}

/** Makes a triangle face the other way, in place. */
export function reverseTriangle(indices: Uint32Array, triangle: number): void {
  const second = indices[3 * triangle + 1];
  indices[3 * triangle + 1] = indices[3 * triangle + 2];
  indices[3 * triangle + 2] = second;
}

/** The volume that the triangles enclose together with `apex`; negative if they face inwards. */
export function signedVolume(mesh: Mesh, apex: readonly number[], triangles?: Uint32Array): number {
  const normal = new Float64Array(3);
  const count = triangles?.length ?? mesh.indices.length / 3;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const triangle = triangles ? triangles[i] : i;
    areaNormal(mesh, triangle, normal);
    const corner = 3 * mesh.indices[3 * triangle];
    for (let axis = 0; axis < 3; axis++) sum += normal[axis] * (mesh.positions[corner + axis] - apex[axis]);
  }
  return sum / 3;
}

/** The mesh without the vertices that no triangle uses. */
export function withoutUnusedVertices(mesh: Mesh): Mesh {
  const numbers = new Uint32Array(mesh.positions.length / 3);
  for (let corner = 0; corner < mesh.indices.length; corner++) numbers[mesh.indices[corner]] = 1;
  let used = 0;
  for (let vertex = 0; vertex < numbers.length; vertex++) if (numbers[vertex]) numbers[vertex] = ++used;
  if (used === numbers.length) return mesh;
  const positions = new Float32Array(3 * used);
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] === 0) continue;
    for (let axis = 0; axis < 3; axis++) positions[3 * numbers[vertex] - 3 + axis] = mesh.positions[3 * vertex + axis];
  }
  return { positions, indices: mesh.indices.map((vertex) => numbers[vertex] - 1) };
}
