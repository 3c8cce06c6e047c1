import { type Context, record } from '../context.js';
import { doubtJob, endJob } from '../jobs/endings.js';
import { isRunning, jobsOnBed, waitingJob } from '../jobs/queries.js';
import type { HostStatus, PrinterHost } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';
import { markAfterEjection, settleEjection } from './eject.js';
import { answers, isPrinting, isWorking, pokeGroup, storeSpoiltBed } from './observe.js';
import { watchForStall } from './stalls.js';
import type { Station } from './station.js';

/** Hosts write their records a moment after the fact, so silence is asked about again this often. */
const ASK_AGAIN_MS = 1000;

/** Brings a printer's started jobs into line with what its host says. */
export async function followJobs(
  context: Context,
  station: Station,
  host: PrinterHost,
  status: HostStatus,
): Promise<void> {
  const { store } = context;
  storeSpoiltBed(context, station);
  const waiting = waitingJob(store, station.printer.id);
  if (waiting?.hostFile && isPrinting(status) && status.file === waiting.hostFile) adopt(context, waiting);
  else if (station.sight.missed && answers(status)) {
    if (waiting) await adoptIfPrinted(context, host, waiting);
    station.sight.missed = !isWorking(status);
  }
  const open = jobsOnBed(store, station.printer.id).filter((job) => isRunning(job) || job.state === 'unknown');
  if (open.length === 0) station.sight.doubtSince.clear();
  for (const job of open) await followJob(context, station, host, status, job);
}

/** Asks the host whether a waiting plate has been started behind our back, and says whether it has. */
export async function adoptIfPrinted(context: Context, host: PrinterHost, job: JobRecord): Promise<boolean> {
  if (job.hostFile === null || (await host.outcome(job.hostFile)).result === 'unknown') return false;
  if (waitingJob(context.store, job.printerId)?.id === job.id) adopt(context, job);
  return true;
}

/** Takes on a waiting plate that a person started at the printer, so that it is not printed a second time. */
function adopt(context: Context, job: JobRecord): void {
  const { store } = context;
  const { printerId } = job;
  store.transaction(() => {
    store.jobs.update(job.id, { state: 'printing', startedAt: context.clock.now() });
    store.printers.update(printerId, { bed: 'occupied', bedReason: null });
    record(context, 'job-started', `Someone started job ${job.id} at ${printerId}.`, { printerId, jobId: job.id });
  });
}

async function followJob(
  context: Context,
  station: Station,
  host: PrinterHost,
  status: HostStatus,
  job: JobRecord,
): Promise<void> {
  const { sight } = station;
  const { stallMinutes } = context.config.scheduling;
  if (!answers(status)) {
    const away = context.clock.steady() - sight.workingSince > stallMinutes * 60_000;
    if (away && job.state !== 'unknown') doubtJob(context, job, 'Its host has stopped answering.');
    return;
  }
  if (job.hostFile === null) return doubtInTime(context, station, job);
  const inSight = isPrinting(status) && status.file === job.hostFile;
  const outcome = inSight
    ? { result: 'running' as const }
    : await askOutcome(context, station, host, job, job.hostFile);
  if (outcome.result === 'unknown') {
    const taken = isPrinting(status) && status.file !== null;
    // A start of ours that the host still holds would land on their parts.
    if (taken && job.state === 'starting')
      return doubtJob(context, job, 'Another print began before the start was confirmed.');
    return doubtInTime(context, station, job, outcome.message);
  }
  sight.doubtSince.delete(job.id);
  if (outcome.result === 'running') {
    markRunning(context, job, status.state === 'paused' ? 'paused' : 'printing');
    if (inSight) watchForStall(context, station, job);
    else station.poke(ASK_AGAIN_MS);
    return;
  }
  const seen = sight.print?.file === job.hostFile ? sight.print : null;
  const printSeconds = outcome.printSeconds ?? (seen?.printedMs ? seen.printedMs / 1000 : undefined);
  const progress = seen?.unbroken ? (seen.progress ?? undefined) : undefined;
  const { result } = outcome;
  const ejected = result === 'finished' && job.plate.ejects;
  const activityMark = ejected ? await markAfterEjection(station, host, job.hostFile) : null;
  // As one, or a crash in between would leave a bed that is neither cleared nor asked about.
  context.store.transaction(() => {
    endJob(context, job, { ...outcome, result, printSeconds, progress });
    if (ejected) settleEjection(context, job, activityMark);
  });
  pokeGroup(context, station);
}

/** A host that answers but will not tell the outcome must not leave the job running for ever. */
async function askOutcome(
  context: Context,
  station: Station,
  host: PrinterHost,
  job: JobRecord,
  file: string,
): ReturnType<PrinterHost['outcome']> {
  try {
    return await host.outcome(file);
  } catch (error) {
    doubtInTime(context, station, job);
    throw error;
  }
}

function markRunning(context: Context, job: JobRecord, state: 'printing' | 'paused'): void {
  if (job.state === state) return;
  context.store.transaction(() => {
    context.store.jobs.update(job.id, { state, message: null, asks: false, revoke: false });
    const links = { printerId: job.printerId, jobId: job.id };
    if (job.state === 'starting') record(context, 'job-started', `Job ${job.id} started on ${job.printerId}.`, links);
  });
  context.changed();
}

function doubtInTime(context: Context, station: Station, job: JobRecord, detail?: string): void {
  if (job.state === 'unknown') return;
  const now = context.clock.steady();
  const since = station.sight.doubtSince.get(job.id) ?? now;
  station.sight.doubtSince.set(job.id, since);
  if (now - since < context.config.scheduling.graceSeconds * 1000) {
    station.poke(ASK_AGAIN_MS);
    return;
  }
  const cause = job.state === 'starting' ? 'The start was never confirmed.' : 'Its host has no record of how it ended.';
  doubtJob(context, job, detail ? `${cause} (${detail})` : cause);
}
