import { InputError } from '../common/errors.js';
import type { Mesh } from '../mesh/mesh.js';
import { IDENTITY } from '../mesh/transform.js';
import { bodyOf } from './facets.js';
import { describeMisfit, fitsAnyBed } from './fit.js';
import { explain } from './reason.js';
import { bestScore, needsBrim, needsSupports, paperScore } from './score.js';
import { type Judge, searchPoses, type Trial, tryStance } from './search.js';
import { stand } from './stance.js';
import type { Orientation, OrientOptions, Pose } from './types.js';
import { dot } from './vectors.js';

/** A side within 2° of the file's is the file's own, unless it scores clearly better. */
const SAME_SIDE = Math.cos(Math.PI / 90);
/** Scores this close differ only by where the grid fell. */
const TIE = 0.02;

/** Chooses which side of a part goes down, and says why, what else would do, and which aids it needs. */
export function orientPart(mesh: Mesh, { mode, strategy, weights, beds }: OrientOptions): Orientation {
  if (mesh.indices.length === 0) throw new InputError('The model has no triangles; export it again as a solid.');
  const body = bodyOf(mesh);
  if (!Number.isFinite(body.area)) {
    throw new InputError('The model has coordinates that are not finite numbers; export it again.');
  }
  const judge: Judge = {
    score: (measures) => (strategy === 'paper' ? paperScore : bestScore)(measures, body.area, weights),
    fits: (stance) => fitsAnyBed(stance, beds, strategy === 'best'),
  };
  const stance = stand(body.mesh, IDENTITY);
  const given = tryStance(stance, body, judge);
  const givenFits = judge.fits(stance);
  const poseOf = (trial: Trial, opening: string): Pose => toPose(trial, trial === given, opening);
  const others = (trials: Trial[]): Pose[] => trials.map((trial) => poseOf(trial, 'Another side down'));

  const found = mode === 'never' ? [] : searchPoses(body, judge);
  if (found.length === 0) {
    const opening = mode === 'never' ? 'Kept as in the file, as asked' : 'Kept as in the file, as no other pose fits';
    const misfit = givenFits ? null : describeMisfit(stance, beds, mode !== 'never');
    return { pose: poseOf(given, opening), runnersUp: [], misfit };
  }

  const best = found[0];
  const turned = found.filter((trial) => dot(trial.down, given.down) < SAME_SIDE);
  const isBest = given.score >= best.score - TIE;
  if (givenFits && (isBest || (mode === 'auto' && isSound(given, best)))) {
    const opening = isBest ? 'Kept as in the file, as no pose is better' : 'Kept as in the file, as the pose is sound';
    return { pose: poseOf(given, opening), runnersUp: others(turned), misfit: null };
  }
  const own = poseOf(given, givenFits ? 'As in the file' : 'As in the file, which fits no bed');
  return {
    pose: poseOf(best, givenFits ? 'Turned to a better pose' : 'Turned to fit the bed'),
    runnersUp: [...others(turned.filter((trial) => trial !== best)), own].sort((a, b) => b.score - a.score),
    misfit: null,
  };
}

function isSound(given: Trial, best: Trial): boolean {
  return (!needsSupports(given.measures) && !needsBrim(given.measures)) || best.score - given.score < 1;
}

function toPose({ transform, measures, score }: Trial, asGiven: boolean, opening: string): Pose {
  return {
    transform,
    asGiven,
    score,
    reason: explain(opening, measures),
    height: measures.height,
    bottomArea: measures.bottomArea,
    supportArea: measures.looseArea,
    needsSupports: needsSupports(measures),
    needsBrim: needsBrim(measures),
  };
}
