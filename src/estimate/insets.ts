import { INSETS } from './contour.js';
import type { Band } from './features.js';

/** The length of a band's contour when moved inwards by `depth`. */
export function lengthAt({ lengths }: Band, depth: number): number {
  let i = 1;
  while (i < INSETS.length - 1 && INSETS[i] < depth) i++;
  const along = Math.min(1, (depth - INSETS[i - 1]) / (INSETS[i] - INSETS[i - 1]));
  return lengths[i - 1] + along * (lengths[i] - lengths[i - 1]);
}

/** The area of a band that lies deeper than `depth`. */
export function areaInside(band: Band, depth: number): number {
  let shell = 0;
  for (let i = 0; i < INSETS.length && INSETS[i] < depth; i++) {
    const to = Math.min(depth, INSETS[i + 1] ?? depth);
    shell += (to - INSETS[i]) * lengthAt(band, (INSETS[i] + to) / 2);
  }
  // Where no contour is left, any area that seems to be is an error of sampling.
  return lengthAt(band, depth) > 0 ? Math.max(0, band.area - shell) : 0;
}
