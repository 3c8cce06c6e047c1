import { shareOf } from '../common/budget.js';
import { construct } from './construct.js';
import { createDrafter, type Draft, type Drafter } from './draft.js';
import type { Farm, Plan, Pool } from './model.js';
import { PLAIN, type Style } from './queue.js';
import { isBetter, type Scored } from './score.js';

/** Horizons to try for each style while there is budget. */
const HORIZON_TRIES = 5;
/** The part of the budget for drafts. */
const DRAFT_SHARE = 0.2;

/** The best plan found for a pool within the budget. With no budget it is the first draft, nested. */
export function planBest(farm: Farm, pool: Pool): Plan {
  const drafter = createDrafter(farm, pool);
  const [first] = draftsOf(farm, drafter);
  const best: Scored = drafter.judge(construct(farm, pool, first.blueprint, true).plan);
  return best.plan;
}

function draftsOf(farm: Farm, drafter: Drafter): Draft[] {
  const budget = shareOf(farm.search.budget, DRAFT_SHARE);
  const drafts = [drafter.draft(PLAIN, budget.used() < 1 ? HORIZON_TRIES : 2)];
  const styles: Partial<Style>[] = [{ first: 'largest' }, { first: 'flattest' }, { scarceFirst: true }];
  for (const style of styles) if (budget.used() < 1) drafts.push(drafter.draft({ ...PLAIN, ...style }, HORIZON_TRIES));
  return drafts.sort((a, b) => Number(isBetter(b.score, a.score)) - Number(isBetter(a.score, b.score)));
}
