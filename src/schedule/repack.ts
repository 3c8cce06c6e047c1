import { type Budget, shareOf, stepBudget } from '../common/budget.js';
import { packingArea } from '../nest/bed.js';
import { groupBy, sumOf } from './collections.js';
import type { Farm, Lane, Lot, Machine, Plate, Pool } from './model.js';
import { isShortEnough, makePlate, shapesOf } from './plate.js';
import { isBetter, type Judge, type Scored } from './score.js';
import { spansOf } from './timeline.js';
import { SECOND } from './units.js';

/** Copies' times change a little with their plate-mates, so the nester is given slightly less than the cap. */
const TIME_ROOM = 0.995;
/** Few copies have few layouts. A batch smaller than this gets less of the budget, but at least these steps. */
const FULL_SEARCH_COPIES = 20;
const FEWEST_STEPS = 400_000;

/** The plates of one process on one lane. */
export interface Batch {
  lane: number;
  plates: Plate[];
}

/** The batches that might do with fewer plates, on lanes where it does not matter when a plate ends. */
export function batchesOf(farm: Farm, pool: Pool, { plan }: Scored): Batch[] {
  if (farm.input.layouts !== 'all') return [];
  return plan.flatMap((all, lane) => {
    if (!ignoresHours(farm, pool.lanes[lane], all)) return [];
    return [...groupBy(all, ({ lots }) => lots[0].kind).values()]
      .filter((plates) => !plates[0].lots[0].solo && plates.length > fewestPossible(pool.lanes[lane].machine, plates))
      .map((plates) => ({ lane, plates }));
  });
}

/** Hands each batch to the nester's own search, and keeps the result if it has fewer plates and scores better. */
export function repack(farm: Farm, pool: Pool, start: Scored, judge: Judge): Scored {
  const batches = batchesOf(farm, pool, start);
  return batches.reduce((best, { lane, plates }, done) => {
    const { machine, grams } = pool.lanes[lane];
    const lots = plates.flatMap((plate) => plate.lots);
    const loads = plates.flatMap(({ copySeconds }) =>
      copySeconds.map((time) => time * machine.state.timeRatio * SECOND),
    );
    const max = loads.reduce((most, load) => Math.max(most, load), machine.longest * TIME_ROOM);
    const limit = sumOf(loads, (load) => load) > max ? { loads, max } : undefined;
    const budget = budgetFor(lots.length, shareOf(farm.search.budget, 1 / (batches.length - done)));
    const search = { ...farm.search, budget };
    const packed = farm.nester.packAll(shapesOf(machine, lots), machine.state.bed, search, limit).map((layout) =>
      makePlate(
        machine,
        layout.map(({ index }) => lots[index]),
        layout.map(({ placement }) => placement),
      ),
    );
    if (packed.length >= plates.length || !packed.every((plate) => isShortEnough(machine, plate))) return best;
    const row = [...best.plan[lane].filter((plate) => !plates.includes(plate)), ...packed].sort(byUrgency);
    if (sumOf(row, (plate) => plate.grams) > grams) return best;
    const next = judge(best.plan.with(lane, row));
    return isBetter(next.score, best.score) ? next : best;
  }, start);
}

function budgetFor(copies: number, whole: Budget): Budget {
  if (copies >= FULL_SEARCH_COPIES) return whole;
  const [share, least] = [shareOf(whole, (copies / FULL_SEARCH_COPIES) ** 2), stepBudget(FEWEST_STEPS)];
  return {
    spend: (steps) => {
      whole.spend(steps);
      least.spend(steps);
    },
    used: () => Math.max(whole.used(), Math.min(share.used(), least.used())),
  };
}

function ignoresHours(farm: Farm, lane: Lane, plates: readonly Plate[]): boolean {
  if (lane.machine.state.ejectSeconds !== null && !farm.attendedOnly) return true;
  const last = spansOf(farm, lane, plates).at(-1);
  return last !== undefined && farm.calendar.staffedUntil(lane.readyAt) >= last.from;
}

function fewestPossible(machine: Machine, plates: readonly Plate[]): number {
  const area = sumOf(plates, ({ lots }) => sumOf(shapesOf(machine, lots), ({ outline }) => outline.area));
  const time = sumOf(plates, ({ duration }) => duration);
  return Math.ceil(Math.max(area / packingArea(machine.state.bed), time / machine.longest));
}

function byUrgency(a: Plate, b: Plate): number {
  const keys: ((lot: Lot) => number)[] = [(lot) => -lot.level, (lot) => lot.due, (lot) => lot.demand.arrivedAt];
  for (const key of keys) {
    const [own, other] = [a, b].map(({ lots }) => Math.min(...lots.map(key)));
    if (own !== other) return own - other;
  }
  return 0;
}
