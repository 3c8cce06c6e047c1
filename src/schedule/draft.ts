import { remembered, sumOf } from './collections.js';
import { type Blueprint, construct } from './construct.js';
import { assignLongestFirst } from './lpt.js';
import type { Farm, Lot, Plan, Pool } from './model.js';
import { PLAIN, queueOf, type Style } from './queue.js';
import { createJudge, isBetter, type Scored } from './score.js';
import { spanOf } from './timeline.js';
import { MINUTE } from './units.js';

/** A horizon is close enough once it is known to within this share of the plan's length. */
const HORIZON_PRECISION = 0.01;

/** LPT's finish, that with the overflow added, and then a horizon that is sure to hold the work. */
const FEWEST_TRIES = 3;
/** With more copies than this, a live plan makes do with one horizon, this much beyond LPT's finish. */
const LARGE_POOL = 1000;
const ONE_TRY_SLACK = 0.03;

/** A plan filled by area alone, and how to build it again. */
export interface Draft extends Scored {
  blueprint: Blueprint;
  style: Style;
}

type Built = Draft & { overflow: number };

/** Makes and scores quick plans for one pool. */
export interface Drafter {
  judge(plan: Plan): Scored;
  /** The best of up to `tries` horizons: from LPT's finish, out to where all the work fits. */
  draft(style?: Style, tries?: number): Draft;
}

/** Starts from LPT on the live loads, which says when each priority, and everything, can be finished. */
export function createDrafter(farm: Farm, pool: Pool): Drafter {
  const starts = pool.lanes.map((lane) => ({ ...lane, readyAt: spanOf(farm, lane.readyAt, 0).from }));
  const lpt = assignLongestFirst(starts, pool.lots, pool.counts, 'share');
  const length = Math.max(MINUTE, lpt.finish - farm.now);
  const judge = createJudge(farm, pool, length);
  const finishByPriority = new Map([...lpt.finishByPriority].slice(0, -1));

  // Only a live plan's first plates are acted on, and the horizon hardly touches them if much work follows.
  const isDeep = pool.lanes.every((lane) => lane.readyAt + 2 * lane.machine.longest < lpt.finish);
  const isRough = farm.input.layouts === 'next' && (isDeep || sumOf(lpt.copies, (lots) => lots.length) > LARGE_POOL);
  const known = new Map<Style, { queue: Lot[]; built: Map<number, Built> }>();

  function draft(style: Style = PLAIN, tries = isRough ? 1 : FEWEST_TRIES): Draft {
    const { queue, built } = remembered(known, style, () => ({
      queue: queueOf(pool, style, farm.search.random),
      built: new Map(),
    }));
    const build = (horizon: number): Built =>
      remembered(built, horizon, () => {
        const blueprint = { queue, horizon, finishByPriority, cautious: style.cautious, mix: style.mix };
        const { plan, overflow } = construct(farm, pool, blueprint, false);
        return { ...judge(plan), blueprint, style, overflow };
      });
    if (pool.lanes.length === 1) return build(Infinity);
    const precision = length * HORIZON_PRECISION;
    let tooShort = farm.now + length * (isRough ? 1 + ONE_TRY_SLACK : 1);
    let latest = build(tooShort);
    let best = latest;
    let enough = latest.overflow > 0 ? Infinity : tooShort;
    for (let tried = 1; tried < tries && !(isRough && isDeep) && enough - tooShort > precision; tried++) {
      const guess = tooShort + latest.overflow + precision;
      const further = tried === 1 ? guess : Math.max(guess, best.score.finish);
      latest = build(enough < Infinity ? (tooShort + enough) / 2 : further);
      if (latest.overflow > 0) tooShort = latest.blueprint.horizon;
      else enough = Math.min(latest.blueprint.horizon, latest.score.finish);
      if (isBetter(latest.score, best.score)) best = latest;
    }
    return best;
  }
  return { judge, draft };
}
