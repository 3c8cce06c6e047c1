import { InputError } from '../common/errors.js';
import type { Mesh } from '../mesh/mesh.js';
import { IDENTITY } from '../mesh/transform.js';
import { type Body, bodyOf } from './facets.js';
import { describeMisfit, fitsAnyBed, mayFitAnyBed, roomFor, roundedHeight } from './fit.js';
import { CONTACT } from './limits.js';
import { explain } from './reason.js';
import { bestScore, needsBrim, needsSupports, paperScore } from './score.js';
import { type Judge, looksAlike, searchPoses, type Trial, tryStance } from './search.js';
import { isSound } from './soundness.js';
import { stand } from './stance.js';
import type { Orientation, OrientOptions, Pose } from './types.js';
import { dot, lengthOf, minus } from './vectors.js';

/** Scores this close differ only by rounding and by where the grid fell. */
const TIE = { best: 0.02, paper: 0.001 };
/** A part within 3° of its best side was meant to lie on it. */
const ASKEW = Math.cos(Math.PI / 60);

type Choice = Omit<Orientation, 'misfit'>;

/** Chooses which side of a part goes down, and says why, what else would do, and which aids it needs. */
export function orientPart(mesh: Mesh, options: OrientOptions): Orientation {
  const { mode, strategy, weights, beds, room } = options;
  if (mesh.indices.length === 0) throw new InputError('The model has no triangles. Export it again as a solid.');
  const body = bodyOf(mesh);
  if (!Number.isFinite(body.area)) {
    throw new InputError('The model has a corner whose position is not a number. Export it again.');
  }
  const judge: Judge = {
    score: (measures) => (strategy === 'paper' ? paperScore : bestScore)(measures, body.area, weights),
    mayFit: (hull) => mayFitAnyBed(hull, beds),
    fits: (posed) => fitsAnyBed(posed, options),
  };
  const stance = stand(body.mesh, IDENTITY);
  const given = tryStance(stance, body, judge);
  if (mode === 'never') {
    const pose = toPose(given, given, 'Kept as in the file on request');
    return {
      pose,
      runnersUp: [],
      misfit: fitsAnyBed(stance, options) ? null : describeMisfit(given.size, beds, false),
    };
  }
  const among = (test: Judge['fits']): Choice | null => {
    const fits = test(stance, given.measures);
    const found = searchPoses(body, { ...judge, fits: test });
    // Quarter turns cannot square a part that lies askew on the bed, but the search has done so.
    const squared = fits ? undefined : found.find((trial) => sameSide(trial, given));
    if (squared) return choose(squared, true, found, body, options);
    return fits || found.length > 0 ? choose(given, fits, found, body, options) : null;
  };
  // A pose that only fits bare is still no misfit: the operator can print it without its aids.
  const roomy = room && among((posed, measures) => fitsAnyBed(posed, options, roomFor(measures, room)));
  const fitting = roomy ?? among(judge.fits);
  if (fitting) return { ...fitting, misfit: null };

  // It still gets the pose that a larger printer would print it in, and its size is told in that pose.
  const unlimited = searchPoses(body, { ...judge, mayFit: () => true, fits: () => true });
  const choice = choose(given, true, unlimited, body, options);
  return { ...choice, misfit: describeMisfit((choice.pose.asGiven ? given : unlimited[0]).size, beds, true) };
}

/** Decides between the file's pose and the poses found, which are best first. */
function choose(
  given: Trial,
  fits: boolean,
  found: Trial[],
  { area }: Body,
  { mode, strategy, weights }: OrientOptions,
): Choice {
  const [best = given, ...rest] = found;
  const other = (trial: Trial): Pose => toPose(trial, given, 'Another side down');
  const isBest = sameSide(best, given) || given.score >= best.score - TIE[strategy];
  const gain = bestScore(best.measures, area, weights) - bestScore(given.measures, area, weights);
  const sound = mode === 'auto' && dot(best.down, given.down) < ASKEW && isSound(given.measures, best.measures, gain);
  if (fits && (isBest || sound)) {
    return {
      pose: toPose(given, given, `Kept as in the file, since ${isBest ? 'no pose is better' : 'the pose is sound'}`),
      runnersUp: found.filter((trial) => !looksAlike(trial.down, given.down)).map(other),
    };
  }
  const own = toPose(given, given, fits ? 'As in the file' : 'As in the file, which fits no bed');
  const runnersUp = [...rest.filter((trial) => !sameSide(trial, given)).map(other), own];
  return {
    pose: toPose(best, given, fits ? whyTurned(given, best) : 'Turned to fit the bed'),
    runnersUp: runnersUp.sort((a, b) => b.score - a.score),
  };
}

/** Whether no point of the part is higher or lower in one pose than in the other by as much as would print. */
function sameSide(trial: Trial, given: Trial): boolean {
  return lengthOf(minus(trial.down, given.down)) * Math.max(1, lengthOf(given.size)) <= CONTACT;
}

function whyTurned({ measures: before }: Trial, { measures: after }: Trial): string {
  if (needsBrim(before) && !needsBrim(after)) return 'Turned to stand firmly';
  if (needsSupports(before) && !needsSupports(after)) return 'Turned to do without supports';
  if (after.looseArea < before.looseArea) return 'Turned to need less support';
  return after.bottomArea > before.bottomArea ? 'Turned onto a larger base' : 'Turned to print more cleanly';
}

function toPose(trial: Trial, given: Trial, opening: string): Pose {
  const { transform, measures, score } = trial;
  return {
    transform,
    asGiven: sameSide(trial, given),
    score,
    reason: explain(opening, measures),
    height: roundedHeight(measures.height),
    bottomArea: measures.bottomArea,
    supportArea: measures.looseArea,
    needsSupports: needsSupports(measures),
    needsBrim: needsBrim(measures),
  };
}
