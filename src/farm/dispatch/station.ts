import { messageOf } from '../../common/errors.js';
import type { PrinterConfig } from '../../config/schema.js';
import type { Context } from '../context.js';
import type { HostStatus, PrinterHost } from '../ports/printer-host.js';
import { followJobs } from './follow.js';
import { revokeFiles } from './host-files.js';
import { createSight, observe, type Sight } from './observe.js';
import { watchForStuck } from './stalls.js';
import { startNext } from './start.js';
import { uploadNext } from './upload.js';

/** After a step fails. Doubles each time, up to the maximum. */
const RETRY_MS = { first: 1000, max: 60_000 };

/** One printer of the farm file: its host, what was last seen of it, and the loop that moves its jobs along. */
export interface Station {
  printer: PrinterConfig;
  /** Null if the farm file gives none. */
  host: PrinterHost | null;
  sight: Sight;
  /** What keeps it from working, such as why the last attempt at a step failed. */
  troubles: Map<string, string>;
  /** Has the loop look at the printer soon, or after a delay. Safe inside a transaction. */
  poke(delayMs?: number): void;
  /** Runs `work` when nothing else is acting on this printer. */
  exclusively<Result>(work: () => Promise<Result>): Promise<Result>;
  closed: boolean;
  close(): Promise<void>;
}

export function openStation(context: Context, printer: PrinterConfig, host: PrinterHost | null): Station {
  let queue: Promise<unknown> = Promise.resolve();
  let uploading: Promise<void> | null = null;
  let queued = false;
  let alarm: { at: number; timer: NodeJS.Timeout } | null = null;
  const retries = new Map<string, { at: number; waitMs: number }>();

  /** A step that failed is not tried again until its wait is over. */
  async function attempt(step: string, work: () => Promise<void>): Promise<void> {
    const retry = retries.get(step);
    const left = (retry?.at ?? 0) - context.clock.steady();
    if (left > 0) return station.poke(left);
    try {
      await work();
      retries.delete(step);
      if (station.troubles.delete(step)) context.refreshed();
    } catch (error) {
      if (station.closed) return;
      const waitMs = retry ? Math.min(2 * retry.waitMs, RETRY_MS.max) : RETRY_MS.first;
      retries.set(step, { at: context.clock.steady() + waitMs, waitMs });
      station.troubles.set(step, `Could not ${step}: ${messageOf(error)}`);
      context.log.warn({ printerId: printer.id }, `Could not ${step}: ${messageOf(error)}`);
      context.refreshed();
      station.poke(waitMs);
    }
  }

  async function tend(): Promise<void> {
    queued = false;
    if (station.closed || !host) return;
    watchForStuck(context, station);
    await attempt('follow the print', () => followJobs(context, station, host, station.sight.status));
    await attempt('remove an old file', () => revokeFiles(context, station, host));
    // An upload can take minutes, and must not keep an operator from clearing the bed.
    uploading ??= attempt('upload the plate', () => uploadNext(context, station, host)).finally(() => {
      uploading = null;
    });
    await attempt('start the plate', () => startNext(context, station, host));
  }

  const station: Station = {
    printer,
    host,
    sight: createSight(context.clock.steady(), host !== null),
    troubles: new Map(),
    closed: false,
    poke(delayMs = 0) {
      const at = context.clock.steady() + delayMs;
      if (station.closed || (alarm && alarm.at <= at)) return;
      clearTimeout(alarm?.timer);
      const ring = (): void => {
        alarm = null;
        if (!queued) void station.exclusively(tend);
        queued = true;
      };
      alarm = { at, timer: setTimeout(ring, delayMs) };
    },
    exclusively(work) {
      const result = queue.then(work);
      queue = result.catch(() => {});
      return result;
    },
    async close() {
      station.closed = true;
      clearTimeout(alarm?.timer);
      // A start that is under way gets to record its result.
      await queue;
      await host?.close();
      await uploading;
    },
  };

  host?.watch((status: HostStatus) => {
    if (station.closed) return;
    if (status.state !== station.sight.status.state) retries.clear();
    observe(context, station, status);
  });
  return station;
}
