import type { OrderForecast } from '../../schedule/types.js';
import { type Context, found, record } from '../context.js';
import { endedJobsOnBeds, unsettledCopies } from '../jobs/queries.js';
import { countsOf, openOrders, partsOf } from '../orders/counts.js';
import type { OrderRecord } from '../records.js';
import type { Snapshot } from './snapshot.js';

/** Each open order's forecast. One whose batch window is open is not in the plan, and keeps the forecast that it had. */
export function forecastsOf(context: Context, snapshot: Snapshot, planned: readonly OrderForecast[]): OrderForecast[] {
  const isBatching = ({ orderId }: OrderForecast): boolean => snapshot.batching.has(Number(orderId));
  const fresh = withEndedPlates(context, planned)
    .filter((forecast) => !isBatching(forecast))
    .map((forecast) =>
      snapshot.unsized.has(forecast.orderId) ? { ...forecast, finishAt: null, provisionalAt: undefined } : forecast,
    );
  return [...fresh, ...(context.schedule?.orders.filter(isBatching) ?? [])];
}

/**
 * Adds what the scheduler does not see: plates that have ended and are still on their beds. After one that did not
 * finish, nobody knows what must be printed again until its copies are judged. Their cost is booked already.
 */
function withEndedPlates({ store, clock }: Context, planned: readonly OrderForecast[]): OrderForecast[] {
  const forecasts = new Map(planned.map((forecast) => [forecast.orderId, { ...forecast }]));
  for (const job of endedJobsOnBeds(store)) {
    const endAt = job.state === 'finished' ? job.endedAt : null;
    for (const partId of new Set(unsettledCopies(store, job.id).map((copy) => copy.partId))) {
      const part = found(store.parts, partId, 'part');
      const due = part.wishes.due ?? found(store.orders, part.orderId, 'order').wishes.due ?? Infinity;
      const orderId = String(part.orderId);
      const forecast = forecasts.get(orderId) ?? { orderId, finishAt: endAt, late: false, cost: 0 };
      forecast.finishAt = endAt === null || forecast.finishAt === null ? null : Math.max(forecast.finishAt, endAt);
      forecast.late ||= (endAt ?? clock.now()) > due;
      forecasts.set(orderId, forecast);
    }
  }
  return [...forecasts.values()];
}

/** Flags the open orders that will miss their dates, and tells of each once. */
export function flagLateOrders(context: Context, orders: readonly OrderForecast[]): void {
  const forecasts = new Map(orders.map((forecast) => [Number(forecast.orderId), forecast]));
  for (const order of openOrders(context.store)) {
    const late = order.state !== 'cancelled' && (forecasts.get(order.id)?.late || isOverdue(context, order));
    if (late === order.late) continue;
    context.store.orders.update(order.id, { late });
    if (late) record(context, 'order-late', `Order ${order.name} will be late.`, { orderId: order.id });
  }
}

/** Copies that have no forecast are late once their date has passed. */
function isOverdue({ store, clock }: Context, order: OrderRecord): boolean {
  return partsOf(store, order.id).some((part) => {
    if (clock.now() <= (part.wishes.due ?? order.wishes.due ?? Infinity)) return false;
    const { held, waiting } = countsOf(store, part, order);
    return held + waiting > 0;
  });
}
