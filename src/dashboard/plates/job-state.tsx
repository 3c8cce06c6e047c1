import type { VNode } from 'preact';
import { Badge } from '../controls/marks.js';
import type { JobView, Tone } from '../types.js';

/** How each state of a job is named and coloured. */
export const JOB_LOOKS: Record<JobView['state'], [text: string, tone: Tone]> = {
  slicing: ['Slicing', 'plain'],
  ready: ['Waiting', 'plain'],
  starting: ['Starting', 'busy'],
  printing: ['Printing', 'busy'],
  paused: ['Paused', 'warning'],
  finished: ['Finished', 'good'],
  failed: ['Failed', 'bad'],
  cancelled: ['Cancelled', 'warning'],
  unknown: ['Outcome unknown', 'bad'],
  withdrawn: ['Withdrawn', 'plain'],
};

/** A job's state as a badge. */
export function JobState({ job }: { job: JobView }): VNode {
  const [text, tone] = JOB_LOOKS[job.state];
  return <Badge tone={tone}>{text}</Badge>;
}
