import { type Context, found, record } from '../context.js';
import { blamePrinter } from '../holds.js';
import { waitingJob } from '../jobs/queries.js';
import type { PrinterHost } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';
import { adoptIfPrinted } from './follow.js';
import { whyNotNow } from './gates.js';
import { bedUntouched, filesToRevoke, mayYetStart } from './host-files.js';
import { isPrinting, occupyBed } from './observe.js';
import type { Station } from './station.js';

/** Starts the waiting plate if everything allows it. The intent is stored first, and the start is sent once. */
export async function startNext(context: Context, station: Station, host: PrinterHost): Promise<void> {
  const { store } = context;
  const { id } = station.printer;
  const startable = (): JobRecord | undefined => {
    const job = waitingJob(store, id);
    return job?.state === 'ready' && whyNotNow(context, station, job) === null ? job : undefined;
  };
  const job = startable();
  const file = job?.hostFile;
  if (!job || !file || filesToRevoke(context, station).some(mayYetStart)) return;
  if (await adoptIfPrinted(context, host, job)) return station.poke();
  if (!(await bedUntouched(context, station, host)) || startable()?.id !== job.id) return;

  const { activityMark } = found(store.printers, id, 'printer');
  store.transaction(() => {
    store.jobs.update(job.id, { state: 'starting', startedAt: context.clock.now(), message: null });
    store.printers.update(id, { bed: 'occupied', bedReason: null });
  });
  context.changed();
  const printsBefore = station.sight.printsSeen;
  const start = await host.start(file, activityMark ?? undefined);
  station.poke();
  if (start.result === 'started') {
    store.transaction(() => {
      store.jobs.update(job.id, { state: 'printing' });
      record(context, 'job-started', `Job ${job.id} started on ${id}.`, { printerId: id, jobId: job.id });
    });
  } else if (start.result === 'unknown') {
    store.jobs.update(job.id, { message: start.message });
    context.changed();
  } else {
    const disturbed = start.bedUsed || isPrinting(station.sight.status) || station.sight.printsSeen !== printsBefore;
    takeBack(context, job, start.message, disturbed);
    throw new Error(start.message);
  }
}

/** Undoes the intent after a certain refusal. The next attempt gets a new file, in case this one was the cause. */
function takeBack(context: Context, job: JobRecord, message: string, disturbed: boolean): void {
  const { store } = context;
  const { printerId } = job;
  store.transaction(() => {
    store.prepare("UPDATE copies SET result = 'returned' WHERE jobId = ?").run(job.id);
    store.jobs.update(job.id, {
      state: 'withdrawn',
      message: `the host refused to start it: ${message}`,
      startedAt: null,
      endedAt: context.clock.now(),
      revoke: true,
    });
    store.printers.update(printerId, { bed: 'clear' });
    if (disturbed) occupyBed(context, printerId, 'Someone started a print at the printer.');
    else blamePrinter(context, printerId, `Its host refused a start: ${message}`);
  });
  context.changed();
}
