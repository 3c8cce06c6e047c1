import { ConflictError } from '../../common/errors.js';
import type { Context } from '../context.js';
import { followJobs } from '../dispatch/follow.js';
import { answers } from '../dispatch/observe.js';
import type { Station } from '../dispatch/station.js';
import type { HostStatus } from '../ports/printer-host.js';
import type { JobRecord } from '../records.js';

/**
 * Asks the host once more before an operator's word on a job is taken. `seen` is the job as the operator found it:
 * if it had no known fate and has one now, a late start may have printed it since they looked.
 */
export async function lastLook(
  context: Context,
  station: Station,
  status: HostStatus | undefined,
  seen: JobRecord | undefined,
): Promise<void> {
  const { host } = station;
  if (host && status && answers(status)) await followJobs(context, station, host, status).catch(() => {});
  if (seen?.state !== 'unknown' && seen?.state !== 'starting') return;
  const { state } = context.store.jobs.get(seen.id) ?? seen;
  if (state === 'unknown' || state === 'starting') return;
  throw new ConflictError(`Job ${seen.id} on ${seen.printerId} has just turned out to be ${state}. Look again.`);
}
