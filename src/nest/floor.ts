import { insetOf, packingArea, radiusOf } from './bed.js';
import { COLUMN, FAR, type Footprint, footprintOf, ROUNDING, ROW } from './footprint.js';
import { edgesOf, movePoints } from './polygon.js';
import type { Bed, Placement, Ring, Zone } from './types.js';

/** A footprint with its corner on a column and a row. */
export interface Laid {
  footprint: Footprint;
  x: number;
  y: number;
}

/** A bed as a grid of rows and columns. */
export interface Floor {
  bed: Bed;
  halfSpacing: number;
  /** The bed coordinate, on both axes, of column 0 and row 0. It lies off the bed, so no position is negative. */
  origin: number;
  rows: number;
  /** The keep-out zones. */
  obstacles: Laid[];
}

/** A footprint, and the positions at which its part is inside the edge of one bed. */
export interface Stance {
  footprint: Footprint;
  minX: number;
  maxX: number;
  minY: number;
  maxY: number;
  /** On a round bed: the first and last column for each row from `minY`. */
  limits: Int32Array | null;
}

/** Lays a grid over the bed so that the margin falls on it. */
export function floorOf(bed: Bed, spacing: number): Floor {
  const halfSpacing = spacing / 2;
  const inset = insetOf(bed, 0);
  const origin = inset - halfSpacing - (Math.ceil(inset / ROW - ROUNDING) + 1) * ROW;
  const rows = Math.ceil((bed.depth + halfSpacing - origin) / ROW) + 1;
  // Footprints already hold half the spacing, which counts towards the border.
  const reach = Math.max(0, bed.border - halfSpacing);
  const obstacles = bed.keepOut.flatMap((zone) => obstacleOf(zone, { bed, origin, reach }));
  return { bed, halfSpacing, origin, rows, obstacles };
}

function obstacleOf(zone: Zone, { bed, origin, reach }: { bed: Bed; origin: number; reach: number }): Laid[] {
  const first = (at: number, step: number): number => Math.floor((Math.max(0, at - reach) - origin) / step + ROUNDING);
  const last = (at: number, size: number, step: number): number =>
    Math.ceil((Math.min(size, at + reach) - origin) / step - ROUNDING);
  const x = first(zone.x, COLUMN);
  const y = first(zone.y, ROW);
  const columns = last(zone.x + zone.width, bed.width, COLUMN) - x;
  const rows = last(zone.y + zone.depth, bed.depth, ROW) - y;
  if (columns < 0 || rows < 0) return [];
  const width = Math.max(1, columns) * COLUMN;
  const depth = Math.max(1, rows) * ROW;
  const edges = edgesOf([[0, 0, width, 0, width, depth, 0, depth]]);
  return [{ footprint: footprintOf(edges, 0, { clearance: 0, halfSpacing: 0 }), x, y }];
}

/** The most that footprints can cover, in mm². Their spacing, clearance and last row may reach into the margin. */
export function capacityOf({ bed, halfSpacing }: Floor, clearance: number): number {
  const reach = halfSpacing + ROW;
  return packingArea({
    ...bed,
    width: bed.width + 2 * reach,
    depth: bed.depth + 2 * reach,
    margin: insetOf(bed, clearance) - clearance,
    border: 0,
    keepOut: bed.keepOut.map((zone) => ({ ...zone, x: zone.x + reach, y: zone.y + reach })),
  });
}

/** Where a footprint may go, judged on the exact outline; null if nowhere. Keep-out zones are not looked at. */
export function stanceOf(floor: Floor, footprint: Footprint, part: { hull: Ring; clearance: number }): Stance | null {
  const { bed, origin } = floor;
  const inset = insetOf(bed, part.clearance);
  const offset = origin + footprint.pad;
  const stance: Stance = {
    footprint,
    minX: Math.ceil((inset - offset) / COLUMN - ROUNDING) | 0,
    maxX: Math.floor((bed.width - inset - footprint.width - offset) / COLUMN + ROUNDING) | 0,
    minY: Math.ceil((inset - offset) / ROW - ROUNDING) | 0,
    maxY: Math.floor((bed.depth - inset - footprint.depth - offset) / ROW + ROUNDING) | 0,
    limits: null,
  };
  if (stance.minX > stance.maxX || stance.minY > stance.maxY) return null;
  if (bed.shape !== 'round') return stance;
  const { x, y, angle } = placementOf(floor, { footprint, x: 0, y: 0 });
  const corners = movePoints(part.hull, { x: x - bed.width / 2, y: y - bed.depth / 2, angle });
  return withinCircle(stance, corners, radiusOf(bed) - inset);
}

/** Narrows a stance to where all corners, given from the circle's centre for position 0, 0, are inside it. */
function withinCircle(stance: Stance, corners: Ring, radius: number): Stance | null {
  const limits: number[] = [];
  let minY = -1;
  for (let y = stance.minY; y <= stance.maxY; y++) {
    let low = -FAR;
    let high = FAR;
    for (let i = 0; i < corners.length && low <= high; i += 2) {
      const squared = radius * radius - (corners[i + 1] + y * ROW) ** 2;
      const half = squared < 0 ? -FAR : Math.sqrt(squared);
      low = Math.max(low, -half - corners[i]);
      high = Math.min(high, half - corners[i]);
    }
    const first = Math.ceil(low / COLUMN);
    const last = Math.floor(high / COLUMN);
    if (first <= last) {
      if (minY < 0) minY = y;
      limits.push(first, last);
    } else if (minY >= 0) break;
  }
  if (minY < 0) return null;
  return { ...stance, minY, maxY: minY + limits.length / 2 - 1, limits: Int32Array.from(limits) };
}

/** The first column allowed on a row between `minY` and `maxY`. */
export function firstColumn(stance: Stance, y: number): number {
  return stance.limits === null ? stance.minX : stance.limits[2 * (y - stance.minY)];
}

/** The last column allowed on a row between `minY` and `maxY`. */
export function lastColumn(stance: Stance, y: number): number {
  return stance.limits === null ? stance.maxX : stance.limits[2 * (y - stance.minY) + 1];
}

/** Whether the part is inside the bed's edge at this position. */
export function allows(stance: Stance, x: number, y: number): boolean {
  return y >= stance.minY && y <= stance.maxY && x >= firstColumn(stance, y) && x <= lastColumn(stance, y);
}

/** Grid position to bed coordinates. */
export function placementOf({ origin }: Floor, { footprint, x, y }: Laid): Placement {
  return {
    x: origin + x * COLUMN + footprint.originX,
    y: origin + y * ROW + footprint.originY,
    angle: footprint.angle,
  };
}

/** The whole number nearest to a whole `value` that lies in a range. */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value)) | 0;
}
