import { isPerched, needsBrim, needsSupports, slenderness } from './score.js';
import type { Measures } from './stance.js';

/** A part this slender, with a side this many times as large as its base to lie on, is a plate on its edge. */
const ON_EDGE = 4;
/** A gain in score that is worth overruling a designer for: about that of halving the supports. */
const CLEAR_GAIN = 1;

/**
 * Whether a file's pose should be kept although `best` scores higher by `gain`. Designers choose a pose for strength
 * and finish, which no score can see, so it stays unless it has a fault that turning would mend.
 */
export function isSound(given: Measures, best: Measures, gain: number): boolean {
  if (isPerched(given)) return false;
  if (gain < CLEAR_GAIN) return true;
  const onEdge = slenderness(given) > ON_EDGE && best.bottomArea > ON_EDGE * given.bottomArea;
  if (needsBrim(given) || (onEdge && !needsSupports(best))) return false;
  return !needsSupports(given) || (needsSupports(best) && given.looseArea <= 2 * best.looseArea);
}
