import { farmRules } from '../../prepare/fleet.js';
import { type Context, found, record } from '../context.js';
import { blamePrinter } from '../holds.js';
import { rememberPrint } from '../planning/lessons.js';
import type { PrintOutcome } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';
import { copiesOf, unsettledCopies } from './queries.js';

export type Ending = Omit<PrintOutcome, 'result'> & {
  result: Exclude<PrintOutcome['result'], 'running' | 'unknown'>;
  /** How far it got, 0 to 1, if that was seen. */
  progress?: number;
};

/** Records how a print ended. Its copies stay in progress until the bed is cleared. */
export function endJob(context: Context, job: JobRecord, ending: Ending): void {
  const { store } = context;
  const { result } = ending;
  const state = result === 'stopped' ? 'cancelled' : result;
  const usual = {
    finished: null,
    failed: 'The printer reported a fault.',
    cancelled: 'It was cancelled.',
    stopped: 'It stopped early, and the host cannot say why.',
  };
  const message = ending.message ?? usual[result];
  const links = { printerId: job.printerId, jobId: job.id };
  store.transaction(() => {
    const asks = state === 'cancelled' && unsettledCopies(store, job.id).length > 0;
    store.jobs.update(job.id, { state, message, asks, endedAt: context.clock.now() });
    charge(context, job, state === 'finished' ? 1 : ending.progress, ending.printSeconds);
    const text = `Job ${job.id} on ${job.printerId} ${state === 'cancelled' ? 'stopped' : state}.`;
    record(context, `job-${state}`, message ? `${text} ${message}` : text, links);
    if (state === 'failed') blamePrinter(context, job.printerId, message ?? '');
    const whole = copiesOf(store, job.id).every((copy) => copy.result !== 'excluded');
    if (state === 'finished' && whole && ending.printSeconds) {
      rememberPrint(store, job.printerId, { slicedSeconds: job.seconds, realSeconds: ending.printSeconds });
    }
    if (state !== 'finished' || !job.plate.ejects) {
      record(context, 'bed-to-clear', `The bed of ${job.printerId} needs clearing.`, links);
    }
  });
}

/**
 * Says that nothing tells what became of a job, and asks a person. It is still followed in case evidence comes.
 * An unconfirmed start is called off, or it could begin under the hands of whoever comes to look.
 */
export function doubtJob(context: Context, job: JobRecord, cause: string): void {
  const message = `${cause} Look at the printer, and say whether its parts are good or should be printed again.`;
  context.store.transaction(() => {
    context.store.jobs.update(job.id, { state: 'unknown', message, asks: true, revoke: job.state === 'starting' });
    const links = { printerId: job.printerId, jobId: job.id };
    record(context, 'job-unknown', `Job ${job.id} on ${job.printerId}: ${message}`, links);
  });
}

/** Books a job's time, filament and cost, once. Unseen progress counts as all of it, so a spool is never overrated. */
export function charge(context: Context, job: JobRecord, progress = 1, printSeconds?: number): void {
  const { store, config } = context;
  if (found(store.jobs, job.id, 'job').cost !== null) return;
  const usedSeconds = printSeconds ?? job.seconds * progress;
  const usedGrams = job.grams * progress;
  const hourlyCost = context.stations.get(job.printerId)?.printer.hourlyCost ?? 0;
  const price = farmRules(config).prices[job.plate.process.material] ?? 0;
  const cost = (usedSeconds / 3600) * hourlyCost + (usedGrams / 1000) * price;
  store.jobs.update(job.id, { usedSeconds, usedGrams, cost });
  store.prepare('UPDATE printers SET spoolGrams = max(0, spoolGrams - ?) WHERE id = ?').run(usedGrams, job.printerId);
  for (const { partId, share } of copiesOf(store, job.id)) {
    store.prepare('UPDATE parts SET spent = spent + ? WHERE id = ?').run(cost * share, partId);
  }
}
