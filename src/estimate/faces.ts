import type { Bounds, Mesh } from '../mesh/mesh.js';

/** Heights are told apart to this share of the part's. */
const LEVELS = 512;
/** Bands are about this high, or higher on a tall part. */
const BAND_HEIGHT = 2;
const MOST_EVEN_BANDS = 10;
/** A mesh of millions of tall triangles gets fewer bands, so that its sections hold about this many segments. */
const MOST_SEGMENTS = 3e6;
/** How many of the largest flat faces get a band boundary, since the cross-section jumps there. */
const MOST_STEPS = 5;
/** A smaller step, as a share of all roofs and floors, is not worth a band. */
const SMALLEST_STEP = 0.02;
/** The lowest band is cut no higher than this, so that it shows what touches the bed. */
const FIRST_BAND_HEIGHT = 0.3;
/** A face that rises by more than this for each millimetre is covered by walls alone. */
const STEEPEST_SKIN = 0.6;

/** The area that needs skin at each level of a part. */
export interface Faces {
  roofs: Float64Array;
  floors: Float64Array;
  /** The triangles are wound the wrong way round. */
  insideOut: boolean;
  /** How many triangles a section cuts, on average. */
  segments: number;
}

/** A band's place, measured from the part's lowest point, and the skin faces in it. */
export interface BandRange {
  top: number;
  /** The height of the cross-section that stands for it. */
  cut: number;
  roof: number;
  floor: number;
}

/** Sorts the flat and gently sloping faces by height. */
export function measureFaces({ positions: p, indices }: Mesh, { min, max }: Bounds): Faces {
  const up = new Float64Array(LEVELS + 1);
  const down = new Float64Array(LEVELS + 1);
  const scale = LEVELS / (max[2] - min[2]);
  const [middleX, middleY, middleZ] = min.map((value, axis) => (value + max[axis]) / 2);
  let volume = 0;
  let segments = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const a = 3 * indices[i];
    const b = 3 * indices[i + 1];
    const c = 3 * indices[i + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    volume += nx * (p[a] - middleX) + ny * (p[a + 1] - middleY) + nz * (p[a + 2] - middleZ);
    segments += ((Math.max(0, uz, vz) - Math.min(0, uz, vz)) * scale) / LEVELS;
    const steepness = (nx * nx + ny * ny) / (nz * STEEPEST_SKIN) ** 2;
    if (!(steepness < 1)) continue;
    const level = Math.round((p[a + 2] + (uz + vz) / 3 - min[2]) * scale);
    (nz > 0 ? up : down)[level] += (Math.abs(nz) / 2) * (1 - steepness);
  }
  const insideOut = volume < 0;
  return { roofs: insideOut ? down : up, floors: insideOut ? up : down, insideOut, segments };
}

/** Divides a part's height at its largest flat faces, and evenly between them. */
export function chooseBands({ roofs, floors, segments }: Faces, height: number): BandRange[] {
  const step = height / LEVELS;
  const flat = Array.from(roofs, (roof, level) => roof + floors[level]);
  const smallest = SMALLEST_STEP * flat.reduce((sum, area) => sum + area, 0);
  const steps = [...flat.keys()]
    .filter((level) => flat[level] > smallest && level > 0 && level < LEVELS)
    .sort((a, b) => flat[b] - flat[a])
    .slice(0, MOST_STEPS);
  const first = Math.min(LEVELS, Math.ceil(FIRST_BAND_HEIGHT / step));
  const even = Math.max(BAND_HEIGHT / step, LEVELS / MOST_EVEN_BANDS, (LEVELS * segments) / MOST_SEGMENTS);

  const ranges: BandRange[] = [];
  let from = 0;
  for (const end of [...new Set([first, ...steps, LEVELS])].sort((a, b) => a - b)) {
    for (let left = Math.max(1, Math.round((end - from) / even)); left > 0; left--) {
      const to = from + Math.round((end - from) / left);
      ranges.push({
        top: to * step,
        // Just off the middle, where designs often have a face or a hole's widest point.
        cut: (from + 0.487 * (to - from)) * step,
        roof: sum(roofs, from + 1, to + 1),
        floor: sum(floors, from, to),
      });
      from = to;
    }
  }
  return ranges;
}

function sum(values: Float64Array, from: number, to: number): number {
  let total = 0;
  for (let i = from; i < to; i++) total += values[i];
  return total;
}
