const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
const NORMAL_BYTES = 12;

/** The daemon's preview of a pose: a binary STL in which a triangle that needs support has the attribute 1. */
export function readPreview(stl: ArrayBuffer): { positions: Float32Array; overhangs: Uint8Array } {
  const view = new DataView(stl);
  const count = view.getUint32(HEADER_BYTES - 4, true);
  const positions = new Float32Array(count * 9);
  const overhangs = new Uint8Array(count);
  for (let triangle = 0; triangle < count; triangle++) {
    const corners = HEADER_BYTES + triangle * TRIANGLE_BYTES + NORMAL_BYTES;
    for (let i = 0; i < 9; i++) positions[triangle * 9 + i] = view.getFloat32(corners + i * 4, true);
    overhangs[triangle] = view.getUint8(corners + 36);
  }
  return { positions, overhangs };
}
