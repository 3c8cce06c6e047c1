import { type Context, found } from '../context.js';
import type { PrinterHost } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';
import { answers, occupyBed } from './observe.js';
import type { Station } from './station.js';

/** Few enough that a backlog of old files delays no start. */
const REMOVALS_A_TURN = 3;

/** The jobs whose files must go from a printer's host, newest first. */
export function filesToRevoke(context: Context, station: Station): JobRecord[] {
  const clause = 'INDEXED BY jobsToRevoke WHERE revoke = 1 AND printerId = ? ORDER BY id DESC';
  return context.store.jobs.select(clause, station.printer.id);
}

/** A start of unknown fate can take effect for as long as its file is there. A file past its retention has no G-code. */
export function mayYetStart(job: JobRecord): boolean {
  return job.startedAt !== null && job.gcode !== null;
}

/** Deletes files from the host that must not be started any more, by a person or by a start that is running late. */
export async function revokeFiles(context: Context, station: Station, host: PrinterHost): Promise<void> {
  const { status } = station.sight;
  const jobs = filesToRevoke(context, station);
  const urgent = jobs.filter((job) => mayYetStart(job) && answers(status) && status.file !== job.hostFile);
  const due = urgent.length > 0 || status.state !== 'idle' ? urgent : jobs;
  for (const job of due.slice(0, REMOVALS_A_TURN)) await removeFromHost(context, station, host, job);
  if (due.length > 0) station.poke();
}

/** Deleting a file can erase the host's record of a print, so the bed is judged by that record first. */
async function removeFromHost(context: Context, station: Station, host: PrinterHost, job: JobRecord): Promise<void> {
  await bedUntouched(context, station, host);
  if (job.hostFile !== null) await host.remove(job.hostFile);
  // The start may have got in first, and the job is then still known by its file's name.
  const followed = job.state === 'unknown' && job.clearedAt === null;
  context.store.jobs.update(job.id, { hostFile: followed ? job.hostFile : null, revoke: false });
}

/** Whether a clear bed has seen no print since it was cleared. If it has, it becomes occupied. */
export async function bedUntouched(context: Context, station: Station, host: PrinterHost): Promise<boolean> {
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
