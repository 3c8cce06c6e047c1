import { ConflictError, messageOf, NotFoundError } from '../../common/errors.js';
import { type Context, found, record, stationOf } from '../context.js';
import { answers, isPrinting } from '../dispatch/observe.js';
import type { Station } from '../dispatch/station.js';
import { reviewOrder } from '../orders/counts.js';
import type { PrinterHost } from '../ports/printer-host.js';
import { lastLook } from './last-look.js';
import { copiesOf, isRunning } from './queries.js';
import { type Decision, settleDecided, type Verdict } from './settle.js';
import { checkVerdict } from './verdict.js';

export type PrintCommand = 'pause' | 'resume' | 'cancel';

function hostOf({ host, printer }: Station): PrinterHost {
  if (!host) throw new ConflictError(`${printer.id} has no host in the farm file.`);
  return host;
}

async function onHost<Result>(station: Station, what: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw new ConflictError(`${station.printer.id} could not ${what}: ${messageOf(error)}`);
  }
}

/** Pauses, resumes or cancels whatever a printer is printing. */
export async function commandPrint(
  context: Context,
  printerId: string,
  command: PrintCommand,
  actor: string,
): Promise<void> {
  const station = stationOf(context, printerId);
  const host = hostOf(station);
  const status = await host.status();
  const needed = { pause: status.state === 'printing', resume: status.state === 'paused', cancel: isPrinting(status) };
  if (!needed[command]) throw new ConflictError(`${printerId} is ${status.state}, so there is nothing to ${command}.`);
  await onHost(station, command, () => host[command]());
  record(context, 'action', `Told ${printerId} to ${command} its print.`, { actor, printerId });
}

/** Stops one copy in mid-print. It goes back to the pool. */
export async function cancelCopy(context: Context, jobId: number, position: number, actor: string): Promise<void> {
  const { store } = context;
  const { printerId } = found(store.jobs, jobId, 'job');
  const station = stationOf(context, printerId);
  const host = hostOf(station);
  await station.exclusively(async () => {
    const status = await host.status();
    const job = found(store.jobs, jobId, 'job');
    const copy = copiesOf(store, jobId)[position];
    if (!copy) throw new NotFoundError(`Job ${jobId} has no copy ${position}.`);
    if (!isRunning(job) || status.file !== job.hostFile) throw new ConflictError(`Job ${jobId} is not printing.`);
    if (copy.result !== 'pending') return;
    const label = copy.layout?.label;
    if (!job.plate.labelled || !label) {
      throw new ConflictError(
        `The G-code of job ${jobId} does not mark its copies; see the printer's objectLabels key.`,
      );
    }
    await onHost(station, 'cancel the copy', () => host.cancelObject({ index: position, label }));
    store.transaction(() => {
      store.copies.update(copy.id, { result: 'excluded' });
      const { file, orderId } = found(store.parts, copy.partId, 'part');
      record(context, 'action', `Cancelled a copy of ${file} in job ${jobId}.`, { actor, printerId, jobId, orderId });
      reviewOrder(context, orderId);
    });
  });
}

/** Says what becomes of a job that was cancelled, or that its host cannot account for. It clears no bed. */
export async function decideJob(
  context: Context,
  jobId: number,
  { decision, ...verdict }: Verdict & { decision: Decision },
  actor: string,
): Promise<void> {
  const { store } = context;
  const seen = found(store.jobs, jobId, 'job');
  const { printerId } = seen;
  const station = context.stations.get(printerId);
  const decide = async (): Promise<void> => {
    const status = await station?.host?.status();
    const reachable = !!status && answers(status);
    if (station) await lastLook(context, station, status, seen);
    const job = found(store.jobs, jobId, 'job');
    // An operator who stands at a dead printer need not wait for the daemon to give up on it.
    const lost = isRunning(job) && !reachable;
    if (!job.asks && !lost) throw new ConflictError(`Job ${jobId} is ${job.state}, and needs no decision.`);
    checkVerdict(store, job, { ...verdict, decision });
    const verb = { accept: 'Accepted', reprint: 'Asked again for', drop: 'Gave up' }[decision];
    store.transaction(() => {
      record(context, 'action', `${verb} the copies of job ${jobId}.`, { actor, printerId, jobId });
      settleDecided(context, lost ? { ...job, state: 'unknown' } : job, decision, verdict);
    });
    station?.poke();
  };
  await (station ? station.exclusively(decide) : decide());
}

/** A picture from a printer's camera; null if it has none. */
export async function snapshotOf(context: Context, printerId: string): ReturnType<PrinterHost['snapshot']> {
  const station = stationOf(context, printerId);
  const { host } = station;
  return host && onHost(station, 'take a picture', () => host.snapshot());
}
