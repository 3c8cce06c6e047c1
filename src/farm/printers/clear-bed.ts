import { ConflictError, InputError } from '../../common/errors.js';
import { counted } from '../../common/text.js';
import { type Context, found, record, stationOf } from '../context.js';
import { isPrinting } from '../dispatch/observe.js';
import { lastLook } from '../jobs/last-look.js';
import { isRunning, jobsOnBed } from '../jobs/queries.js';
import { type Decision, settleCleared, settleDecided, type Verdict } from '../jobs/settle.js';
import { checkVerdict } from '../jobs/verdict.js';

export interface Clearing extends Verdict {
  /** The job that the operator is looking at. If another has ended on the bed since, nothing is cleared. */
  jobId?: number;
  /** It overrules the host. Without it, the copies of a job that asks are held. */
  decision?: Decision;
}

/** Takes an operator's word that a bed is empty, and settles the copies that were on it. */
export async function clearBed(context: Context, printerId: string, clearing: Clearing, actor: string): Promise<void> {
  const { store } = context;
  const station = stationOf(context, printerId);
  const { host } = station;
  // What the operator saw is the bed as it is now, not as it may be once this call gets its turn.
  const lastSeen = jobsOnBed(store, printerId).at(-1);
  const { printsSeen } = station.sight;
  await station.exclusively(async () => {
    // The mark comes first, so that a print which begins after the look at the printer changes it.
    const mark = await host?.activityMark().catch(() => undefined);
    const status = await host?.status();
    if (status && isPrinting(status))
      throw new ConflictError(`${printerId} is ${status.state}, so its bed is not clear.`);
    await lastLook(context, station, status, lastSeen);
    const jobs = jobsOnBed(store, printerId);
    const running = jobs.find(isRunning);
    if (running) {
      throw new ConflictError(`Job ${running.id} on ${printerId} has not ended, as far as its host has said.`);
    }
    const last = jobs.at(-1);
    if (last && (last.id !== lastSeen?.id || (clearing.jobId ?? last.id) !== last.id)) {
      throw new ConflictError(`The bed of ${printerId} now holds job ${last.id}. Look again.`);
    }
    if (station.sight.printsSeen !== printsSeen) {
      throw new ConflictError(`A print has just been on the bed of ${printerId}. Look again.`);
    }
    if (last) checkVerdict(store, last, clearing);
    else if (clearing.decision) checkNobodyAsks(context, printerId, clearing.jobId);
    if (!last && clearing.jobId !== undefined) return checkRepeat(context, printerId, clearing.jobId, clearing);
    const named = (clearing.reject?.length ?? 0) + (clearing.keep?.length ?? 0);
    if (!last && named > 0) throw new InputError(`No plate of ours is on ${printerId}, so there is no copy to judge.`);
    store.transaction(() => {
      const rejected = clearing.reject?.length
        ? `, rejecting ${counted(clearing.reject.length, 'copy', 'copies')}`
        : '';
      record(context, 'action', `Cleared the bed of ${printerId}${rejected}.`, {
        actor,
        printerId,
        jobId: last?.id ?? null,
      });
      for (const job of jobs) {
        const verdict = job === last ? clearing : {};
        if (job === last && clearing.decision) settleDecided(context, job, clearing.decision, verdict);
        settleCleared(context, store.jobs.get(job.id) ?? job, verdict);
      }
      store.printers.update(printerId, { bed: 'clear', bedReason: null, activityMark: mark });
    });
  });
  station.poke();
}

/** A call about a job that has left the bed changes nothing. It passes only if it says what is stored already. */
function checkRepeat({ store }: Context, printerId: string, jobId: number, clearing: Clearing): void {
  if (found(store.printers, printerId, 'printer').bed !== 'clear') {
    throw new ConflictError(`Job ${jobId} is no longer on ${printerId}, but its bed has been used. Look again.`);
  }
  const job = store.jobs.get(jobId);
  if (job) checkVerdict(store, job, clearing);
}

/** A decision that comes with a clearing is about the job on the bed, so one for an earlier job would be lost. */
function checkNobodyAsks({ store }: Context, printerId: string, jobId: number | undefined): void {
  const asking = store.jobs.select('INDEXED BY jobsThatAsk WHERE asks = 1 AND printerId = ?', printerId);
  const job = asking.find(({ id }) => id === (jobId ?? id));
  if (job)
    throw new ConflictError(`Job ${job.id} has left the bed of ${printerId}. Give the decision on the job itself.`);
}
