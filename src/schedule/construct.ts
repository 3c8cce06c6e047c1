import { leastBy, sumOf } from './collections.js';
import { composePlate, type Outlook } from './compose.js';
import { assignLongestFirst } from './lpt.js';
import { type Farm, type Lot, needsLayout, type Plan, type Pool, type Position } from './model.js';
import { advance } from './timeline.js';
import { HOUR } from './units.js';

/** How a plan is to be built. */
export type Blueprint = Omit<Outlook, 'left' | 'printers'>;

/** A plan, and the print time for each printer that did not fit before the blueprint's horizon. */
export interface Construction {
  plan: Plan;
  overflow: number;
}

/** A horizon that lets nothing start moves out by this share of its distance. */
const HORIZON_GROWTH = 0.1;

/**
 * Plays the future through: whichever printer is ready first gets its next plate, until the horizon.
 * The horizon then moves out for what is left. Without `nest`, every plate is only filled by area.
 */
export function construct(farm: Farm, pool: Pool, blueprint: Blueprint, nest: boolean): Construction {
  const plan: Plan = pool.lanes.map(() => []);
  const positions: Position[] = [...pool.lanes];
  const left = [...pool.counts];
  const outlook: Outlook = { ...blueprint, left, printers: positions.length };
  const isLeft = (lot: Lot): boolean => left[lot.index] > 0;
  // Among printers that are ready together, the cheapest chooses first.
  const places = [...positions.keys()].sort(
    (a, b) => positions[a].machine.state.hourlyCost - positions[b].machine.state.hourlyCost,
  );

  function fillToHorizon(): number {
    const active = new Set(places);
    let made = 0;
    for (let place = nextOf(active); place !== undefined; place = nextOf(active)) {
      const layOut = nest && needsLayout(farm, pool.lanes[place], plan[place].length);
      const plate = composePlate(farm, positions[place], outlook, layOut);
      if (!plate) {
        active.delete(place);
        continue;
      }
      made++;
      plan[place].push(plate);
      positions[place] = advance(farm, positions[place], plate);
      for (const lot of plate.lots) left[lot.index]--;
      if (!plate.lots.every(isLeft)) outlook.queue = outlook.queue.filter(isLeft);
    }
    return made;
  }
  const nextOf = (active: Set<number>): number | undefined => leastBy(active, (place) => positions[place].readyAt);

  let overflow = 0;
  for (let made = fillToHorizon(); outlook.queue.length > 0; made = fillToHorizon()) {
    const { copies, finish } = assignLongestFirst(positions, outlook.queue, left, 'alone');
    if (finish === -Infinity || outlook.horizon === Infinity) break;
    const work = copies.map((lots, place) =>
      sumOf(lots, (lot) => positions[place].machine.offers[lot.index]?.share ?? 0),
    );
    overflow ||= sumOf(work, (time) => time) / positions.length;
    const step = made > 0 ? 0 : Math.max(HOUR, (outlook.horizon - farm.now) * HORIZON_GROWTH);
    outlook.horizon = Math.max(finish, outlook.horizon + step);
  }
  return { plan, overflow };
}
