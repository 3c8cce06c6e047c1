import type { Mesh } from './mesh.js';

/** A binary STL of the meshes, with true normals; PrusaSlicer refuses a file whose normals are all zero. */
export function writeStl(...meshes: Mesh[]): Uint8Array {
  const count = meshes.reduce((sum, { indices }) => sum + indices.length / 3, 0);
  const bytes = new Uint8Array(84 + 50 * count);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('Plateherd binary STL, millimetres'));
  view.setUint32(80, count, true);
  let at = 84;
  for (const mesh of meshes) at = writeTriangles(view, at, mesh);
  return bytes;
}

/** A plan can hold millions of triangles, so this allocates nothing. Gives the offset after the last. */
function writeTriangles(view: DataView, from: number, { positions, indices }: Mesh): number {
  let at = from;
  for (let corner = 0; corner < indices.length; corner += 3, at += 50) {
    const a = 3 * indices[corner];
    const b = 3 * indices[corner + 1];
    const c = 3 * indices[corner + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const scale = 1 / (Math.sqrt(nx * nx + ny * ny + nz * nz) || 1);
    writeVector(view, at, nx * scale, ny * scale, nz * scale);
    writeVector(view, at + 12, positions[a], positions[a + 1], positions[a + 2]);
    writeVector(view, at + 24, positions[b], positions[b + 1], positions[b + 2]);
    writeVector(view, at + 36, positions[c], positions[c + 1], positions[c + 2]);
  }
  return at;
}

function writeVector(view: DataView, at: number, x: number, y: number, z: number): void {
  view.setFloat32(at, x, true);
  view.setFloat32(at + 4, y, true);
  view.setFloat32(at + 8, z, true);
}
