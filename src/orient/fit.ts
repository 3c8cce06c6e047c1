import type { Bed } from '../nest/types.js';
import type { Stance } from './stance.js';

/** Angles tried in a half turn: a tenth of a degree apart, or 0.25 mm at the end of a part 300 mm long. */
const ANGLES = 1800;
/** Rounding in the turn must not make a part that is exactly as large as the bed too large. */
const SLACK = 1e-3;

type Point = [x: number, y: number];

function usable({ width, depth, margin, border }: Bed): Point {
  const edge = 2 * Math.max(margin, border);
  return [Math.max(0, width - edge), Math.max(0, depth - edge)];
}

/** The corners of the convex shadow, anticlockwise (quickhull in the plane). */
function shadowCorners(positions: Float32Array): Point[] {
  const all = new Uint32Array(positions.length / 3).map((_, vertex) => 3 * vertex);
  const before = (a: number, b: number): boolean =>
    (positions[a] - positions[b] || positions[a + 1] - positions[b + 1]) < 0;
  const left = all.reduce((best, at) => (before(at, best) ? at : best));
  const right = all.reduce((best, at) => (before(best, at) ? at : best));
  const chain = (from: number, to: number, among: Uint32Array): number[] => {
    const dx = positions[to] - positions[from];
    const dy = positions[to + 1] - positions[from + 1];
    const least = SLACK * Math.hypot(dx, dy);
    const out = (at: number): number =>
      dy * (positions[at] - positions[from]) - dx * (positions[at + 1] - positions[from + 1]);
    const outside = among.filter((at) => out(at) > least);
    if (outside.length === 0) return [from];
    const apex = outside.reduce((best, at) => (out(at) > out(best) ? at : best));
    return [...chain(from, apex, outside), ...chain(apex, to, outside)];
  };
  return [...chain(left, right, all), ...chain(right, left, all)].map((at) => [positions[at], positions[at + 1]]);
}

function widthsOf(corners: Point[]): number[] {
  return Array.from({ length: ANGLES }, (_, step) => {
    const cos = Math.cos((Math.PI * step) / ANGLES);
    const sin = Math.sin((Math.PI * step) / ANGLES);
    let least = Infinity;
    let most = -Infinity;
    for (const corner of corners) {
      least = Math.min(least, cos * corner[0] + sin * corner[1]);
      most = Math.max(most, cos * corner[0] + sin * corner[1]);
    }
    return most - least;
  });
}

/** The least value of a convex function between `-reach` and `reach`. */
function leastOf(value: (at: number) => number, reach: number): number {
  let low = -reach;
  let high = reach;
  while (high - low > reach * 1e-5) {
    const middle = (low + high) / 2;
    const nudge = (high - low) / 20;
    if (value(middle - nudge) < value(middle + nudge)) high = middle + nudge;
    else low = middle - nudge;
  }
  return value((low + high) / 2);
}

/** The diameter of the smallest circle round corners that lie within `reach` of both axes. */
function diameterOf(corners: Point[], reach: number): number {
  const farthest = (x: number, y: number): number =>
    corners.reduce((most, corner) => Math.max(most, (corner[0] - x) ** 2 + (corner[1] - y) ** 2), 0);
  return 2 * Math.sqrt(leastOf((x) => leastOf((y) => farthest(x, y), reach), reach));
}

/** Whether a stance fits one of the beds when turned about the vertical: freely if `oblique`, else by quarter turns. */
export function fitsAnyBed({ mesh, size }: Stance, beds: readonly Bed[], oblique: boolean): boolean {
  const [x, y, height] = size;
  let corners: Point[] | undefined;
  let widths: number[] | undefined;
  const fits = (bed: Bed): boolean => {
    const [width, depth] = usable(bed).map((length) => length + SLACK);
    if (height > bed.height + SLACK || Math.max(x, y) > Math.hypot(width, depth)) return false;
    if (bed.shape === 'round') {
      if (Math.hypot(x, y) <= Math.min(width, depth)) return true;
      corners ??= shadowCorners(mesh.positions);
      return diameterOf(corners, Math.max(x, y) / 2) <= Math.min(width, depth);
    }
    if ((x <= width && y <= depth) || (y <= width && x <= depth)) return true;
    if (!oblique) return false;
    corners ??= shadowCorners(mesh.positions);
    widths ??= widthsOf(corners);
    return widths.some((across, step, all) => across <= width && all[(step + ANGLES / 2) % ANGLES] <= depth);
  };
  return beds.length === 0 || beds.some(fits);
}

const millimetres = (lengths: number[]): string => `${lengths.map((length) => +length.toFixed(1)).join(' × ')} mm`;

/** Sets a part's size against the largest bed. `turnable` says whether other sides down were tried. */
export function describeMisfit({ size }: Stance, beds: readonly Bed[], turnable: boolean): string {
  const room = (bed: Bed): number =>
    usable(bed)[0] * usable(bed)[1] * bed.height * (bed.shape === 'round' ? Math.PI / 4 : 1);
  const bed = beds.reduce((largest, other) => (room(other) > room(largest) ? other : largest));
  const takes =
    bed.shape === 'round'
      ? `${millimetres([Math.min(...usable(bed))])} across and ${millimetres([bed.height])} high`
      : millimetres([...usable(bed), bed.height]);
  const why = turnable ? 'too large in every pose' : 'too large as it stands, and turning it over is not allowed';
  return `${millimetres(size)}, ${why}; the largest bed takes ${takes}`;
}
