import type { Vec3 } from '../mesh/mesh.js';
import { obliqueAngles } from '../nest/angles.js';
import { insetOf } from '../nest/bed.js';
import { createNester } from '../nest/nester.js';
import { outlineOf } from '../nest/outline.js';
import { hullOf } from '../nest/polygon.js';
import type { Bed, Ring } from '../nest/types.js';
import { needsBrim, needsSupports } from './score.js';
import type { Measures, Stance } from './stance.js';
import type { OrientOptions, Room } from './types.js';

/** What the rounding in a turn can add to a length, in mm. */
const ROUNDING = 1e-3;
/** A box with this many mm to spare fits however the nester rounds it. */
const SPARE = 2;

/** To the micrometre, so that a turn does not make a part that is exactly as tall as the printer too tall. */
export function roundedHeight(height: number): number {
  return +height.toFixed(3);
}

function usable(bed: Bed): [width: number, depth: number] {
  const edges = 2 * insetOf(bed, 0);
  return [Math.max(0, bed.width - edges), Math.max(0, bed.depth - edges)];
}

/** Whether a box set on the middle of the bed is well clear of its edge and its keep-out zones. */
function hasRoomFor(bed: Bed, across: number, along: number): boolean {
  const [width, depth] = usable(bed).map((length) => length - SPARE);
  const inside =
    bed.shape === 'round' ? Math.hypot(across, along) <= Math.min(width, depth) : across <= width && along <= depth;
  const apart = (start: number, length: number, bedLength: number, partLength: number): boolean =>
    Math.abs(2 * start + length - bedLength) >= length + partLength + 2 * bed.border + SPARE;
  const clear = ({ x, y, ...zone }: Bed['keepOut'][number]): boolean =>
    apart(x, zone.width, bed.width, across) || apart(y, zone.depth, bed.depth, along);
  return inside && bed.keepOut.every(clear);
}

/** The beds that only a closer look can decide on, or true if the box alone shows that one takes the part. */
function bedsInDoubt([x, y, z]: Vec3, beds: readonly Bed[], reach = 0): Bed[] | true {
  const height = roundedHeight(z);
  const open = beds.filter((bed) => height <= bed.height && Math.max(x, y) <= Math.hypot(...usable(bed)));
  const [wide, deep] = [x + 2 * reach, y + 2 * reach];
  return beds.length === 0 || open.some((bed) => hasRoomFor(bed, wide, deep) || hasRoomFor(bed, deep, wide)) || open;
}

/** Whether a stance can lie alone on one of the beds. Close cases go to the nester, which has to place it later. */
export function fitsAnyBed(
  { mesh, size }: Stance,
  { beds, strategy }: Pick<OrientOptions, 'beds' | 'strategy'>,
  { spacing, clearance } = { spacing: 0, clearance: 0 },
): boolean {
  const open = bedsInDoubt(size, beds, clearance + spacing / 2);
  if (open === true || open.length === 0) return open === true;
  const nester = createNester({ spacing, strategy });
  const shape = { key: 'pose', outline: outlineOf(mesh), clearance };
  return open.some((bed) => nester.fits(shape, bed));
}

/** The spacing, and the clearance for the aids that a pose with these measures will get. */
export function roomFor(measures: Measures, { spacing, clearance }: Room): { spacing: number; clearance: number } {
  const supports = needsSupports(measures) ? clearance.supports : 0;
  return { spacing, clearance: Math.max(clearance.always, supports, needsBrim(measures) ? clearance.brim : 0) };
}

function longestChord(ring: Ring): number {
  let longest = 0;
  for (let a = 0; a < ring.length; a += 2) {
    for (let b = 0; b < a; b += 2)
      longest = Math.max(longest, Math.hypot(ring[a] - ring[b], ring[a + 1] - ring[b + 1]));
  }
  return longest;
}

/** A quick test on a part's convex hull: false means that the part fits no bed at any angle. */
export function mayFitAnyBed({ mesh, size }: Stance, beds: readonly Bed[]): boolean {
  const open = bedsInDoubt(size, beds);
  if (open === true) return true;
  const hull = hullOf([Array.from(mesh.positions).filter((_, at) => at % 3 < 2)]);
  return open.some((bed) =>
    bed.shape === 'round'
      ? longestChord(hull) <= Math.min(...usable(bed)) + ROUNDING
      : obliqueAngles({ hull, clearance: 0 }, { ...bed, width: bed.width + ROUNDING, depth: bed.depth + ROUNDING })
          .length > 0,
  );
}

const millimetres = (lengths: number[]): string => `${lengths.map((length) => +length.toFixed(1)).join(' × ')} mm`;

/** Sets a part's size against the largest bed. `turnable` says whether other sides down were tried. */
export function describeMisfit(size: Vec3, beds: readonly Bed[], turnable: boolean): string {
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
