import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { messageOf } from '../../common/errors.js';
import type { Context } from '../context.js';
import { blamePrinter } from '../holds.js';
import { waitingJob } from '../jobs/queries.js';
import { withdraw } from '../jobs/withdraw.js';
import type { PrinterHost } from '../ports/printer-host.js';
import type { Station } from './station.js';

/** Uploads that fail in a row before it counts as one failure of the printer. */
const UPLOADS_A_FAILURE = 3;

const failedUploads = new WeakMap<Station, number>();

/**
 * Puts the waiting plate on its host as soon as the printer is idle, so that clearing the bed starts it at once.
 * Not earlier: a large upload can make a small host stutter in mid-print.
 */
export async function uploadNext(context: Context, station: Station, host: PrinterHost): Promise<void> {
  const { store } = context;
  const job = waitingJob(store, station.printer.id);
  if (job?.state !== 'ready' || job.hostFile !== null || station.sight.status.state !== 'idle') return;
  const path = job.gcode && context.files.path(job.gcode);
  if (!path || !existsSync(path)) return withdraw(context, job.id, 'its G-code is gone');
  // The name is the attempt's identity, and must differ even from one given out before a backup was restored.
  const name = `plateherd-${job.id}-${randomBytes(4).toString('hex')}.gcode`;
  // The name is stored first, so that a file whose upload was cut short by a crash is removed before the next one.
  const underWay = `uploading/${job.printerId}`;
  const leftOver = store.setting<string | null>(underWay);
  store.setSetting(underWay, name);
  if (leftOver) await host.remove(leftOver).catch(() => {});
  let hostFile: string;
  try {
    hostFile = await host.upload(name, path);
  } catch (error) {
    if (station.closed) return;
    await host.remove(name).catch(() => {});
    const count = (failedUploads.get(station) ?? 0) + 1;
    failedUploads.set(station, count);
    if (count % UPLOADS_A_FAILURE === 0) blamePrinter(context, job.printerId, `Uploads fail: ${messageOf(error)}`);
    throw error;
  }
  failedUploads.delete(station);
  store.transaction(() => {
    store.jobs.update(job.id, { hostFile, revoke: store.jobs.get(job.id)?.state === 'withdrawn' });
    store.setSetting(underWay, null);
  });
  station.poke();
  context.refreshed();
}
