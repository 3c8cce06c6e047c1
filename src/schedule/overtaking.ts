import type { Claim, StandingPlan } from './claims.js';
import { leastBy } from './collections.js';
import type { Farm, Lot, Plan } from './model.js';
import { spansOf } from './timeline.js';
import { WORTHWHILE_GAIN } from './units.js';

/** Each swap costs two slices, so a replan tries only this many. */
const MAX_SWAPS = 3;

/**
 * Work can become pressing when it is already on a waiting plate: its order is changed, or the print before it drags
 * on. That plate and a lesser one that would start sooner are then given up together.
 */
export function byOvertaking(farm: Farm, { pool, starts, waiting, before }: StandingPlan): Claim[] {
  const late = new Set(before.score.lateOrders);
  const held = pool.lanes.flatMap(({ waiting: span, machine }, lane) => {
    const lots = [...new Set(waiting[lane]?.lots)];
    const priority = Math.max(...lots.map(({ demand }) => demand.priority));
    const level = Math.max(...lots.map((lot) => lot.level));
    return span ? { lane, machine, span, lots, priority, level, due: Math.min(...lots.map(({ due }) => due)) } : [];
  });
  type Held = (typeof held)[number];
  const outranks = (lot: Lot, other: Held): boolean => lot.demand.priority > other.priority && lot.level > other.level;
  const isSavedBy = (lot: Lot, other: Held): boolean =>
    lot.demand.priority >= other.priority &&
    lot.due < other.due &&
    other.span.from + (other.machine.offers[lot.index]?.alone ?? Infinity) <= lot.due;
  const endOf = (plan: Plan, lots: readonly Lot[]): number =>
    plan.reduce((end, plates, lane) => {
      const place = plates.findLastIndex((plate) => plate.lots.some((lot) => lots.includes(lot)));
      return place < 0 ? end : Math.max(end, spansOf(farm, starts[lane], plates)[place].to);
    }, -Infinity);

  const lowest = Math.min(...held.map(({ priority }) => priority));
  const claims: Claim[] = [];
  const isFree = ({ lane }: Held): boolean => claims.every((claim) => claim.lane !== lane);
  for (const own of held.toSorted((a, b) => b.priority - a.priority || a.due - b.due)) {
    const missed = own.lots.filter((lot) => late.has(lot.demand.orderId) && own.span.to > lot.due);
    if (claims.length >= 2 * MAX_SWAPS || !isFree(own) || (own.priority === lowest && missed.length === 0)) continue;
    const higher = (other: Held): Lot[] =>
      own.lots.filter((lot) => outranks(lot, other) && other.machine.offers[lot.index]);
    const sooner = held.filter((other) => other.span.from + WORTHWHILE_GAIN < own.span.from && isFree(other));
    const lesser = sooner.filter((other) => higher(other).length > 0 || missed.some((lot) => isSavedBy(lot, other)));
    const other = leastBy(lesser, ({ span }) => span.from);
    if (!other) continue;
    const lots = higher(other);
    const upheld: Claim['upheld'] = ({ plan, score }) =>
      lots.length > 0
        ? endOf(plan, lots) + WORTHWHILE_GAIN <= endOf(before.plan, lots)
        : score.late < before.score.late && missed.some(({ demand }) => !score.lateOrders.includes(demand.orderId));
    claims.push(...[own, other].map(({ lane }) => ({ lane, urgent: false, upheld })));
  }
  return claims;
}
