import { duration } from '../../common/text.js';
import { type Context, record } from '../context.js';
import type { JobRecord } from '../records.js';
import type { Station } from './station.js';

const STUCK = 'stuck';

/** Reports, once, a print whose progress has stood still for too long. */
export function watchForStall(context: Context, { sight, printer }: Station, job: JobRecord): void {
  const { print } = sight;
  if (!print || print.stalled || sight.status.state !== 'printing') return;
  const stillSeconds = (context.clock.steady() - print.movedAt) / 1000;
  // Cooling down before an ejection is meant to stand still.
  const cooling = job.plate.ejects ? (printer.eject?.minutes ?? 0) : 0;
  if (stillSeconds < (context.config.scheduling.stallMinutes + cooling) * 60) return;
  const text = `Job ${job.id} on ${job.printerId} has made no progress for ${duration(stillSeconds)}.`;
  record(context, 'job-stalled', text, { printerId: job.printerId, jobId: job.id });
  print.stalled = true;
}

/** A printer that stays busy shows no fault, and would keep its waiting plate for ever. */
export function watchForStuck(context: Context, { sight, troubles }: Station): void {
  const { state, message } = sight.status;
  const { stallMinutes } = context.config.scheduling;
  sight.stuck = state === 'busy' && context.clock.steady() - sight.stateSince > stallMinutes * 60_000;
  if (sight.stuck === troubles.has(STUCK)) return;
  const text = `It has been busy for over ${duration(stallMinutes * 60)}, and gets no work. ${message ?? ''}`;
  if (sight.stuck) troubles.set(STUCK, text.trim());
  else troubles.delete(STUCK);
  context.changed();
}
