import type { Store } from '../../store/store.js';
import type { CopyRecord, JobRecord, JobState } from '../records.js';

const RUNNING: JobState[] = ['starting', 'printing', 'paused'];

// Worded as the partial indexes are, so that SQLite uses them.
const WAITING = "state IN ('slicing', 'ready')";
const ON_BED = 'startedAt IS NOT NULL AND clearedAt IS NULL';

export function isWaiting({ state }: JobRecord): boolean {
  return state === 'slicing' || state === 'ready';
}

/** Whether its print is, or may be, going on. */
export function isRunning({ state }: Pick<JobRecord, 'state'>): boolean {
  return RUNNING.includes(state);
}

export function waitingJob(store: Store, printerId: string): JobRecord | undefined {
  const clause = `INDEXED BY oneWaitingJob WHERE ${WAITING} AND printerId = ?`;
  return store.memo('printer', printerId, 'waiting', () => store.jobs.select(clause, printerId)[0]);
}

export function jobsToSlice(store: Store): JobRecord[] {
  return store.jobs.select(`INDEXED BY oneWaitingJob WHERE ${WAITING} AND state = 'slicing'`);
}

export function waitingJobs(store: Store): JobRecord[] {
  return store.jobs.select(`WHERE ${WAITING}`);
}

/** Oldest first. There is more than one only if a person started our next plate by hand. */
export function jobsOnBed(store: Store, printerId: string): readonly JobRecord[] {
  const clause = `INDEXED BY jobsOnBeds WHERE ${ON_BED} AND printerId = ? ORDER BY id`;
  return store.memo('printer', printerId, 'on bed', () => store.jobs.select(clause, printerId));
}

export function jobsOnBeds(store: Store): JobRecord[] {
  return store.jobs.select(`INDEXED BY jobsOnBeds WHERE ${ON_BED} ORDER BY id`);
}

/** The jobs on beds that are not running, or whose fate is unknown. */
export function endedJobsOnBeds(store: Store): JobRecord[] {
  return store.jobs.select(
    `INDEXED BY jobsOnBeds WHERE ${ON_BED} AND state NOT IN (${RUNNING.map(() => '?')})`,
    ...RUNNING,
  );
}

export function copiesOf(store: Store, jobId: number): CopyRecord[] {
  return store.copies.select('WHERE jobId = ? ORDER BY position', jobId);
}

export function isUnsettled({ result }: CopyRecord): boolean {
  return result === 'pending' || result === 'held';
}

/** The copies whose fate is still open. */
export function unsettledCopies(store: Store, jobId: number): CopyRecord[] {
  return copiesOf(store, jobId).filter(isUnsettled);
}
