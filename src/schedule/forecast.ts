import { remembered, sumOf } from './collections.js';
import type { Farm, Lot, Machine } from './model.js';
import type { Prospect } from './prospects.js';
import { costOf } from './score.js';
import type { CommittedPlate, OrderForecast, PrinterPlan } from './types.js';
import { DAY, SECOND } from './units.js';

/** The finish, lateness and cost of every order with copies that are running, waiting, planned, unplaced or held. */
export function forecastOrders(
  farm: Farm,
  byPart: ReadonlyMap<string, Lot>,
  printers: readonly { machine: Machine; plan: PrinterPlan }[],
  unplaced: readonly Lot[],
  prospects: ReadonlyMap<string, Prospect>,
): OrderForecast[] {
  const orders = new Map<string, OrderForecast>();
  const orderOf = (orderId: string): OrderForecast =>
    remembered(orders, orderId, () => ({ orderId, finishAt: farm.now, late: false, cost: 0 }));
  const dues = new Map([...byPart.values()].map(({ demand, due }) => [demand.orderId, due]));

  for (const { machine, plan } of printers) {
    const { state } = machine;
    /** A plate's time and filament are shared out by what each copy would take. */
    const count = (plate: CommittedPlate, endAt: number): void => {
      const lots = plate.copies.map(({ partId }) => byPart.get(partId));
      const offers = lots.flatMap((lot) => (lot && machine.offers[lot.index]) ?? []);
      const sharesOf = (key: 'share' | 'grams'): number[] => {
        const total = offers.length === lots.length ? sumOf(offers, (offer) => offer[key]) : 0;
        return lots.map((_, i) => (total > 0 ? offers[i][key] / total : 1 / lots.length));
      };
      const [times, weights] = [sharesOf('share'), sharesOf('grams')];
      plate.copies.forEach(({ orderId }, i) => {
        const order = orderOf(orderId);
        order.finishAt = Math.max(order.finishAt ?? endAt, endAt);
        order.late ||= endAt > (lots[i]?.due ?? dues.get(orderId) ?? Infinity);
        const duration = plate.seconds * state.timeRatio * SECOND;
        order.cost += costOf(farm.input, state, duration * times[i], plate.grams * weights[i]);
      });
    };
    if (state.running) count(state.running, Math.max(farm.now, state.freeAt));
    if (state.waiting && plan.waiting) count(state.waiting, plan.waiting.endAt);
    for (const { seconds, grams, copies, endAt } of plan.plates) {
      const known = copies.map(({ partId }) => ({ partId, orderId: byPart.get(partId)?.demand.orderId ?? '' }));
      count({ seconds, grams, copies: known }, endAt);
    }
  }
  for (const [orderId, { finishAt, spare, cost }] of prospects) {
    const order = orderOf(orderId);
    if (finishAt !== null) order.provisionalAt = Math.max(order.finishAt ?? finishAt, finishAt);
    order.finishAt = null;
    order.late ||= spare < 0;
    order.cost += cost;
  }
  // Nobody chose to keep unplaced work waiting, so it is flagged while there is still time to see to it.
  const notice = farm.calendar.nextStaffed(farm.now + DAY) - farm.now;
  for (const { demand, due } of unplaced) {
    const prospect = prospects.get(demand.orderId);
    orderOf(demand.orderId).late ||= due < Infinity && (!prospect?.finishAt || prospect.spare < notice);
  }
  return [...orders.values()];
}
