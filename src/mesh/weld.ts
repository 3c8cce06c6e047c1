import type { Mesh } from './mesh.js';

/** Makes a mesh from loose triangles, nine numbers each, by merging exactly equal vertices. */
export function weld(corners: Float32Array): Mesh {
  const count = corners.length / 3;
  const positions = new Float32Array(corners.length);
  const bits = new Int32Array(positions.buffer);
  const indices = new Uint32Array(count);
  const mask = 2 ** Math.ceil(Math.log2(count * 1.5 + 2)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  let vertices = 0;
  for (let corner = 0; corner < count; corner++) {
    const at = 3 * vertices;
    // Adding zero turns -0 into 0, so that equal numbers have equal bits.
    for (let axis = 0; axis < 3; axis++) positions[at + axis] = corners[3 * corner + axis] + 0;
    let slot = stir(stir(stir(bits[at]) + bits[at + 1]) + bits[at + 2]) & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) {
      const other = 3 * table[slot];
      if (bits[other] === bits[at] && bits[other + 1] === bits[at + 1] && bits[other + 2] === bits[at + 2]) break;
    }
    if (table[slot] < 0) table[slot] = vertices++;
    indices[corner] = table[slot];
  }
  return { positions: positions.slice(0, 3 * vertices), indices };
}

function stir(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  return mixed ^ (mixed >>> 15);
}
