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

/** What each factor counts for when the farm's weights are all 1. Rounded from a fit to designers' own poses. */
const WORTH = {
  bottomArea: 0.3,
  bottomPerimeter: 0.5,
  steps: 2,
  overhang: 8.5,
  supportArea: 1.5,
  supportVolume: 0.3,
  height: 0.1,
  toppling: 1,
};

function slenderness({ height, baseWidth }: Measures): number {
  return height / Math.max(baseWidth, LINE_WIDTH);
}

/** The first layer that the height calls for, over the one there is. */
function strain({ height, bottomArea }: Measures): number {
  return (GRIP_PER_HEIGHT * height) / Math.max(bottomArea, LINE_WIDTH ** 2);
}

/** Whether anything would be printed on thin air. */
export function needsSupports({ looseArea, islands }: Measures): boolean {
  return looseArea > 0 || islands > 0;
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

/** Every factor has diminishing returns, so doubling a base is worth the same on a clip as on a case. */
export function bestScore(measures: Measures, area: number, weights: Weights): number {
  const { bottomArea, bottomPerimeter, steepArea, looseArea, islands, supportVolume, height } = measures;
  const share = (part: number): number => (area > 0 ? part / area : 0);
  // Any overhang prints rough, bridged or not; one that needs support costs more on top of that.
  const roughness = Math.sqrt(share(steepArea));
  const supported = Math.log1p(looseArea / SMALL_SUPPORT_AREA + islands);
  return (
    weights.bottomArea * (WORTH.bottomArea * Math.log1p(bottomArea) - WORTH.steps * share(measures.steppedArea)) +
    weights.bottomPerimeter * WORTH.bottomPerimeter * Math.log1p(bottomPerimeter) -
    weights.supportArea * (WORTH.overhang * roughness + WORTH.supportArea * supported) -
    weights.supportVolume * WORTH.supportVolume * Math.log1p(supportVolume / SMALL_SUPPORT_VOLUME) -
    weights.height * WORTH.height * Math.log1p(height) -
    weights.toppling * WORTH.toppling * Math.log1p(slenderness(measures) + strain(measures))
  );
}
