import { sumOf } from './collections.js';
import type { Farm, Lot, Machine, Plan, Plate, Pool } from './model.js';
import { riskOf, spansOf } from './timeline.js';
import type { PrinterState, ScheduleInput } from './types.js';
import { HOUR, MINUTE, SECOND } from './units.js';

// Unplaced copies and late orders come strictly first. The other goals are weighed in time, each far below the last,
// so that a gain smaller than the error of an estimate cannot outweigh the next goal.

/** The mean finish of higher-ranking orders, and the mean lateness, against the finish of everything. */
const RANK_WEIGHT = 4;
/** A visit is worth this much printer time, but no more than a share of the whole plan's length. */
const VISIT_TIME = HOUR;
const VISIT_SHARE = 0.025;
/** Halving the cost is worth half this share of the plan's length. */
export const COST_SHARE = 0.02;
/** The mean finish of all orders, which keeps an order's parts together and old work ahead, is worth part of a visit. */
const ORDER_WEIGHT = 0.5;
/** Printers that finish nearly last count too, so that several of them can be improved one at a time. */
const NEARLY_LAST_WEIGHT = 0.2;
/** The power by which a printer's finish counts as it nears the last. */
export const FINISH_POWER = 8;

/** How good a plan is. */
export interface Score {
  placed: number;
  /** Late orders, each counted by its priority. */
  late: number;
  lateOrders: string[];
  /** When the last planned plate ends. */
  finish: number;
  /** The other goals together; lower is better. */
  value: number;
}

/** A plan with its score. */
export interface Scored {
  plan: Plan;
  score: Score;
}

/** Whether the first score is really better than the second. */
export function isBetter(a: Score, b: Score): boolean {
  if (a.placed !== b.placed) return a.placed > b.placed;
  return a.late !== b.late ? a.late < b.late : a.value < b.value - SECOND;
}

/** The cost of a printer's time, in milliseconds, and of filament. */
export function costOf(input: ScheduleInput, printer: PrinterState, duration: number, grams: number): number {
  const price = input.prices[printer.loaded.material.toUpperCase()] ?? 0;
  return (duration / HOUR) * printer.hourlyCost + (grams / 1000) * price;
}

/** Scores a plan. */
export type Judge = (plan: Plan) => Scored;

/** Scores the plans of one pool. `length` is roughly how long they take, and sets what a visit is worth. */
export function createJudge(farm: Farm, pool: Pool, length: number): Judge {
  const { lanes } = pool;
  const wanted = pool.lots.filter((lot) => pool.counts[lot.index] > 0);
  const lowestLevel = wanted.reduce((least, lot) => Math.min(least, lot.level), Infinity);
  const lowestPriority = wanted.reduce((least, lot) => Math.min(least, lot.demand.priority), Infinity);
  const visit = Math.min(VISIT_TIME / lanes.length, VISIT_SHARE * Math.max(length, MINUTE));
  const plateCost = ({ state }: Machine, plate: Plate): number =>
    costOf(farm.input, state, plate.duration, plate.grams);
  let usualCost = 0;

  return (plan) => {
    const ends = new Map<Lot, number>();
    const finishes: number[] = [];
    let [placed, visits, cost, risk] = [0, 0, 0, 0];
    plan.forEach((plates, place) => {
      const { machine } = lanes[place];
      spansOf(farm, lanes[place], plates).forEach((span, i) => {
        for (const lot of plates[i].lots) ends.set(lot, Math.max(ends.get(lot) ?? 0, span.to));
        placed += plates[i].lots.length;
        cost += plateCost(machine, plates[i]);
        // A plate that ejects itself needs no visit, but it still needs a slice and a warm-up.
        visits += machine.state.ejectSeconds === null ? 1 : 0.1;
        if (i < plates.length - 1) risk += riskOf(farm, machine, span);
        else finishes.push(span.to - farm.now);
      });
    });
    farm.search.budget.spend(placed / 10 + lanes.length);
    usualCost ||= cost;

    const orders = ordersOf(ends);
    const lateOnes = orders.filter((order) => order.lateBy > 0);
    const ranking = orders.filter((order) => order.level > lowestLevel);
    const last = Math.max(0, ...finishes);
    const nearlyLast = (sumOf(finishes, (time) => time ** FINISH_POWER) / lanes.length) ** (1 / FINISH_POWER);
    const value =
      RANK_WEIGHT * meanOf(ranking, (order) => order.end - farm.now) +
      (RANK_WEIGHT * sumOf(lateOnes, (order) => order.lateBy)) / Math.max(1, orders.length) +
      last +
      NEARLY_LAST_WEIGHT * nearlyLast +
      risk / lanes.length +
      visit * visits +
      (usualCost > 0 ? (COST_SHARE * length * cost) / usualCost : 0) +
      (ORDER_WEIGHT * visit * meanOf(orders, (order) => order.end - farm.now)) / Math.max(1, last);
    const late = sumOf(lateOnes, (order) => 1 + order.priority - lowestPriority);
    const lateOrders = lateOnes.map((order) => order.id);
    return { plan, score: { placed, late, lateOrders, finish: farm.now + last, value } };
  };
}

interface OrderOutcome {
  id: string;
  end: number;
  lateBy: number;
  level: number;
  priority: number;
}

function ordersOf(ends: ReadonlyMap<Lot, number>): OrderOutcome[] {
  const orders = new Map<string, OrderOutcome>();
  for (const [{ demand, due, level }, end] of ends) {
    const known = orders.get(demand.orderId);
    orders.set(demand.orderId, {
      id: demand.orderId,
      end: Math.max(known?.end ?? end, end),
      lateBy: Math.max(known?.lateBy ?? 0, end - due),
      level: Math.max(known?.level ?? level, level),
      priority: Math.max(known?.priority ?? demand.priority, demand.priority),
    });
  }
  return [...orders.values()];
}

function meanOf<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return sumOf(items, value) / Math.max(1, items.length);
}
