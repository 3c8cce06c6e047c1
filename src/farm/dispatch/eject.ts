import { type Context, record } from '../context.js';
import { jobsOnBed } from '../jobs/queries.js';
import { settleCleared } from '../jobs/settle.js';
import type { PrinterHost } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';
import type { Station } from './station.js';

/** Counts a finished plate's bed as ejected if its end was watched and no other print has begun since. */
export async function clearEjected(
  context: Context,
  station: Station,
  host: PrinterHost,
  job: JobRecord,
): Promise<void> {
  const { store } = context;
  const { printerId, hostFile } = job;
  // The mark comes first: an earlier print is then in the outcome, and a later one changes the mark.
  const activityMark = await host.activityMark().catch(() => null);
  const outcome = hostFile === null ? null : await host.outcome(hostFile).catch(() => null);
  const last = outcome?.result === 'finished' && outcome.latest === true;
  const idle = (await host.status()).state === 'idle';
  const { print } = station.sight;
  const onBed = jobsOnBed(store, printerId);
  const watched = print?.file === hostFile && print.unbroken && onBed.length === 1;
  store.transaction(() => {
    if (activityMark !== null && last && idle && watched) {
      settleCleared(context, onBed[0], {});
      store.printers.update(printerId, { bed: 'clear', bedReason: null, activityMark });
      return;
    }
    const bedReason = 'The end of its print was not seen, so the ejection cannot be trusted.';
    store.printers.update(printerId, { bedReason });
    record(context, 'bed-to-clear', `The bed of ${printerId} must be checked. ${bedReason}`, { printerId });
  });
}
