import { needsBrim, needsSupports, slenderness, strain } from './score.js';
import type { Measures } from './stance.js';

/** A part this slender, with a side this many times as large as its base to lie on, is a plate on its edge. */
const ON_EDGE = 4;
/** With less than this share of the first layer that its height calls for, a part stands on a point or an edge. */
const LEAST_GRIP = 0.25;
/** A gain in score that is worth overruling a designer for: about that of halving the supports. */
const CLEAR_GAIN = 1;

/**
 * Whether a file's pose should be kept although `best` scores higher by `gain`. Designers choose a pose for strength
 * and finish, which no score can see, so it stays unless it has a fault that turning would mend.
 */
export function isSound(given: Measures, best: Measures, gain: number): boolean {
  if (strain(given) * LEAST_GRIP > 1) return false;
  if (gain < CLEAR_GAIN) return true;
  const onEdge = slenderness(given) > ON_EDGE && best.bottomArea > ON_EDGE * given.bottomArea;
  if (needsBrim(given) || (onEdge && !needsSupports(best))) return false;
  return !needsSupports(given) || (needsSupports(best) && given.looseArea <= 2 * best.looseArea);
}
