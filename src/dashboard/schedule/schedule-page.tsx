import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Choice, Search } from '../controls/choice.js';
import { Empty, Loaded, Page } from '../controls/page.js';
import { NoPrinters, printerMatches } from '../printers/printers-page.js';
import { printerById } from '../state/live.js';
import { useResource } from '../state/resource.js';
import type { ScheduleView } from '../types.js';
import { hoursToFit } from './axis.js';
import { Timeline } from './timeline.js';

const WEEK_HOURS = 168;
/** In hours; 0 fits the plan, up to a week. */
const RANGES = [
  [0, 'Fit'],
  [6, '6 h'],
  [24, 'Day'],
  [72, '3 days'],
  [WEEK_HOURS, 'Week'],
  [720, 'Month'],
] as const;
const KEY = { running: 'Printing', committed: 'Committed', forecast: 'Forecast', unstaffed: 'Nobody is in' };
/** Fewer printers than this need no filter. */
const MANY_PRINTERS = 10;

const range = signal(0);

/** What each printer is to print, and when. */
export function SchedulePage(): VNode {
  const schedule = useResource<ScheduleView>(`schedule?hours=${range.value || WEEK_HOURS}`);
  const ranges = (
    <Choice<number>
      label="Range"
      options={RANGES}
      value={range.value}
      onChange={(hours) => {
        range.value = hours;
      }}
    />
  );
  return (
    <Page title="Schedule" actions={ranges}>
      <Loaded from={schedule}>{(plan) => (plan.printers.length > 0 ? <Plan plan={plan} /> : <NoPrinters />)}</Loaded>
    </Page>
  );
}

function Plan({ plan }: { plan: ScheduleView }): VNode {
  const [search, setSearch] = useState('');
  const ends = plan.printers.flatMap(({ plates }) => plates.slice(-1).map(({ endAt }) => Date.parse(endAt)));
  if (ends.length === 0) {
    return (
      <Empty icon="schedule" title="Nothing is planned">
        <p>Plates appear here once an order has parts that a printer can take. An order says why it waits.</p>
        <a href="#/orders">See the orders</a>
      </Empty>
    );
  }
  const from = Date.parse(plan.from);
  const hours = range.value || hoursToFit({ from, to: Math.max(...ends) }, WEEK_HOURS);
  const lanes = plan.printers.filter(({ id }) => {
    const printer = printerById.value.get(id);
    return printer && printerMatches(search, printer);
  });
  return (
    <div class="card stack">
      <div class="line">
        <ul class="key grow">
          {Object.entries(KEY).map(([kind, text]) => (
            <li key={kind}>
              <span class={`sample ${kind}`} />
              {text}
            </li>
          ))}
        </ul>
        {plan.printers.length >= MANY_PRINTERS && (
          <Search label="Filter printers" value={search} onChange={setSearch} />
        )}
      </div>
      <Timeline axis={{ from, to: from + hours * 3_600_000 }} lanes={lanes} unstaffed={plan.unstaffed} />
      <small>
        Each plate shows its number of copies; open it for its layout and files. Forecast plates are planned again
        whenever something changes. Times are in this device's zone, {Intl.DateTimeFormat().resolvedOptions().timeZone}.
      </small>
    </div>
  );
}
