import { shareOf } from '../common/budget.js';
import { type Draft, deal, largestFirst, type Task, without } from './deal.js';
import { type Exchange, worthOf } from './exchange.js';
import { areaOf, copiesOf, fillPlates, type Lot, loadOf, type Plate } from './lots.js';
import { apply, emptyPool, topUpAll } from './pool.js';
import { cutToBed, squeeze } from './squeeze.js';
import type { Search } from './types.js';

/** With more different hands than this, squeezing them all costs more than exchanging. */
const MOST_HANDS = 4;
/** Shares of the budget: for the first exchanges, and of the rest for squeezing. */
const FIRST_SHARE = 0.1;
const SQUEEZE_SHARE = 0.9;
/** The share of the plates above the lower bound that it tries to save in one go. */
const STRIDE = 0.2;

/** No packing has fewer plates: by area, by load, and by copies that take more than half a plate. */
export function fewestPlates(task: Task): number {
  const copies = copiesOf(task.lots);
  const byLoad = copies.reduce((sum, { load }) => sum + (load > 0 ? Math.min(1, load / task.maxLoad) : 0), 0);
  const halves = (share: (lot: Lot) => number): number => copies.filter((lot) => share(lot) > 0.5).length;
  return Math.max(
    Math.ceil(Math.max(areaOf(copies) / task.capacity, byLoad) - 1e-9),
    halves(({ kind }) => kind.area / task.capacity),
    halves(({ load }) => load / task.maxLoad),
  );
}

/** Takes plates away for as long as the budget lasts and their copies find room on the others. */
export function reducePlates(task: Task, start: Plate[], search: Search): Plate[] {
  const fewest = Math.max(1, fewestPlates(task));
  let best = start;
  while (best.length > fewest && search.budget.used() < 1) {
    const count = best.length - Math.ceil(STRIDE * (best.length - fewest));
    const { plates, pool } = packInto(task, best, count, search);
    const whole = [
      ...plates.filter(({ lots }) => lots.length > 0),
      ...fillPlates(task.stage, largestFirst(pool), task.maxLoad),
    ];
    if (whole.length >= best.length) break;
    best = whole;
  }
  return best;
}

/** Gets as much as it can on `count` plates, starting from the fullest of `known` and from a fresh deal. */
function packInto(task: Task, known: readonly Plate[], count: number, search: Search): Draft {
  const part = (share: number): Search => ({ ...search, budget: shareOf(search.budget, share) });
  const better = (a: Draft, b: Draft): Draft => (worthOf(task, b.pool) < worthOf(task, a.pool) ? b : a);
  const fullest = known.toSorted((a, b) => worthOf(task, b.lots) - worthOf(task, a.lots));
  const kept = { plates: fullest.slice(0, count), pool: fullest.slice(count).flatMap(({ lots }) => lots) };
  topUpAll(task, kept, search);
  if (kept.pool.length === 0 || search.budget.used() >= 1) return kept;

  const { leftOver, ...dealt } = deal(task, count);
  if (leftOver.size > MOST_HANDS) {
    topUpAll(task, dealt, search);
    return emptyPool(task, better(kept, dealt), search);
  }
  const exchanged = dealt.pool.length > 0 ? emptyPool(task, kept, part(FIRST_SHARE)) : dealt;
  if (exchanged.pool.length === 0) return exchanged;
  const squeezing = part(SQUEEZE_SHARE);
  for (const [i, [plate, rest]] of [...leftOver].entries()) {
    const budget = shareOf(squeezing.budget, 1 / (leftOver.size - i));
    apply(dealt, plate, squeezeIn(task, plate, rest, { ...search, budget }));
  }
  topUpAll(task, dealt, search);
  return emptyPool(task, better(exchanged, dealt), search);
}

/** Squeezes `rest` on to the plate too. If that falls short, the smallest copies that are in the way come off. */
export function squeezeIn(task: Task, plate: Plate, rest: Lot[], search: Search): Exchange {
  const { floor } = task.stage;
  const unchanged = { plate, taken: [], given: [] };
  const all = [...plate.lots, ...rest];
  if (search.budget.used() >= 1 || loadOf(all) > task.maxLoad || areaOf(all) > task.capacity) return unchanged;
  const newcomers = rest.map(({ kind }) => kind);
  const result = squeeze(floor, { laid: plate.pieces, newcomers }, { ...search, budget: shareOf(search.budget, 0.95) });
  if (result === null) return unchanged;
  const kept = cutToBed(floor, result, search);
  const lots = all.filter((_, index) => kept[index] !== null);
  if (worthOf(task, lots) <= worthOf(task, plate.lots)) return unchanged;
  const pieces = kept.filter((piece) => piece !== null);
  return { plate: { pieces, lots }, taken: without(lots, plate.lots), given: without(plate.lots, lots) };
}
