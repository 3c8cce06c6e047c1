import { type Budget, shareOf, stepBudget } from '../common/budget.js';
import type { Placement } from '../nest/types.js';
import { groupBy } from './collections.js';
import { exchange } from './exchange.js';
import { type Farm, type Lot, type Machine, needsLayout, type Plan, type Plate, type Pool } from './model.js';
import { isShortEnough, makePlate, roomOf, shapesOf } from './plate.js';
import { isBetter, type Judge, type Scored } from './score.js';
import { drawRound, type Round, type Seat } from './slots.js';

/** The search ends after this many rounds in a row without a gain. */
const PATIENCE = 60;
/** One plate's nesting may take this many steps, and this share of what is left of the budget. */
const NEST_STEPS = 300_000;
const NEST_SHARE = 0.2;
/** After nesting fails, the machine's plates are kept to this share of the room that failed. */
const BACK_OFF = 0.97;

/**
 * Improves assignment and nesting together at the end of a plan: printers trade the copies of their last plates, a
 * plate is dropped or added, and a trade that scores better is kept if the nester can lay it out.
 */
export function rebalance(farm: Farm, pool: Pool, start: Scored, judge: Judge): Scored {
  const crowded = new Map<Machine, number>();
  let best = start;
  for (let fruitless = 0; fruitless < PATIENCE && farm.search.budget.used() < 1; fruitless++) {
    const round = drawRound(farm, pool, best.plan, crowded);
    if (!round) break;
    const plan = trade(farm, best.plan, round);
    if (!plan || !isBetter(judge(plan).score, best.score)) continue;
    const changed = round.seats
      .filter(({ lane, place, before }) => plan[lane][place] && plan[lane][place] !== before)
      .filter(({ lane, place }) => needsLayout(farm, pool.lanes[lane], place))
      .map((seat) => ({ seat, room: roomOf(seat.position.machine, plan[seat.lane][seat.place].lots) }))
      .sort((a, b) => b.room - a.room);
    const laidOut = changed.every(({ seat, room }) => {
      const plate = layOut(farm, seat, plan[seat.lane][seat.place]);
      if (plate) plan[seat.lane][seat.place] = plate;
      else crowded.set(seat.position.machine, room * BACK_OFF);
      return plate !== null;
    });
    if (laidOut) [best, fruitless] = [judge(plan), 0];
  }
  return best;
}

/** The plan after a round, its changed plates not yet laid out; null if a limit is broken. */
function trade(farm: Farm, before: Plan, { seats, dropped }: Round): Plan | null {
  const shares = exchange(farm, seats, dropped?.lots ?? []);
  if (!shares) return null;
  const plan = [...before];
  if (dropped) plan[dropped.lane] = plan[dropped.lane].slice(0, -1);
  for (const [i, seat] of seats.entries()) {
    const { machine, grams } = seat.position;
    const lots = shares[i];
    if (seat.before && keyOf(lots) === keyOf(seat.lots)) continue;
    plan[seat.lane] = plan[seat.lane].slice(0, seat.place);
    if (lots.length === 0) continue;
    const plate = makePlate(machine, lots, null);
    if (!isShortEnough(machine, plate) || plate.grams > grams) return null;
    plan[seat.lane].push(plate);
  }
  return plan;
}

function keyOf(lots: readonly Lot[]): string {
  return String(lots.map(({ index }) => index).sort((a, b) => a - b));
}

function layOut(farm: Farm, { position: { machine }, before }: Seat, plate: Plate): Plate | null {
  const shapes = shapesOf(machine, plate.lots);
  if (shapes.length === 0) return plate;
  const search = { ...farm.search, budget: nestBudget(farm.search.budget) };
  const placements = farm.nester.packOne(shapes, machine.state.bed, search) ?? inherited(plate, before);
  return placements && { ...plate, placements };
}

/** A plate that has only lost copies can keep its layout. */
function inherited(plate: Plate, before: Plate | undefined): Placement[] | null {
  if (!before?.placements) return null;
  const { placements } = before;
  const places = groupBy(before.lots.keys(), (i) => before.lots[i]);
  const kept = plate.lots.flatMap((lot) => placements[places.get(lot)?.shift() ?? -1] ?? []);
  return kept.length === plate.lots.length ? kept : null;
}

function nestBudget(whole: Budget): Budget {
  const budgets = [shareOf(whole, NEST_SHARE), stepBudget(NEST_STEPS)];
  return {
    spend: (steps) => {
      for (const budget of budgets) budget.spend(steps);
    },
    used: () => Math.max(...budgets.map((budget) => budget.used())),
  };
}
