import type { Vec3 } from '../mesh/mesh.js';
import type { Transform } from '../mesh/transform.js';
import { candidateSides, flatsOf, isRound, restingHull, turnDown } from './candidates.js';
import type { Body } from './facets.js';
import { guessMeasures } from './screen.js';
import { type Measures, measureStance, type Stance, stand } from './stance.js';
import { dot } from './vectors.js';

/** The chosen pose and its runners-up. */
const POSES_WANTED = 4;
/** Poses that are measured in full, at most; a dense mesh gets fewer, down to those wanted. */
const MOST_TRIALS = 12;
const MOST_TRIANGLES_TRIED = 4_000_000;
/** Sides after this many are slivers of the hull, tried only when nothing else fits. */
const LIKELY_SIDES = 32;
/** Sides less than 20° apart look the same to an operator. */
const ALIKE = Math.cos(Math.PI / 9);

/** A pose that has been measured in full. */
export interface Trial {
  /** The direction in the file that points at the bed. */
  down: Vec3;
  transform: Transform;
  size: Vec3;
  measures: Measures;
  score: number;
}

/** How poses are judged. */
export interface Judge {
  score(measures: Measures): number;
  /** Quick, for the hull; false is final. */
  mayFit(hull: Stance): boolean;
  /** What a pose needs round it, and so whether it fits, depends on its measures. */
  fits(stance: Stance, measures: Measures): boolean;
}

/** Measures and scores a stance. */
export function tryStance(stance: Stance, body: Body, judge: Judge): Trial {
  const { transform, size } = stance;
  const measures = measureStance(stance, body);
  return {
    down: [-transform[8], -transform[9], -transform[10]],
    transform,
    size,
    measures,
    score: judge.score(measures),
  };
}

/** Whether an operator would take two sides for the same. */
export function looksAlike(a: Vec3, b: Vec3): boolean {
  return dot(a, b) > ALIKE;
}

/** Best first, without those that look like a better one. */
function distinctTrials(trials: readonly Trial[]): Trial[] {
  const kept: Trial[] = [];
  for (const trial of trials.toSorted((a, b) => b.score - a.score)) {
    if (!kept.some((other) => looksAlike(other.down, trial.down))) kept.push(trial);
  }
  return kept;
}

/** The best few poses that fit, best first. Sides are tried in order of promise until none left could win. */
export function searchPoses(body: Body, judge: Judge): Trial[] {
  const flats = flatsOf(body.facets);
  const hull = restingHull(body, flats);
  const corners = (hull ?? body.mesh).positions;
  const affordable = MOST_TRIANGLES_TRIED / (body.mesh.indices.length / 3);
  const most = Math.max(POSES_WANTED, Math.min(MOST_TRIALS, affordable));

  // A round part rests on a few points or a rim, which the sample misses, so its widest stances are always tried.
  const widest = isRound(body, flats) ? candidateSides([], hull).slice(0, most / 2) : [];
  const hopeOf = (down: Vec3): number =>
    widest.includes(down) ? Number.MAX_VALUE : judge.score(guessMeasures(down, corners, body.facets));

  const bestOf = (sides: Vec3[]): Trial[] => {
    const guesses = sides.map((down) => ({ down, hope: hopeOf(down) }));
    const trials: Trial[] = [];
    let refusals = 0;
    let ranked: Trial[] = [];
    for (const { down, hope } of guesses.sort((a, b) => b.hope - a.hope)) {
      if (trials.length >= most || refusals >= 2 * most) break;
      const couldWin = trials.length === 0 || hope > ranked[0].score;
      if (!couldWin && ranked.length >= POSES_WANTED) break;
      // The last trials are kept for sides that look different, or a round part would have no runners-up.
      const mustDiffer = !couldWin || most - trials.length <= POSES_WANTED - ranked.length;
      if (mustDiffer && ranked.some((trial) => looksAlike(trial.down, down))) continue;
      const turn = turnDown(down, flats);
      // The hull lies within the part, so it rules out cheaply most poses that are too large.
      if (hull && !judge.mayFit(stand(hull, turn))) continue;
      const stance = stand(body.mesh, turn);
      const trial = tryStance(stance, body, judge);
      if (judge.fits(stance, trial.measures)) trials.push(trial);
      else refusals++;
      ranked = distinctTrials(trials);
    }
    return ranked.slice(0, POSES_WANTED);
  };

  const sides = [...widest, ...candidateSides(flats, hull)];
  const likely = bestOf(sides.slice(0, LIKELY_SIDES));
  return likely.length > 0 ? likely : bestOf(sides.slice(LIKELY_SIDES));
}
