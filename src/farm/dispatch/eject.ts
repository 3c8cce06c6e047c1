import { type Context, found, record } from '../context.js';
import { jobsOnBed } from '../jobs/queries.js';
import { settleCleared } from '../jobs/settle.js';
import type { PrinterHost } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';
import type { Station } from './station.js';

/** The host's mark, if a finished plate's end was watched and no other print has begun since; otherwise null. */
export async function markAfterEjection({ sight }: Station, host: PrinterHost, file: string): Promise<string | null> {
  // The mark comes first: an earlier print is then in the outcome, and a later one changes the mark.
  const activityMark = await host.activityMark().catch(() => null);
  const outcome = await host.outcome(file).catch(() => null);
  const idle = (await host.status()).state === 'idle';
  const watched = sight.print?.file === file && sight.print.unbroken;
  return outcome?.latest && idle && watched ? activityMark : null;
}

/** Counts a finished plate's bed as cleared or, without a mark, asks for a look. Call it inside a transaction. */
export function settleEjection(context: Context, { id, printerId }: JobRecord, activityMark: string | null): void {
  const { store } = context;
  if (activityMark !== null && jobsOnBed(store, printerId).length === 1) {
    settleCleared(context, found(store.jobs, id, 'job'), {});
    store.printers.update(printerId, { bed: 'clear', bedReason: null, activityMark });
    return;
  }
  const bedReason = 'The end of its print was not seen, so the ejection cannot be trusted.';
  store.printers.update(printerId, { bedReason });
  record(context, 'bed-to-clear', `The bed of ${printerId} must be checked. ${bedReason}`, { printerId });
}
