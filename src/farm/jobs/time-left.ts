import type { Sight } from '../dispatch/observe.js';
import type { JobRecord } from '../records.js';

/** What is left of a running job: by the host's progress where it gives one, else by the time since its start. */
export function secondsLeft(job: JobRecord, { print }: Sight, timeRatio: number, now: number): number {
  const whole = job.seconds * timeRatio;
  const progress = print?.file === job.hostFile ? print.progress : null;
  if (progress !== null) return whole * (1 - progress);
  return Math.min(whole, Math.max(0, whole - (now - (job.startedAt ?? now)) / 1000));
}
