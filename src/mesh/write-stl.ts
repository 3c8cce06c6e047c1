import type { Mesh } from './mesh.js';

/** A binary STL with true normals; PrusaSlicer refuses a file whose normals are all zero. */
export function writeStl({ positions, indices }: Mesh): Uint8Array {
  const count = indices.length / 3;
  const bytes = new Uint8Array(84 + 50 * count);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('Plateherd binary STL, millimetres'));
  view.setUint32(80, count, true);
  const record = new Float32Array(12);
  for (let triangle = 0; triangle < count; triangle++) {
    for (let k = 0; k < 9; k++) record[3 + k] = positions[3 * indices[3 * triangle + Math.floor(k / 3)] + (k % 3)];
    for (let axis = 0; axis < 3; axis++) {
      const u = 3 + ((axis + 1) % 3);
      const v = 3 + ((axis + 2) % 3);
      record[axis] =
        (record[u + 3] - record[u]) * (record[v + 6] - record[v]) -
        (record[v + 3] - record[v]) * (record[u + 6] - record[u]);
    }
    const length = Math.sqrt(record[0] ** 2 + record[1] ** 2 + record[2] ** 2) || 1;
    for (let k = 0; k < 12; k++) {
      view.setFloat32(84 + 50 * triangle + 4 * k, k < 3 ? record[k] / length : record[k], true);
    }
  }
  return bytes;
}
