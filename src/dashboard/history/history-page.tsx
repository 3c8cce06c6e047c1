import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Choice } from '../controls/choice.js';
import { Paged } from '../controls/lists.js';
import { Download } from '../controls/marks.js';
import { Card, Page } from '../controls/page.js';
import { capital, moment } from '../format.js';
import type { EventView } from '../types.js';
import { Figures } from './figures.js';
import { JobList } from './job-list.js';

const TABS = { '': 'Figures', jobs: 'Jobs', log: 'Who did what' };
const JOB_FILTERS = [
  ['', 'All'],
  ['state=finished', 'Finished'],
  ['state=failed', 'Failed'],
  ['state=cancelled', 'Cancelled'],
] as const;

/** What the farm has done. */
export function HistoryPage({ tab }: { tab: string }): VNode {
  const tabs = (
    <div class="choice">
      {Object.entries(TABS).map(([name, text]) => (
        <a key={name} href={`#/history/${name}`} aria-current={name === tab ? 'page' : undefined}>
          {text}
        </a>
      ))}
    </div>
  );
  return (
    <Page title="History" actions={tabs}>
      {tab === 'jobs' ? <Jobs /> : tab === 'log' ? <Log /> : <Figures />}
    </Page>
  );
}

function Jobs(): VNode {
  const [filter, setFilter] = useState('');
  const actions = (
    <>
      <Choice<string> label="Show" options={JOB_FILTERS} value={filter} onChange={setFilter} />
      <Download path="jobs.csv">CSV</Download>
    </>
  );
  return (
    <Card title="Jobs" actions={actions}>
      <JobList filter={filter} />
    </Card>
  );
}

function Log(): VNode {
  return (
    <Card title="Who did what">
      <Paged<EventView> path="events" empty={<p class="muted">Nothing has happened yet.</p>}>
        {(events) => (
          <ul class="log">
            {events.map(({ id, at, actor, text, jobId, orderId }) => {
              const href = jobId ? `#/jobs/${jobId}` : orderId && `#/orders/${orderId}`;
              return (
                <li key={id}>
                  <time dateTime={at}>{capital(moment(at))}</time>
                  {actor ? <strong>{actor}</strong> : <span class="muted">The farm</span>}
                  <p class="words">{href ? <a href={href}>{text}</a> : text}</p>
                </li>
              );
            })}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
