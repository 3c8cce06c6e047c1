import type { Bed, Zone } from './types.js';

/** How far inside the bed's edge an outline with this clearance must stay. */
export function insetOf(bed: Bed, clearance: number): number {
  return Math.max(bed.margin, bed.border + clearance);
}

/** The radius of a round bed. */
export function radiusOf(bed: Bed): number {
  return Math.min(bed.width, bed.depth) / 2;
}

/** Slices across the bed; fine enough for an area that is right to a part in a thousand. */
const SLICES = 500;

/** The area in mm² that outlines may cover: inside the margin and the border, and outside the keep-out zones. */
export function packingArea(bed: Bed): number {
  const inset = insetOf(bed, 0);
  const radius = Math.max(0, radiusOf(bed) - inset);
  const halfWidth = bed.shape === 'round' ? radius : Math.max(0, bed.width / 2 - inset);
  const halfDepth = bed.shape === 'round' ? radius : Math.max(0, bed.depth / 2 - inset);
  const whole = bed.shape === 'round' ? Math.PI * radius ** 2 : 4 * halfWidth * halfDepth;
  const zones = bed.keepOut
    .map((zone) => aboutCentre(zone, bed))
    .filter(({ x, width }) => x < halfWidth && x + width > -halfWidth)
    .filter(({ y, depth }) => y < halfDepth && y + depth > -halfDepth)
    .sort((a, b) => a.x - b.x);
  if (zones.length === 0) return whole;

  const slices = bed.shape === 'round' ? SLICES : 1;
  const lines = Array.from({ length: slices + 1 }, (_, i) => halfDepth * ((2 * i) / slices - 1))
    .concat(zones.flatMap(({ y, depth }) => [y, y + depth]).filter((y) => Math.abs(y) < halfDepth))
    .sort((a, b) => a - b);
  let lost = 0;
  for (let i = 1; i < lines.length; i++) {
    const middle = (lines[i - 1] + lines[i]) / 2;
    const reach = bed.shape === 'round' ? Math.sqrt(Math.max(0, radius ** 2 - middle ** 2)) : halfWidth;
    let counted = -reach;
    for (const { x, y, width, depth } of zones) {
      if (middle < y || middle > y + depth) continue;
      const end = Math.max(counted, Math.min(reach, x + width));
      lost += Math.max(0, end - Math.max(counted, x)) * (lines[i] - lines[i - 1]);
      counted = end;
    }
  }
  return Math.max(0, whole - lost);
}

/** The zone with the border round it, measured from the middle of the bed. */
function aboutCentre({ x, y, width, depth }: Zone, bed: Bed): Zone {
  return {
    x: x - bed.border - bed.width / 2,
    y: y - bed.border - bed.depth / 2,
    width: width + 2 * bed.border,
    depth: depth + 2 * bed.border,
  };
}
