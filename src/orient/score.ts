import type { Measures } from './stance.js';
import type { OrientOptions } from './types.js';

type Weights = OrientOptions['weights'];

const SLENDER = 6;
const SMALLEST_BASE = 15;

function slenderness({ height, baseWidth }: Measures): number {
  return height / Math.max(baseWidth, 0.4);
}

export function needsSupports({ looseArea, islands }: Measures): boolean {
  return looseArea > 0 || islands > 0;
}

export function needsBrim(measures: Measures): boolean {
  return measures.bottomArea < SMALLEST_BASE || slenderness(measures) > SLENDER;
}

export function paperScore(measures: Measures, area: number, weights: Weights): number {
  const { steepArea, bottomArea, bottomPerimeter } = measures;
  const sum =
    weights.bottomArea * bottomArea + weights.bottomPerimeter * bottomPerimeter - weights.supportArea * steepArea;
  return area > 0 ? sum / area : 0;
}

export function bestScore(m: Measures, area: number, weights: Weights): number {
  return (
    weights.bottomArea * Math.log(1 + m.bottomArea) -
    weights.supportArea * Math.log(1 + (m.looseArea + 0.2 * m.bridgedArea + 10 * m.islands) / 10) -
    weights.toppling * 0.1 * slenderness(m) +
    0 * area
  );
}
