import { type Context, found } from '../context.js';
import { blamePart, blamePrinter } from '../holds.js';
import { reviewOrder } from '../orders/counts.js';
import type { CopyRecord, CopyResult, JobRecord } from '../records.js';
import { charge } from './endings.js';
import { unsettledCopies } from './queries.js';

/** The operator's word on single copies, by their positions on the plate. */
export interface Verdict {
  reject?: number[];
  keep?: number[];
}

/** What becomes of the copies of a job that was cancelled, or whose outcome is unknown. */
export type Decision = 'accept' | 'reprint' | 'drop';

/**
 * Settles a job whose bed is being cleared. Copies that the verdict does not name are good if it finished, rejected if
 * it failed, and otherwise held for a decision. Call it inside a transaction.
 */
export function settleCleared(context: Context, job: JobRecord, verdict: Verdict): void {
  const usual: CopyResult = job.state === 'finished' ? 'good' : job.state === 'failed' ? 'rejected' : 'held';
  settle(context, job, verdict, usual);
  context.store.jobs.update(job.id, { clearedAt: context.clock.now() });
}

/** Answers a job's question. Call it inside a transaction. */
export function settleDecided(context: Context, job: JobRecord, decision: Decision, verdict: Verdict = {}): void {
  settle(context, job, verdict, ({ accept: 'good', reprint: 'returned', drop: 'dropped' } as const)[decision]);
}

function settle(context: Context, job: JobRecord, verdict: Verdict, usual: CopyResult): void {
  const { store } = context;
  const settled = unsettledCopies(store, job.id).map((copy): CopyRecord => {
    const { position } = copy;
    const named = verdict.keep?.includes(position) ? 'good' : verdict.reject?.includes(position) ? 'rejected' : null;
    return { ...copy, result: named ?? usual };
  });
  const orders = new Set<number>();
  for (const copy of settled) {
    const part = found(store.parts, copy.partId, 'part');
    // Nobody needs to be asked about a copy that is no longer wanted.
    if (copy.result === 'held' && store.orders.get(part.orderId)?.state === 'cancelled') copy.result = 'returned';
    store.copies.update(copy.id, { result: copy.result });
    if (copy.result === 'good') store.parts.update(part.id, { done: part.done + 1, failures: 0 });
    if (copy.result === 'dropped') store.parts.update(part.id, { dropped: part.dropped + 1 });
    orders.add(part.orderId);
  }
  countFailures(context, job, settled);
  const asks = settled.some(({ result }) => result === 'held');
  store.jobs.update(job.id, { asks });
  if (job.state === 'unknown') closeUnknown(context, job, asks, settled);
  for (const orderId of orders) reviewOrder(context, orderId);
  context.changed();
}

function countFailures(context: Context, job: JobRecord, settled: CopyRecord[]): void {
  const partsWith = (wanted: CopyResult): Set<number> =>
    new Set(settled.filter(({ result }) => result === wanted).map(({ partId }) => partId));
  const [good, rejected] = [partsWith('good'), partsWith('rejected')];
  for (const partId of rejected) if (!good.has(partId)) blamePart(context, partId);
  if (job.state !== 'finished') return;
  if (good.size > 0) context.store.printers.update(job.printerId, { failures: 0 });
  else if (rejected.size > 0) blamePrinter(context, job.printerId, 'Every copy on the plate was rejected.');
}

function closeUnknown(context: Context, job: JobRecord, asks: boolean, settled: CopyRecord[]): void {
  const { jobs } = context.store;
  charge(context, job);
  jobs.update(job.id, { revoke: job.hostFile !== null, endedAt: job.endedAt ?? context.clock.now() });
  if (asks) return;
  const state = settled.some(({ result }) => result === 'good') ? 'finished' : 'cancelled';
  jobs.update(job.id, { state, message: 'The host could not tell how it ended, so an operator decided.' });
}
