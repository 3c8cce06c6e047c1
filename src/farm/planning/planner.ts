import { messageOf } from '../../common/errors.js';
import { priorityOf } from '../../prepare/demand.js';
import type { Schedule, ScheduleInput } from '../../schedule/types.js';
import type { Context } from '../context.js';
import { reposeParts } from '../orders/change-part.js';
import { partsOf } from '../orders/counts.js';
import { commitPlan } from './commit.js';
import type { Geometries } from './pool.js';
import { watchRounds } from './rounds.js';
import { takeSnapshot } from './snapshot.js';

/** Changes come in bursts, such as a job's end and its consequences. */
const SETTLE_MS = 50;
const RETRY_MS = 10_000;
/** At start-up, the first printer to answer should not be planned for as if it were the only one. */
const FIRST_REPORTS_MS = 5000;
/** A steady trickle of files keeps the batch window open for at most this many windows, or a minute. */
const LONGEST_BATCH = { windows: 10, ms: 60_000 };
/** An order with a raised priority waits no longer than this for company. */
const URGENT_WINDOW_MS = 500;
/** The plan that takes it in searches no longer than this, whatever the farm file allows. */
const URGENT_SEARCH_SECONDS = 1;
const BATCH_POLL_MS = 200;
/** After a plan that took long to prepare and commit, rest this many times as long, to keep the event loop free. */
const REST_FACTOR = 8;

export interface Planner {
  /** Asks for a new plan soon. */
  request(): void;
  /** Whether a plan is being made, or is wanted. */
  busy(): boolean;
  close(): Promise<void>;
}

/** Plans again whenever something changes, one plan at a time. `arriving` says whether more files are on their way. */
export function createPlanner(context: Context, hooks: { arriving(): boolean; planned(): void }): Planner {
  const { clock, arrivals } = context;
  const began = clock.steady();
  const rounds = watchRounds();
  let geometries: Geometries = new Map();
  let timer: NodeJS.Timeout | undefined;
  let graceTimer: NodeJS.Timeout | undefined;
  let running: Promise<void> | null = null;
  let wanted = false;
  let closed = false;
  let restUntil = 0;
  let urgentReleased = false;

  function isUrgent(orderId: number): boolean {
    // The transaction that stored it may have failed after its arrival was noted.
    const order = context.store.orders.get(orderId);
    return (
      order?.state === 'active' &&
      partsOf(context.store, orderId).some((part) => priorityOf(part.wishes, order.wishes) > 0)
    );
  }

  /** Ends the batch window of the orders that have waited enough, and says whether there were any. */
  function releaseBatch(): boolean {
    const now = clock.steady();
    const windowMs = context.config.scheduling.batchSeconds * 1000;
    const times = [...arrivals.values()];
    const quiet = now - Math.max(...times) >= windowMs && (windowMs === 0 || !hooks.arriving());
    const overdue = now - Math.min(...times) >= Math.max(LONGEST_BATCH.windows * windowMs, LONGEST_BATCH.ms);
    const released = [...arrivals].filter(
      ([id, at]) => quiet || overdue || (now - at >= URGENT_WINDOW_MS && isUrgent(id)),
    );
    for (const [id] of released) arrivals.delete(id);
    urgentReleased ||= released.some(([id]) => isUrgent(id));
    return released.length > 0;
  }

  /** Runs the scheduler, and cuts its search short if an urgent order arrives or the farm closes meanwhile. */
  async function search(input: ScheduleInput): Promise<Schedule> {
    const searchSeconds = Math.min(
      context.config.scheduling.searchSeconds,
      urgentReleased ? URGENT_SEARCH_SECONDS : Infinity,
    );
    urgentReleased = false;
    const hurry = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const watch = setInterval(() => {
      if (closed || [...arrivals.keys()].some(isUrgent)) Atomics.store(hurry, 0, 1);
    }, BATCH_POLL_MS);
    try {
      return await context.workshop.schedule({ input, searchSeconds, hurry });
    } finally {
      clearInterval(watch);
    }
  }

  async function plan(): Promise<void> {
    const from = clock.steady();
    const snapshot = takeSnapshot(context, new Set(arrivals.keys()), geometries);
    geometries = snapshot.geometries;
    clearTimeout(graceTimer);
    if (snapshot.graceEndsIn !== null) graceTimer = setTimeout(request, snapshot.graceEndsIn);
    const { input } = snapshot;
    rounds.mark(input, context.calendar);
    let ownMs = clock.steady() - from;
    const idle =
      [input.demand, input.held].every((list) => !list?.length) &&
      input.printers.every((printer) => !printer.waiting && !printer.running);
    const nothing = { printers: [], unplaced: [], filamentChanges: [], orders: [] };
    const schedule = idle ? nothing : await search(input);
    if (closed) return;
    const planned = clock.steady();
    commitPlan(context, snapshot, schedule);
    ownMs += clock.steady() - planned;
    restUntil = clock.steady() + REST_FACTOR * ownMs;
    hooks.planned();
    const tooBig = schedule.unplaced.filter(({ cause }) => cause === 'size');
    await reposeParts(context, new Set(tooBig.map(({ partId }) => Number(partId))));
  }

  function tick(): void {
    timer = undefined;
    const now = clock.steady();
    const released = arrivals.size > 0 && releaseBatch();
    wanted ||= released;
    const starting =
      now - began < FIRST_REPORTS_MS && [...context.stations.values()].some(({ sight }) => !sight.reported);
    if (!wanted || starting || (now < restUntil && !released)) {
      if (wanted || arrivals.size > 0) wake(BATCH_POLL_MS);
      return;
    }
    wanted = false;
    running = plan()
      .then(() => {
        context.troubles.delete('planning');
        return 0;
      })
      .catch((error) => {
        if (closed) return 0;
        context.troubles.set('planning', `Planning failed, and will be tried again: ${messageOf(error)}`);
        context.log.error({ err: error }, 'Planning failed');
        wanted = true;
        return RETRY_MS;
      })
      .then((delayMs) => {
        running = null;
        context.refreshed();
        if (wanted || arrivals.size > 0) wake(delayMs);
      });
  }

  function wake(delayMs: number): void {
    if (!closed && !running) timer ??= setTimeout(tick, delayMs);
  }

  function request(): void {
    wanted = true;
    wake(SETTLE_MS);
  }

  return {
    request,
    busy: () => wanted || running !== null || arrivals.size > 0,
    async close() {
      closed = true;
      clearTimeout(timer);
      clearTimeout(graceTimer);
      await running;
    },
  };
}
