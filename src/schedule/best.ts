import { shareOf } from '../common/budget.js';
import { construct } from './construct.js';
import { createDrafter, type Draft, type Drafter } from './draft.js';
import { type Farm, needsLayout, type Plan, type Pool, withShare } from './model.js';
import type { Style } from './queue.js';
import { rebalance } from './rebalance.js';
import { batchesOf, repack } from './repack.js';
import { isBetter, type Scored } from './score.js';

/** Horizons to try for each style while there is budget. */
const HORIZON_TRIES = 5;
/** Of what is left of the budget: for drafts, for nesting them, and for trades before the nester's own search. */
const SHARE = { drafts: 0.25, nesting: 0.6, trades: 0.2, repacking: 0.9 };
/** Drafts with blurred sizes, and by how much. */
const RANDOM_STYLES = 8;
const NOISE = 0.6;
/** Drafts that each give up on one more late order to save others. */
const MAX_DEFERRALS = 6;
/** The ageing of the first two weeks, which a due date may overrule. */
const PATIENCE = 3;
/** Nesting stops after this many drafts in a row that were no better. */
const MAX_FRUITLESS = 4;

/** The best plan found for a pool within the budget. With no budget it is the first draft, nested. */
export function planBest(farm: Farm, pool: Pool, drafter: Drafter = createDrafter(farm, pool)): Plan {
  if (pool.lots.every((lot) => pool.counts[lot.index] === 0)) return pool.lanes.map(() => []);
  const { judge } = drafter;
  // A better forecast is not worth a search if no plate can be committed.
  if (!pool.lanes.some((lane) => needsLayout(farm, lane, 0))) return draftsOf(farm, pool, drafter, 'dates')[0].plan;
  const drafts = draftsOf(farm, pool, drafter, 'all');
  const nested = (draft: Draft): Scored => judge(construct(farm, pool, draft.blueprint, true).plan);

  const nesting = shareOf(farm.search.budget, SHARE.nesting);
  let best = nested(drafts[0]);
  const oneTry = nesting.used();
  // A single printer's plates are the nester's own problem, and it gets the whole budget for them.
  if (pool.lanes.length === 1 && batchesOf(farm, pool, best).length > 0)
    return rebalance(farm, pool, repack(farm, pool, best, judge), judge).plan;

  let fruitless = 0;
  for (const draft of drafts.slice(1)) {
    if (nesting.used() + oneTry >= 1 || fruitless++ >= MAX_FRUITLESS) break;
    const next = nested(draft);
    if (isBetter(next.score, best.score)) [best, fruitless] = [next, 0];
  }
  if (batchesOf(farm, pool, best).length > 0) {
    best = rebalance(withShare(farm, SHARE.trades), pool, best, judge);
    if (farm.search.budget.used() < 1) best = repack(withShare(farm, SHARE.repacking), pool, best, judge);
  }
  return rebalance(farm, pool, best, judge).plan;
}

/** Quick plans in several styles, best first. */
function draftsOf(farm: Farm, pool: Pool, drafter: Drafter, goals: 'dates' | 'all'): Draft[] {
  const budget = shareOf(farm.search.budget, SHARE.drafts);
  let best = drafter.draft();
  const drafts = [best];
  let oneTry = budget.used();
  const attempt = (change: Partial<Style>): Draft | null => {
    const used = budget.used();
    if (used + oneTry >= 1) return null;
    const draft = drafter.draft({ ...best.style, ...change }, HORIZON_TRIES);
    oneTry = budget.used() - used;
    if (drafts.every(({ score }) => score.value !== draft.score.value)) drafts.push(draft);
    if (isBetter(draft.score, best.score)) best = draft;
    return draft;
  };

  if (best.score.late > 0 && pool.lots.some((lot) => lot.level > lot.demand.priority)) attempt({ patience: PATIENCE });
  // Moore and Hodgson's idea: an order that is late anyway should not make others late too.
  let latest: Draft | null = best;
  if (best.score.lateOrders.length > 1) attempt({ deferred: new Set(best.score.lateOrders) });
  for (let count = 0; latest && latest.score.lateOrders.length > 1 && count < MAX_DEFERRALS; count++) {
    const deferred = deferOneMore(latest);
    latest = deferred && attempt({ deferred });
  }
  if (best.score.late > 0) attempt({ cautious: false });

  if (goals === 'dates') return [best];

  if (pool.lanes.length > 1) attempt({});
  for (const mix of ['arrivals', 'none'] as const) attempt({ mix });
  if (pool.lanes.length > 1) attempt({ scarceFirst: true });
  const firsts = ['largest', 'flattest', 'longest'] as const;
  for (const first of firsts.slice(0, 2)) attempt({ first });
  for (let count = 0; count < RANDOM_STYLES && drafts.length > 1; count++)
    attempt({ first: firsts[count % firsts.length], mix: count % 2 === 0 ? 'arrivals' : 'none', noise: NOISE });
  return drafts.sort((a, b) => Number(isBetter(b.score, a.score)) - Number(isBetter(a.score, b.score)));
}

/** The draft's deferred orders and the first other one that is late; null if there is none. */
function deferOneMore({ style, score, blueprint }: Draft): Set<string> | null {
  const late = new Set(score.lateOrders);
  const next = blueprint.queue.find(({ demand }) => late.has(demand.orderId) && !style.deferred.has(demand.orderId));
  return next ? new Set([...style.deferred, next.demand.orderId]) : null;
}
