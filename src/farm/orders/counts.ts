import type { Store } from '../../store/store.js';
import { type Context, found, record } from '../context.js';
import type { OrderRecord, PartRecord } from '../records.js';

/** They add up to the quantity ordered. */
export interface Counts {
  done: number;
  inProgress: number;
  waiting: number;
  held: number;
  cancelled: number;
}

type OnJobs = { pending: number; held: number };

/** Copies of a part that are on jobs and not yet settled. */
export function copiesOnJobs(store: Store, { id, orderId }: PartRecord): OnJobs {
  const sql = `SELECT total(result = 'pending') AS pending, total(result = 'held') AS held
    FROM copies INDEXED BY unsettledCopies WHERE result IN ('pending', 'held') AND partId = ?`;
  return store.memo('order', orderId, `on jobs ${id}`, () => store.prepare(sql).get(id) as OnJobs);
}

export function countsOf(store: Store, part: PartRecord, order: OrderRecord): Counts {
  const { pending, held } = copiesOnJobs(store, part);
  const counts = { done: part.done, inProgress: pending, waiting: 0, held, cancelled: part.dropped };
  const rest = part.quantity - part.done - part.dropped - pending - held;
  if (order.state === 'cancelled') counts.cancelled += rest;
  else if (order.state !== 'active' || part.hold) counts.held += rest;
  else counts.waiting = rest;
  return counts;
}

export function isOpen(store: Store, orderId: number): boolean {
  return store.memo('order', orderId, 'open', () => store.orders.get(orderId)?.closedAt === null);
}

export function partsOf(store: Store, orderId: number): readonly PartRecord[] {
  const read = (): PartRecord[] => store.parts.select('WHERE orderId = ? ORDER BY id', orderId);
  // Parts are large, and only those of open orders are read again and again.
  return isOpen(store, orderId) ? store.memo('order', orderId, 'parts', read) : read();
}

export function openOrders(store: Store): OrderRecord[] {
  return store.orders.select('WHERE closedAt IS NULL ORDER BY id');
}

/** Closes an order that has no copy left to print or settle, and opens it again if it has. */
export function reviewOrder(context: Context, orderId: number): void {
  const { store } = context;
  const order = found(store.orders, orderId, 'order');
  const counts = partsOf(store, orderId).map((part) => countsOf(store, part, order));
  const open = counts.some(({ inProgress, waiting, held }) => inProgress + waiting + held > 0);
  if (open === (order.closedAt === null)) return;
  const now = context.clock.now();
  store.orders.update(orderId, open ? { closedAt: null, reopenedAt: now } : { closedAt: now });
  const printed = counts.some(({ done }) => done > 0);
  if (!open && printed && order.state !== 'cancelled') {
    record(context, 'order-done', `Order ${order.name} is done.`, { orderId });
  }
}
