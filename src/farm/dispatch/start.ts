import { type Context, found, record } from '../context.js';
import { blamePrinter } from '../holds.js';
import { waitingJob } from '../jobs/queries.js';
import type { PrinterHost } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';
import { adoptIfPrinted } from './follow.js';
import { whyNotNow } from './gates.js';
import { isPrinting, occupyBed } from './observe.js';
import type { Station } from './station.js';

function filesToRevoke(context: Context, station: Station): JobRecord[] {
  return context.store.jobs.select('INDEXED BY jobsToRevoke WHERE revoke = 1 AND printerId = ?', station.printer.id);
}

/** Deletes files from the host that must not be started any more, by a person or by a start that is running late. */
export async function revokeFiles(context: Context, station: Station, host: PrinterHost): Promise<void> {
  for (const job of filesToRevoke(context, station)) {
    if (station.sight.status.state !== 'idle') return;
    if (job.hostFile !== null) await removeFromHost(context, station, host, job.id, job.hostFile);
  }
}

/** Deleting a file can erase the host's record of a print, so the bed is judged by that record first. */
export async function removeFromHost(
  context: Context,
  station: Station,
  host: PrinterHost,
  jobId: number,
  file: string,
): Promise<void> {
  await bedUntouched(context, station, host);
  await host.remove(file);
  context.store.jobs.update(jobId, { hostFile: null, revoke: false });
}

/** Whether a clear bed has seen no print since it was cleared. If it has, it becomes occupied. */
async function bedUntouched(context: Context, station: Station, host: PrinterHost): Promise<boolean> {
  const { id } = station.printer;
  const { bed, activityMark } = found(context.store.printers, id, 'printer');
  if (bed !== 'clear') return false;
  if (activityMark === (await host.activityMark())) return true;
  const reason =
    activityMark === null
      ? 'It was cleared while its host could not be asked, so a print since then cannot be ruled out.'
      : 'Its host shows a print that began after it was last known to be clear.';
  occupyBed(context, id, reason);
  return false;
}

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
  // An earlier start of unknown fate could still take effect for as long as its file is there.
  if (!job || !file || filesToRevoke(context, station).some((old) => old.startedAt !== null)) return;
  if (await adoptIfPrinted(context, host, job)) return station.poke();
  if (!(await bedUntouched(context, station, host)) || startable()?.id !== job.id) return;

  store.transaction(() => {
    store.jobs.update(job.id, { state: 'starting', startedAt: context.clock.now(), message: null });
    store.printers.update(id, { bed: 'occupied', bedReason: null });
  });
  context.changed();
  const printBefore = station.sight.print;
  const start = await host.start(file);
  station.poke();
  if (start.result === 'started') {
    station.caution = 1;
    store.transaction(() => {
      store.jobs.update(job.id, { state: 'printing' });
      record(context, 'job-started', `Job ${job.id} started on ${id}.`, { printerId: id, jobId: job.id });
    });
  } else if (start.result === 'unknown') {
    store.jobs.update(job.id, { message: start.message });
  } else {
    const disturbed = isPrinting(station.sight.status) || station.sight.print !== printBefore;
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
