import { messageOf } from '../../common/errors.js';
import type { Context } from '../context.js';
import { jobsToSlice } from '../jobs/queries.js';
import { sliceJob } from './slice-job.js';

/** After a failure that is no fault of the plate's, such as a full disk. */
const RETRY_MS = 15_000;

export interface SlicingQueue {
  /** Stops slices that are no longer wanted and begins those that are, the soonest to print first. */
  review(): void;
  close(): Promise<void>;
}

/** The queue is the jobs in state `slicing`, so a restart loses none. */
export function createSlicingQueue(context: Context): SlicingQueue {
  const active = new Map<number, { stop: AbortController; done: Promise<void> }>();
  let resting: NodeJS.Timeout | undefined;
  let closed = false;

  function begin(jobId: number): void {
    const stop = new AbortController();
    const done = sliceJob(context, jobId, stop.signal)
      .then(() => void context.troubles.delete('slicing'))
      .catch((error) => {
        if (stop.signal.aborted) return;
        context.troubles.set('slicing', `Slicing failed, and will be tried again: ${messageOf(error)}`);
        context.log.error({ err: error, jobId }, 'Slicing failed');
        resting ??= setTimeout(() => {
          resting = undefined;
          review();
        }, RETRY_MS);
      })
      .finally(() => {
        active.delete(jobId);
        context.refreshed();
        review();
      });
    active.set(jobId, { stop, done });
  }

  function review(): void {
    if (closed) return;
    const wanted = jobsToSlice(context.store);
    for (const [id, { stop }] of active) if (!wanted.some((job) => job.id === id)) stop.abort();
    const starts = new Map(context.schedule?.printers.map(({ id, waiting }) => [id, waiting?.startAt]));
    wanted.sort((a, b) => (starts.get(a.printerId) ?? 0) - (starts.get(b.printerId) ?? 0) || a.id - b.id);
    for (const { id } of resting ? [] : wanted) {
      if (active.size < context.workshop.slicingLanes() && !active.has(id)) begin(id);
    }
  }

  return {
    review,
    async close() {
      closed = true;
      clearTimeout(resting);
      for (const { stop } of active.values()) stop.abort();
      await Promise.all([...active.values()].map(({ done }) => done));
    },
  };
}
