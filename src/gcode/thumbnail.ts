import type { Mesh } from '../mesh/mesh.js';
import { compose, rotation, type Transform, transformMesh } from '../mesh/transform.js';
import { encodePng } from './png.js';

/** Mainsail shows the small one in lists and the large one on its dashboard; OctoPrint's plugin takes the largest. */
const SIZES = [32, 300];
/** Drawn at this size and averaged down, which smooths the edges. */
const CANVAS = 600;
const PADDING = 12;
/** From the front, a little to the right and well above: X to the right, Y up the picture, Z towards the eye. */
const VIEW: Transform = compose(rotation([0, 0, 1], -0.35), rotation([1, 0, 0], -0.85));
const LIGHT = [-0.35, 0.5, 0.79];
/** An orange that shows on light and dark themes. */
const COLOUR = [255, 150, 50];
const LINE_LENGTH = 76;

/** Brightness from 0 to 1 for each pixel, and the depth of what it shows; -Infinity where there is nothing. */
interface Canvas {
  shade: Float32Array;
  depth: Float32Array;
}

function drawMesh({ positions: p, indices }: Mesh, { shade, depth }: Canvas): void {
  for (let corner = 0; corner < indices.length; corner += 3) {
    const [a, b, c] = [3 * indices[corner], 3 * indices[corner + 1], 3 * indices[corner + 2]];
    const [left, right] = [Math.ceil(Math.min(p[a], p[b], p[c])), Math.max(p[a], p[b], p[c])];
    const [low, high] = [Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1])), Math.max(p[a + 1], p[b + 1], p[c + 1])];
    if (left > right || low > high) continue;
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    if (nz === 0) continue;
    const facing = (Math.sign(nz) * (nx * LIGHT[0] + ny * LIGHT[1] + nz * LIGHT[2])) / Math.hypot(nx, ny, nz);
    for (let y = low; y <= high; y++) {
      for (let x = left; x <= right; x++) {
        const s = ((x - p[a]) * vy - (y - p[a + 1]) * vx) / nz;
        const t = ((y - p[a + 1]) * ux - (x - p[a]) * uy) / nz;
        const z = p[a + 2] + s * uz + t * vz;
        const pixel = (CANVAS - 1 - y) * CANVAS + x;
        if (s < 0 || t < 0 || s + t > 1 || z <= depth[pixel]) continue;
        depth[pixel] = z;
        shade[pixel] = 0.3 + 0.7 * Math.max(0, facing);
      }
    }
  }
}

/** The view, scaled and shifted so that the meshes fill the canvas. */
function framing(meshes: readonly Mesh[]): Transform {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (const { positions: p } of meshes) {
    for (let i = 0; i < p.length; i += 3) {
      for (let axis = 0; axis < 2; axis++) {
        const value = VIEW[4 * axis] * p[i] + VIEW[4 * axis + 1] * p[i + 1] + VIEW[4 * axis + 2] * p[i + 2];
        low[axis] = Math.min(low[axis], value);
        high[axis] = Math.max(high[axis], value);
      }
    }
  }
  const scale = (CANVAS - 2 * PADDING) / Math.max(high[0] - low[0], high[1] - low[1], 1e-3);
  const [x, y] = [0, 1].map((axis) => (CANVAS - scale * (low[axis] + high[axis])) / 2);
  return compose(VIEW, [scale, 0, 0, x, 0, scale, 0, y, 0, 0, scale, 0]);
}

function shrink({ shade }: Canvas, size: number): Uint8Array {
  const [light, covered, all] = [0, 1, 2].map(() => new Float32Array(size * size));
  const cell = (position: number): number => Math.floor((position * size) / CANVAS);
  for (let pixel = 0; pixel < shade.length; pixel++) {
    const target = cell(Math.floor(pixel / CANVAS)) * size + cell(pixel % CANVAS);
    light[target] += shade[pixel];
    covered[target] += Math.sign(shade[pixel]);
    all[target]++;
  }
  const pixels = new Uint8Array(4 * size * size);
  covered.forEach((count, target) => {
    if (count > 0)
      pixels.set([...COLOUR.map((value) => (value * light[target]) / count), (255 * count) / all[target]], 4 * target);
  });
  return pixels;
}

/** Pictures of a plate, as the comment blocks that PrusaSlicer writes and Moonraker and OctoPrint plugins read. */
export function thumbnailLines(meshes: readonly Mesh[]): string[] {
  const canvas = { shade: new Float32Array(CANVAS ** 2), depth: new Float32Array(CANVAS ** 2).fill(-Infinity) };
  const view = framing(meshes);
  for (const mesh of meshes) drawMesh(transformMesh(mesh, view), canvas);
  return SIZES.flatMap((size) => {
    const text = encodePng(shrink(canvas, size), size).toString('base64');
    const rows = text.match(new RegExp(`.{1,${LINE_LENGTH}}`, 'g')) ?? [];
    return [
      ';',
      `; thumbnail begin ${size}x${size} ${text.length}`,
      ...rows.map((row) => `; ${row}`),
      '; thumbnail end',
      ';',
    ];
  });
}
