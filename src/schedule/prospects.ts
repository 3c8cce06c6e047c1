import { groupBy, leastBy, sumOf } from './collections.js';
import { createDrafter } from './draft.js';
import { assess, machineOf, suits } from './fit.js';
import { lotsOf } from './lots.js';
import type { Farm, Lane, Lot, Machine } from './model.js';
import type { Quote } from './offers.js';
import { PLAIN } from './queue.js';
import { costOf } from './score.js';
import { firstPosition, readyAfter, spansOf } from './timeline.js';
import type { Demand, PrinterPlan, PrinterState } from './types.js';

/** What an order's copies that are in no plan would come to, were the way cleared for them now. */
export interface Prospect {
  /** Null if some can be printed on no printer of the farm. */
  finishAt: number | null;
  /** The least time by which a part would beat its date; negative if it would miss it. */
  spare: number;
  /** Of those that can be printed. */
  cost: number;
}

/** A printer with its planned plates, each with the most pressing work on it. */
interface Row {
  machine: Machine;
  plates: { lead: Lot; endAt: number; sliced: boolean }[];
}

/**
 * By order id. Each order is drafted by itself, by area, behind the planned plates that would stay ahead of it. The
 * plan is not touched.
 */
export function prospectsOf(
  farm: Farm,
  quote: Quote,
  byPart: ReadonlyMap<string, Lot>,
  printers: readonly { machine: Machine; plan: PrinterPlan }[],
  outside: readonly Demand[],
): Map<string, Prospect> {
  if (outside.length === 0) return new Map();
  const leadOf = (copies: readonly { partId: string }[]): Lot[] =>
    copies
      .flatMap(({ partId }) => byPart.get(partId) ?? [])
      .sort(byRank)
      .slice(0, 1);
  const rows = printers.map(({ machine, plan: { waiting, plates } }): Row => {
    const kept = waiting ? [{ ...waiting, copies: machine.state.waiting?.copies ?? [] }] : [];
    const leads = [...kept, ...plates].flatMap(({ copies, endAt }, place) =>
      leadOf(copies).map((lead) => ({ lead, endAt, sliced: place < kept.length })),
    );
    return { machine, plates: leads };
  });
  const orders = [...groupBy(outside, ({ orderId }) => orderId)];
  return new Map(orders.map(([id, demand]) => [id, prospectOf(farm, quote, rows, lotsOf({ ...farm.input, demand }))]));
}

/** The most pressing first. */
function byRank(a: Lot, b: Lot): number {
  return b.level - a.level || (a.due === b.due ? 0 : a.due - b.due) || a.demand.arrivedAt - b.demand.arrivedAt;
}

/** When the printer could begin on the lot. A sliced plate gives way only to a higher priority. */
function readyFor(farm: Farm, { machine, plates }: Row, lot: Lot): number {
  const ahead = plates.findLast(({ lead, sliced }) =>
    sliced ? lead.demand.priority >= lot.demand.priority : byRank(lead, lot) <= 0,
  );
  return ahead ? readyAfter(farm, machine, ahead.endAt) : firstPosition(farm, machine).readyAt;
}

function prospectOf(farm: Farm, quote: Quote, rows: readonly Row[], lots: Lot[]): Prospect {
  const [head] = lots.toSorted(byRank);
  const queue = rows
    .map((row) => ({ state: row.machine.state, readyAt: readyFor(farm, row, head) }))
    .sort((a, b) => a.readyAt - b.readyAt || a.state.hourlyCost - b.state.hourlyCost);
  const takers = lots.map((lot) => takersOf(farm, quote, queue, lot));
  const lanes = [...new Set(takers.flat())].map((turn): Lane => {
    const state = { ...turn.state, unavailable: null };
    const offers = lots.map((lot) => {
      const offer = takers[lot.index].includes(turn) ? assess(farm, quote, lot, turn.state) : undefined;
      return typeof offer === 'string' ? undefined : offer;
    });
    const machine = { ...machineOf(farm, quote, [], state), offers };
    return { machine, readyAt: turn.readyAt, grams: Infinity, waiting: null };
  });
  if (lanes.length === 0) return { finishAt: null, spare: Infinity, cost: 0 };

  const printable = lots.filter((lot) => takers[lot.index].length > 0);
  const pool = { lanes, lots: printable, counts: lots.map(({ demand }) => demand.copies) };
  const { plan } = createDrafter(farm, pool).draft(PLAIN);
  let [finishAt, spare, cost] = [farm.now, Infinity, 0];
  plan.forEach((plates, place) => {
    const { state } = lanes[place].machine;
    spansOf(farm, lanes[place], plates).forEach(({ to }, i) => {
      const { lots: copies, duration, grams } = plates[i];
      const loaded = { ...state.loaded, material: copies[0].demand.process.material };
      finishAt = Math.max(finishAt, to);
      spare = Math.min(spare, (leastBy(copies, ({ due }) => due)?.due ?? Infinity) - to);
      cost += costOf(farm.input, { ...state, loaded }, duration, grams);
    });
  });
  const placed = sumOf(plan.flat(), (plate) => plate.lots.length);
  return { finishAt: placed === sumOf(pool.counts, (count) => count) ? finishAt : null, spare, cost };
}

/** The printers that would take a lot: those loaded for it, or else the one that would be. At most one for each copy. */
function takersOf<Turn extends { state: PrinterState }>(farm: Farm, quote: Quote, queue: Turn[], lot: Lot): Turn[] {
  const isLoaded = ({ state }: Turn): boolean => suits(state.loaded, lot.demand);
  const isAvailable = ({ state }: Turn): boolean => state.unavailable === null;
  const first = (most: number, among: Turn[]): Turn[] => {
    const able: Turn[] = [];
    for (const turn of among) {
      if (able.length < most && typeof assess(farm, quote, lot, turn.state) !== 'string') able.push(turn);
    }
    return able;
  };
  const loaded = queue.filter(isLoaded);
  const choices: [most: number, among: Turn[]][] = [
    [lot.demand.copies, loaded.filter(isAvailable)],
    [lot.demand.copies, loaded],
    [1, queue.filter(isAvailable)],
    [1, queue],
  ];
  for (const [most, among] of choices) {
    const able = first(most, among);
    if (able.length > 0) return able;
  }
  return [];
}
