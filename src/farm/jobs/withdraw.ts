import type { Context } from '../context.js';
import type { JobRecord } from '../records.js';
import { isWaiting } from './queries.js';

/** Gives up a plate that was never started; its copies go back to the pool. A job past that point is left alone. */
export function withdraw(context: Context, jobId: number, reason: string): void {
  const { store } = context;
  const job = store.jobs.get(jobId);
  if (!job || !isWaiting(job)) return;
  store.transaction(() => {
    const revoke = job.hostFile !== null;
    store.jobs.update(jobId, { state: 'withdrawn', message: reason, endedAt: context.clock.now(), revoke });
    store.prepare("UPDATE copies SET result = 'returned' WHERE jobId = ?").run(jobId);
  });
  context.log.debug({ jobId, printerId: job.printerId }, `Plate withdrawn: ${reason}`);
  context.stations.get(job.printerId)?.poke();
  context.changed();
}

/** Gives up every waiting plate that holds a copy of the part. */
export function withdrawPart(context: Context, partId: number, reason: string): void {
  const jobs: JobRecord[] = context.store.jobs.select(
    `WHERE id IN (SELECT jobId FROM copies INDEXED BY unsettledCopies
      WHERE result IN ('pending', 'held') AND partId = ?)`,
    partId,
  );
  for (const job of jobs) withdraw(context, job.id, reason);
}
