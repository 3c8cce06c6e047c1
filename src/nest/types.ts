import type { Budget } from '../common/budget.js';
import type { Random } from '../common/random.js';

/** A closed polygon as x0, y0, x1, y1, … in millimetres. */
export type Ring = number[];

/**
 * Everything that a posed part covers, seen from above, in the posed mesh's own coordinates. It errs outwards.
 * Outer rings run anticlockwise and holes clockwise. Plain data: it is stored as JSON.
 */
export interface Outline {
  rings: Ring[];
  /** In mm². */
  area: number;
}

/** What the nester places. */
export interface Shape {
  /** Equal keys mean equal outline and clearance, so work on one is reused for the other. */
  key: string;
  outline: Outline;
  /** How far its brim and supports reach past the outline. Spacing is kept outside this. */
  clearance: number;
  /** The only angles at which it may lie, in radians. Absent means those of the strategy. Part of what `key` names. */
  angles?: readonly number[];
}

/** A rectangle on the bed that nothing may touch, such as a clip or the purge line. */
export interface Zone {
  x: number;
  y: number;
  width: number;
  depth: number;
}

/** The origin is the front left corner; on a round bed, that of the square round it. */
export interface Bed {
  shape: 'rectangle' | 'round';
  width: number;
  depth: number;
  height: number;
  /** Outlines stay this far inside the edge. */
  margin: number;
  /** Room for the skirt: outline, clearance and this together stay on the bed and out of the keep-out zones. */
  border: number;
  keepOut: Zone[];
}

/** Turn the posed part anticlockwise about its own origin by `angle` radians, then shift it by x and y. */
export interface Placement {
  x: number;
  y: number;
  angle: number;
}

/** What a search may use. */
export interface Search {
  budget: Budget;
  random: Random;
}

/** A plate that is filled one copy at a time. */
export interface OpenPlate {
  /** Places one more copy if there is room; nothing changes if there is not. */
  add(shape: Shape): boolean;
  /** In the order added, and centred on the bed. */
  placements(): Placement[];
}

/** One plate of a packing; `index` points into the shapes that were given. */
export type Layout = { index: number; placement: Placement }[];

/** Caps a plate by something other than room, such as print time. */
export interface LoadLimit {
  /** One for each shape. */
  loads: readonly number[];
  max: number;
}

/** Lays out shapes, one for each copy. It remembers its work by `Shape.key`, so keep one for many calls. */
export interface Nester {
  /** Whether it can lie alone on the bed, at any allowed angle. */
  fits(shape: Shape, bed: Bed): boolean;
  openPlate(bed: Bed): OpenPlate;
  /** As few plates as it can find. Shapes that do not fit the bed are on none. */
  packAll(shapes: readonly Shape[], bed: Bed, search: Search, limit?: LoadLimit): Layout[];
  /** All of them on one plate, in the order given; null if no way was found. */
  packOne(shapes: readonly Shape[], bed: Bed, search: Search): Placement[] | null;
}
