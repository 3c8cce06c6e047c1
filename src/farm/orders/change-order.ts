import { ConflictError, InputError } from '../../common/errors.js';
import { type Context, found, record } from '../context.js';
import { settleDecided } from '../jobs/settle.js';
import { withdrawPart } from '../jobs/withdraw.js';
import type { OrderWishes } from '../ports/order-desk.js';
import type { OrderRecord } from '../records.js';
import { partsOf, reviewOrder } from './counts.js';

/** Null takes a wish back. */
export type Changes<Wishes> = { [Key in keyof Wishes]?: Wishes[Key] | null };

export function withChanges<Wishes extends object>(wishes: Wishes, changes: Changes<Wishes>): Wishes {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...wishes, ...Object.fromEntries(given) });
  return Object.fromEntries(merged.filter(([, value]) => value !== null)) as Wishes;
}

/** "quantity 3, colour none", for the history. */
export function describeChanges(changes: object): string {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const show = (key: string, value: unknown): string =>
    key === 'due' && typeof value === 'number' ? new Date(value).toISOString() : String(value ?? 'none');
  return given.map(([key, value]) => `${key} ${show(key, value)}`).join(', ');
}

export function liveOrder(context: Context, id: number): OrderRecord {
  const order = found(context.store.orders, id, 'order');
  if (order.state === 'cancelled') throw new ConflictError(`Order ${order.name} is cancelled.`);
  return order;
}

function withdrawOrder(context: Context, id: number, reason: string): void {
  for (const part of partsOf(context.store, id)) withdrawPart(context, part.id, reason);
}

/** Holds, releases (which also approves) or cancels an order. Prints that have started go on. */
export function setOrderState(
  context: Context,
  id: number,
  state: 'held' | 'active' | 'cancelled',
  actor: string,
): void {
  const { store } = context;
  if (found(store.orders, id, 'order').state === state) return;
  const order = liveOrder(context, id);
  if (order.closedAt !== null && state === 'cancelled') {
    throw new ConflictError(`Order ${order.name} has no copy left to cancel.`);
  }
  const verb = { held: 'Held', active: order.state === 'approval' ? 'Approved' : 'Released', cancelled: 'Cancelled' };
  store.transaction(() => {
    store.orders.update(id, { state });
    record(context, 'action', `${verb[state]} order ${order.name}.`, { actor, orderId: id });
    // Orders that are released one after another are planned together, as those that arrive so are.
    if (state === 'active') context.arrivals.set(id, context.clock.steady());
    else withdrawOrder(context, id, `order ${order.name} was ${state}`);
    if (state === 'cancelled') dropQuestions(context, id);
    reviewOrder(context, id);
  });
}

/** Copies of a cancelled order need no decision, and nor does a job that held no others. */
function dropQuestions(context: Context, orderId: number): void {
  const { store } = context;
  const ofOrder = 'partId IN (SELECT id FROM parts WHERE orderId = ?)';
  store.prepare(`UPDATE copies SET result = 'returned' WHERE result = 'held' AND ${ofOrder}`).run(orderId);
  const answered = store.jobs.select(
    `WHERE asks = 1 AND clearedAt IS NOT NULL
      AND NOT EXISTS (SELECT 1 FROM copies WHERE jobId = jobs.id AND result = 'held')`,
  );
  for (const job of answered) settleDecided(context, job, 'drop');
}

/** A new priority or date for the order replaces any that its parts had of their own. */
export function changeOrder(context: Context, id: number, changes: Changes<OrderWishes>, actor: string): void {
  const { store } = context;
  const order = liveOrder(context, id);
  const stranger = changes.printers?.find((printerId) => !context.stations.has(printerId));
  if (stranger !== undefined)
    throw new InputError(`There is no printer ${stranger || 'with an empty name'} in the farm file.`);
  const overridden = {
    priority: changes.priority === undefined ? undefined : null,
    due: changes.due === undefined ? undefined : null,
  };
  store.transaction(() => {
    store.orders.update(id, { wishes: withChanges(order.wishes, changes) });
    for (const part of partsOf(store, id))
      store.parts.update(part.id, { wishes: withChanges(part.wishes, overridden) });
    if (changes.printers !== undefined || changes.tags !== undefined) withdrawOrder(context, id, 'its order changed');
    record(context, 'action', `Changed order ${order.name}: ${describeChanges(changes)}.`, { actor, orderId: id });
  });
}
