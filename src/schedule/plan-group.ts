import { planBest } from './best.js';
import { handOver } from './hand-over.js';
import { type Farm, type Machine, type Plate, withShare } from './model.js';
import { planByPaper } from './paper.js';
import { type Group, poolOf } from './pools.js';
import { docketOf, type GroupPlan, review } from './review.js';

/** How often a new plan is reviewed as if its first plates had been committed, and the budget kept back for that. */
const MAX_REHEARSALS = 2;
const REHEARSAL_SHARE = 0.2;

/** Plans one group. A waiting plate has cost a slice, so it stays unless a review shows a gain without it. */
export function planGroup(
  farm: Farm,
  group: Group,
  totals: readonly number[],
  waiting: ReadonlyMap<Machine, Plate>,
): GroupPlan {
  if (farm.input.strategy === 'paper') {
    const pool = poolOf(farm, group, totals, waiting);
    return { pool, plan: planByPaper(farm, pool) };
  }
  const live = farm.input.layouts === 'next';
  const search = live ? withShare(farm, 1 - REHEARSAL_SHARE) : farm;
  const docket = docketOf(search, group, totals, waiting);
  let result = review(search, docket) ?? { pool: docket.pool, plan: planBest(search, docket.pool, docket.drafter) };

  // The next replan must not give up what this one commits, so it is tried now, while giving up costs nothing.
  for (let count = 0; live && count < MAX_REHEARSALS; count++) {
    const { pool, plan } = result;
    const fresh = pool.lanes.map((lane, place) => (lane.waiting ? undefined : plan[place].at(0)));
    if (!fresh.some(Boolean)) break;
    const committed = new Map<Machine, Plate>();
    pool.lanes.forEach((lane, place) => {
      const plate = lane.waiting ? waiting.get(lane.machine) : fresh[place];
      if (plate) committed.set(lane.machine, plate);
    });
    const next = review(farm, docketOf(farm, group, totals, committed));
    if (!next) break;
    const stays = (place: number): boolean => next.pool.lanes[place].waiting !== null;
    const kept = [...committed].filter(([machine]) => {
      const place = group.machines.indexOf(machine);
      return stays(place) && !fresh[place];
    });
    result = {
      pool: poolOf(farm, group, totals, new Map(kept)),
      plan: next.plan.map((plates, place) => (stays(place) && fresh[place] ? [fresh[place], ...plates] : plates)),
    };
  }
  return live ? handOver(farm, group, totals, waiting, result) : result;
}
