import type { Mesh } from './mesh.js';
import { NumberList } from './number-list.js';

/** Builds a mesh corner by corner, merging exactly equal vertices, so that loose triangles are never all held. */
export interface Welder {
  add(x: number, y: number, z: number): void;
  finish(): Mesh;
}

export function createWelder(expectedCorners = 0): Welder {
  const indices = new NumberList(Uint32Array, expectedCorners);
  // A closed surface has a sixth as many vertices as corners, and the table is kept at most half full.
  let capacity = 2 ** Math.ceil(Math.log2(expectedCorners / 5 + 16));
  let positions = new Float32Array(3 * capacity);
  let bits = new Int32Array(positions.buffer);
  /** Vertex numbers plus one; zero is a free slot. */
  let table = new Uint32Array(2 * capacity);
  let vertices = 0;

  function slotOf(vertex: number): number {
    const x = bits[3 * vertex];
    const y = bits[3 * vertex + 1];
    const z = bits[3 * vertex + 2];
    const mask = table.length - 1;
    let slot = hashOf(x, y, z) & mask;
    for (; table[slot] !== 0; slot = (slot + 1) & mask) {
      const other = 3 * (table[slot] - 1);
      if (bits[other] === x && bits[other + 1] === y && bits[other + 2] === z) break;
    }
    return slot;
  }

  function grow(): void {
    capacity *= 2;
    const larger = new Int32Array(3 * capacity);
    larger.set(bits);
    bits = larger;
    positions = new Float32Array(larger.buffer);
    table = new Uint32Array(2 * capacity);
    for (let vertex = 0; vertex < vertices; vertex++) table[slotOf(vertex)] = vertex + 1;
  }

  return {
    add(x, y, z) {
      if (vertices === capacity) grow();
      // Adding zero turns -0 into 0, so that equal numbers have equal bits.
      positions[3 * vertices] = x + 0;
      positions[3 * vertices + 1] = y + 0;
      positions[3 * vertices + 2] = z + 0;
      const slot = slotOf(vertices);
      if (table[slot] === 0) table[slot] = ++vertices;
      indices.push(table[slot] - 1);
    },
    finish: () => ({ positions: positions.slice(0, 3 * vertices), indices: indices.finish() }),
  };
}

/** Makes a mesh from loose triangles, nine numbers each, by merging exactly equal vertices. */
export function weld(corners: Float32Array): Mesh {
  const welder = createWelder(corners.length / 3);
  for (let at = 0; at < corners.length; at += 3) welder.add(corners[at], corners[at + 1], corners[at + 2]);
  return welder.finish();
}

/** Mixes three 32-bit integers into one. */
export function hashOf(x: number, y: number, z: number): number {
  return stir(stir(stir(x) + y) + z);
}

function stir(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  return mixed ^ (mixed >>> 15);
}
