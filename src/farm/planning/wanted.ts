import type { Demand, PartGeometry } from '../../schedule/types.js';
import type { Context } from '../context.js';
import { endedJobsOnBeds, unsettledCopies } from '../jobs/queries.js';
import { countsOf, openOrders, partsOf } from '../orders/counts.js';
import { revisionOf, termsOf } from './pool.js';

/** What the open orders ask of the scheduler. */
export interface Wanted {
  demand: Demand[];
  /** Copies that wait for a person's word, those of plates that did not finish included. */
  held: Demand[];
  /** By part id. */
  revisions: Map<string, string>;
  /** The ids of the orders with copies whose size or printer is in question, so that nothing can be forecast. */
  unsized: Set<string>;
}

/** Orders in `batching` keep the plates that they have, and ask for nothing more. */
export function takeDemand(
  context: Context,
  batching: ReadonlySet<number>,
  geometryOf: (id: string) => PartGeometry,
): Wanted {
  const { store } = context;
  const wanted: Wanted = { demand: [], held: [], revisions: new Map(), unsized: new Set() };
  const unjudged = new Map<number, number>();
  for (const job of endedJobsOnBeds(store).filter(({ state }) => state !== 'finished')) {
    for (const { partId, result } of unsettledCopies(store, job.id)) {
      if (result === 'pending') unjudged.set(partId, (unjudged.get(partId) ?? 0) + 1);
    }
  }
  for (const order of openOrders(store)) {
    const asks = !batching.has(order.id);
    for (const part of partsOf(store, order.id)) {
      const counts = countsOf(store, part, order);
      const waiting = asks ? counts.waiting : 0;
      const held = asks && order.state !== 'cancelled' ? counts.held + (unjudged.get(part.id) ?? 0) : 0;
      if (waiting + held + counts.inProgress === 0) continue;
      const ids = { partId: String(part.id), orderId: String(order.id) };
      const terms = termsOf(context, part, order, geometryOf);
      const isUnsized = 'hold' in terms || part.hold?.by === 'model';
      if (isUnsized && waiting + held > 0) wanted.unsized.add(ids.orderId);
      if ('hold' in terms) continue;
      const entry = { ...terms, ...ids, arrivedAt: order.reopenedAt ?? order.createdAt };
      if (waiting + counts.inProgress > 0) wanted.demand.push({ ...entry, copies: waiting });
      if (held > 0 && !isUnsized) wanted.held.push({ ...entry, copies: held });
      wanted.revisions.set(ids.partId, revisionOf(part, order));
    }
  }
  return wanted;
}
