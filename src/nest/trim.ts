import { QUARTER_TURNS, slackAt } from './angles.js';
import { boxOf } from './polygon.js';
import type { Bed, Ring, Shape } from './types.js';

/** In mm. Files hold single-precision corners, and outlines round them outwards to whole micrometres. */
const FILE_ROUNDING = 0.002;

/** Whether a part was drawn as large as the packing area, and only rounding has made it larger. */
export function isJustTooLarge(part: { hull: Ring; clearance: number }, bed: Bed): boolean {
  return QUARTER_TURNS.some((angle) => {
    const slack = slackAt(part, bed, angle);
    return slack < 0 && slack > -2 * FILE_ROUNDING;
  });
}

/** The shape with that rounding taken off each side of its box. */
export function trimmed(shape: Shape): Shape {
  const { left, bottom, right, top } = boxOf(shape.outline.rings.flat());
  const within = (value: number, low: number, high: number): number =>
    Math.max(low + FILE_ROUNDING, Math.min(high - FILE_ROUNDING, value));
  const rings = shape.outline.rings.map((ring) =>
    ring.map((value, i) => (i % 2 === 0 ? within(value, left, right) : within(value, bottom, top))),
  );
  return { ...shape, key: `${shape.key} trimmed`, outline: { ...shape.outline, rings } };
}
