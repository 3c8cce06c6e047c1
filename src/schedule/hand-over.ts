import { planBest } from './best.js';
import { type Farm, type Lane, type Lot, type Machine, type Plate, type Pool, withShare } from './model.js';
import { type Group, poolOf } from './pools.js';
import type { GroupPlan } from './review.js';
import { createJudge } from './score.js';
import { firstPosition, isReady, needsPerson, spanOf } from './timeline.js';
import { HOUR } from './units.js';

/** The machines, with those that the operators have passed over keeping only the work that no other can do. */
export function sidelinePassedOver(machines: readonly Machine[], totals: readonly number[]): Machine[] {
  const tended = machines.filter(({ state }) => !state.passedOver);
  const hasTaker = (lot: number): boolean =>
    tended.some(({ offers, state }) => {
      const offer = offers[lot];
      return offer !== undefined && offer.grams * totals[lot] <= (state.loaded.grams ?? Infinity);
    });
  return machines.map((machine) =>
    machine.state.passedOver
      ? { ...machine, offers: machine.offers.map((offer, lot) => (offer && !hasTaker(lot) ? offer : undefined)) }
      : machine,
  );
}

/**
 * A plan expects a bed to be cleared as soon as somebody is in, but nobody is bound to come. So a printer that could
 * start now, and would get nothing, takes a plate from one that waits for a person, unless that makes an order late.
 */
export function handOver(
  farm: Farm,
  group: Group,
  totals: readonly number[],
  waiting: ReadonlyMap<Machine, Plate>,
  { pool, plan: planned }: GroupPlan,
): GroupPlan {
  const plan = [...planned];
  const { lanes } = pool;
  const kept = new Map(
    [...waiting].filter(([machine]) => lanes.some((lane) => lane.machine === machine && lane.waiting)),
  );
  const rowOf = (place: number): Plate[] => [kept.get(lanes[place].machine) ?? [], plan[place]].flat();
  const levelOf = (place: number): number => Math.max(...rowOf(place)[0].lots.map(({ level }) => level));
  const holders = [...lanes.keys()].filter((place) => needsPerson(lanes[place].machine.state, farm.now));
  for (const [place, taker] of lanes.entries()) {
    if (!isReady(taker.machine.state, farm.now) || rowOf(place).length > 0) continue;
    for (const held of holders.filter((each) => rowOf(each).length > 0).sort((a, b) => levelOf(b) - levelOf(a))) {
      const { machine } = lanes[held];
      const shared = share(withShare(farm, 0), taker, { ...firstPosition(farm, machine), waiting: null }, rowOf(held));
      if (!shared) continue;
      [plan[place], plan[held]] = shared;
      kept.delete(machine);
      break;
    }
  }
  return { pool: poolOf(farm, group, totals, kept), plan };
}

/** One plate for the taker out of the holder's row, and the holder's row without it; null if that does no good. */
function share(farm: Farm, taker: Lane, holder: Lane, row: Plate[]): Plate[][] | null {
  const copies = row.flatMap(({ lots }) => lots);
  const counts = farm.input.demand.map(() => 0);
  for (const lot of copies) counts[lot.index]++;
  const poolFor = (lanes: Lane[], lots: Lot[]): Pool => ({ lanes, lots: [...new Set(lots)], counts: [...counts] });
  const judge = createJudge(farm, poolFor([taker, holder], copies), HOUR);
  const takeable = copies.filter((lot) => taker.machine.offers[lot.index]);
  const [[first]] = planBest(farm, poolFor([taker], takeable));
  if (!first || spanOf(farm, taker.readyAt, first.duration).from > farm.now) return null;
  for (const lot of first.lots) counts[lot.index]--;
  const shared = [[first], ...planBest(farm, poolFor([holder], copies))];
  const [before, after] = [judge([[], row]).score, judge(shared).score];
  return after.placed === before.placed && after.late <= before.late ? shared : null;
}
