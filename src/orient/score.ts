import { SMALLEST_PATCH } from './limits.js';
import type { Measures } from './stance.js';
import type { OrientOptions } from './types.js';

type Weights = OrientOptions['weights'];

/** A base is never narrower than one printed line. */
const LINE_WIDTH = 0.4;
/** The least that supports cost, as mm² of overhang: each island counts as this much. */
const SMALL_SUPPORT_AREA = 10;
/** A cubic centimetre of support is a few minutes of printing; less hardly matters. */
const SMALL_SUPPORT_VOLUME = 1000;
/** A part taller than this many widths of its base can be levered off the bed by the nozzle. */
const SLENDER = 6;
/** The first layer, in mm², that holds a part for each millimetre of its height. */
const GRIP_PER_HEIGHT = 1.5;
/** With this many times too little grip, as a ball of any size has, a brim alone will not hold it. */
const PERCHED = 4;

/**
 * What each factor is worth, and which of the farm's weights multiplies it. The worths are round numbers from the
 * middle of the broad range that agrees best with designers' own poses.
 */
export const FACTORS = [
  { name: 'base', worth: 0.2, weight: 'bottomArea' },
  { name: 'steps', worth: 3, weight: 'bottomArea' },
  { name: 'perimeter', worth: 0.4, weight: 'bottomPerimeter' },
  { name: 'roughness', worth: 10, weight: 'supportArea' },
  { name: 'supported', worth: 1.5, weight: 'supportArea' },
  { name: 'volume', worth: 0.3, weight: 'supportVolume' },
  { name: 'height', worth: 0.1, weight: 'height' },
  { name: 'toppling', worth: 1, weight: 'toppling' },
] as const;

/** The height in widths of the base. */
export function slenderness({ height, baseWidth }: Measures): number {
  return height / Math.max(baseWidth, LINE_WIDTH);
}

/** The first layer that the height calls for, over the one there is. */
function strain({ height, bottomArea }: Measures): number {
  return (GRIP_PER_HEIGHT * height) / Math.max(bottomArea, LINE_WIDTH ** 2);
}

/** Whether the part stands on a point or an edge. */
export function isPerched(measures: Measures): boolean {
  return strain(measures) > PERCHED;
}

/** Whether anything would be printed on thin air, or a perched part has a belly that supports can cradle. */
export function needsSupports(measures: Measures): boolean {
  const { looseArea, islands, steepArea } = measures;
  return looseArea > 0 || islands > 0 || (isPerched(measures) && steepArea > SMALLEST_PATCH);
}

/** Whether the first layer is too small or too narrow for the part's height, or not under its weight. */
export function needsBrim(measures: Measures): boolean {
  return strain(measures) > 1 || slenderness(measures) > SLENDER || measures.balance < 0;
}

/** The published weighted sum, as a share of the part's surface `area`. */
export function paperScore(
  { steepArea, bottomArea, bottomPerimeter }: Measures,
  area: number,
  weights: Weights,
): number {
  const base = weights.bottomArea * bottomArea + weights.bottomPerimeter * bottomPerimeter;
  return area > 0 ? (base - weights.supportArea * steepArea) / area : 0;
}

/** Higher is better in each. Returns diminish, so doubling a base is worth the same on a clip as on a case. */
export function factorsOf(measures: Measures, area: number): Record<(typeof FACTORS)[number]['name'], number> {
  const perArea = area > 0 ? 1 / area : 0;
  return {
    base: Math.log1p(measures.bottomArea),
    steps: -measures.steppedArea * perArea,
    perimeter: Math.log1p(measures.bottomPerimeter),
    // Any overhang prints rough, bridged or not; one that needs support costs more on top of that.
    roughness: -Math.sqrt(measures.steepArea * perArea),
    supported: -Math.log1p(measures.looseArea / SMALL_SUPPORT_AREA + measures.islands),
    volume: -Math.log1p(measures.supportVolume / SMALL_SUPPORT_VOLUME),
    height: -Math.log1p(measures.height),
    toppling: -Math.log1p(slenderness(measures) + strain(measures)),
  };
}

/** The weighted sum of all factors for a part whose surface is `area`. */
export function bestScore(measures: Measures, area: number, weights: Weights): number {
  const factors = factorsOf(measures, area);
  return FACTORS.reduce((sum, { name, worth, weight }) => sum + weights[weight] * worth * factors[name], 0);
}
