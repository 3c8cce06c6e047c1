import type { Mesh, Vec3 } from '../src/mesh/mesh.js';
import type { Transform } from '../src/mesh/transform.js';
import { candidateSides, flatsOf, restingHull, turnDown } from '../src/orient/candidates.js';
import { bodyOf } from '../src/orient/facets.js';
import { FACTORS, factorsOf } from '../src/orient/score.js';
import { measureStance, stand } from '../src/orient/stance.js';
import { dot } from '../src/orient/vectors.js';
import type { TumbledKit } from './orientation-kit.js';
import { printTable } from './support/table.js';

const SIDES = 24;
const ROUNDS = 1500;
const RATE = 0.5;

interface Choice {
  transform: Transform;
  /** In the order of `FACTORS`. */
  factors: number[];
}

function choicesOf(mesh: Mesh): Choice[] {
  const body = bodyOf(mesh);
  const flats = flatsOf(body.facets);
  return candidateSides(flats, restingHull(body, flats))
    .slice(0, SIDES)
    .map((down) => {
      const stance = stand(body.mesh, turnDown(down, flats));
      const factors = factorsOf(measureStance(stance, body), body.area);
      return { transform: stance.transform, factors: FACTORS.map(({ name }) => factors[name]) };
    });
}

const scoreOf = ({ factors }: Choice, worths: number[]): number =>
  factors.reduce((sum, factor, index) => sum + factor * worths[index], 0);

/** The worths, starting from none, that make the published pose likeliest among each part's choices (softmax). */
function fitWorths(parts: Choice[][]): number[] {
  const up: Vec3 = [0, 0, 1];
  const isOwn = ({ transform: m }: Choice): boolean => dot([m[8], m[9], m[10]], up) > 0.9999;
  const lessons = parts.flatMap((choices) => choices.filter(isOwn).map((own) => ({ own, choices })));
  // Each worth moves in steps that suit how widely its factor varies.
  const spreads = FACTORS.map((_, index) => {
    const gaps = lessons.flatMap(({ own, choices }) => choices.map((one) => one.factors[index] - own.factors[index]));
    return gaps.reduce((sum, gap) => sum + gap * gap, 0) / gaps.length;
  });
  let worths = FACTORS.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    const slopes = FACTORS.map(() => 0);
    for (const { own, choices } of lessons) {
      const odds = choices.map((choice) => Math.exp(scoreOf(choice, worths) - scoreOf(own, worths)));
      const total = odds.reduce((sum, one) => sum + one);
      for (const [at, { factors }] of choices.entries()) {
        for (const index of slopes.keys()) slopes[index] += ((own.factors[index] - factors[index]) * odds[at]) / total;
      }
    }
    worths = worths.map((worth, index) =>
      Math.max(0, worth + (RATE * slopes[index]) / spreads[index] / lessons.length),
    );
  }
  return worths;
}

/** Fits the factors' worths afresh without each kit in turn, and scores that kit. */
export function printHeldOut(kits: TumbledKit[]): void {
  const published = kits.map((kit) => kit.published.map(choicesOf));
  const rows = kits.map((kit, heldOut) => {
    const worths = fitWorths(published.filter((_, index) => index !== heldOut).flat());
    const best = (choices: Choice[]): Choice =>
      choices.reduce((a, b) => (scoreOf(b, worths) > scoreOf(a, worths) ? b : a));
    const { same, asGood } = kit.judge(kit.tumbled.map((mesh) => best(choicesOf(mesh)).transform));
    return [kit.name, kit.tumbled.length, same, asGood];
  });
  const totals = [1, 2, 3].map((column) => rows.reduce((sum, row) => sum + Number(row[column]), 0));
  printTable(
    'Each kit held out of the fit',
    ['Kit', 'Parts', "The designer's own pose", 'That, or one as good'],
    [...rows, ['All', ...totals]],
  );
}
