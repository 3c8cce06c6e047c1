import { InputError } from '../common/errors.js';
import type { Mesh } from './mesh.js';
import type { ModelLimits } from './model.js';
import { weld } from './weld.js';

/** Reads a binary or ASCII STL. */
export function readStl(bytes: Uint8Array, limits?: ModelLimits): { mesh: Mesh; notes: string[] } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length >= 84 ? view.getUint32(80, true) : 0;
  let corners: Float32Array;
  if (count > 0 && 84 + 50 * count <= bytes.length) {
    corners = new Float32Array(9 * count);
    for (let i = 0; i < corners.length; i++)
      corners[i] = view.getFloat32(96 + 50 * Math.floor(i / 9) + 4 * (i % 9), true);
  } else {
    const found = new TextDecoder().decode(bytes).matchAll(/vertex\s+(\S+)\s+(\S+)\s+(\S+)/gi);
    corners = Float32Array.from([...found].flatMap((match) => match.slice(1).map(Number)));
  }
  if (corners.length === 0 || corners.length % 9 !== 0 || !corners.every(Number.isFinite)) {
    throw new InputError('This is not a whole STL model. Export or download it again.');
  }
  if (limits && corners.length / 9 > limits.triangles) throw new InputError('The model has too many triangles.');
  return { mesh: weld(corners), notes: [] };
}
