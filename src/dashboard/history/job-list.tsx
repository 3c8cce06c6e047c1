import type { VNode } from 'preact';
import { duration, filamentName } from '../../common/text.js';
import { type Column, Paged, Table } from '../controls/lists.js';
import { capital, moment, money, weight } from '../format.js';
import { JobState } from '../plates/job-state.js';
import type { JobView } from '../types.js';

const COLUMNS: Column<JobView>[] = [
  {
    title: 'Job',
    cell: (job) => (
      <span class="line close">
        <a class="name" href={`#/jobs/${job.id}`}>
          Job {job.id}
        </a>
        <JobState job={job} />
      </span>
    ),
  },
  { title: 'Printer', cell: ({ printerId }) => printerId },
  { title: 'Started', cell: ({ startedAt }) => (startedAt ? capital(moment(startedAt)) : 'Not yet') },
  { title: 'Filament', kind: 'minor', cell: (job) => `${weight(job.usedGrams ?? job.grams)} ${filamentName(job)}` },
  { title: 'Copies', kind: 'minor number', cell: ({ copies }) => copies },
  { title: 'Print time', kind: 'number', cell: ({ seconds, usedSeconds }) => duration(usedSeconds ?? seconds) },
  { title: 'Cost', kind: 'minor number', cell: ({ cost }) => (cost === null ? null : money(cost)) },
];

/** Jobs, newest first. `filter` is a query of the jobs route. */
export function JobList({ filter = '', size }: { filter?: string; size?: number }): VNode {
  const path = filter ? `jobs?${filter}` : 'jobs';
  const empty = <p class="muted">No job to show. A job is one plate, sliced for one printer.</p>;
  return (
    <Paged<JobView> key={path} path={path} size={size} empty={empty}>
      {(jobs) => <Table rows={jobs} columns={COLUMNS} keyOf={({ id }) => id} />}
    </Paged>
  );
}
