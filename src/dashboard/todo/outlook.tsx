import type { VNode } from 'preact';
import { counted, duration } from '../../common/text.js';
import { Facts } from '../controls/marks.js';
import { Card } from '../controls/page.js';
import { capital, moment } from '../format.js';
import { PrinterName, PrintProgress } from '../printers/readings.js';
import { groupOf, isPrinting } from '../printers/status.js';
import { attention, now, printers } from '../state/live.js';

const MOST_PRINTS = 6;

/** When the next visit is due, and which prints end first. */
export function Outlook(): VNode {
  const visit = attention.value?.nextVisit;
  const seconds = visit ? (Date.parse(visit.at) - now.value) / 1000 : 0;
  const beds = attention.value?.tasks.filter(({ kind }) => kind === 'bed').length ?? 0;
  const dueNow = beds > 0 && (attention.value?.staffed || !visit);
  const count = (group: string): number => printers.value.filter((printer) => groupOf(printer) === group).length;
  const left = (secondsLeft: number | null): number => secondsLeft ?? Number.MAX_SAFE_INTEGER;
  const running = printers.value
    .filter(isPrinting)
    .sort((a, b) => left(a.secondsLeft) - left(b.secondsLeft) || (b.progress ?? 0) - (a.progress ?? 0));
  return (
    <div class="stack loose outlook">
      <Card title="Next visit">
        {dueNow ? (
          <div>
            <p class="figure">Now</p>
            <p class="muted">
              To clear {counted(beds, 'bed')}.{visit && ` Then ${moment(visit.at)}, at ${visit.printerId}.`}
            </p>
          </div>
        ) : visit ? (
          <div>
            <p class="figure">{capital(moment(visit.at))}</p>
            <p class="muted">
              {seconds < 60 ? 'Any moment now' : `In ${duration(seconds)}`}, at{' '}
              <a href={`#/printers/${visit.printerId}`}>{visit.printerId}</a>
            </p>
          </div>
        ) : (
          <p class="muted">None is planned.</p>
        )}
        {attention.value?.staffed === false && <p class="muted">It is outside the operators' hours now.</p>}
        <Facts tiles of={{ Printing: count('printing'), Ready: count('ready'), 'Need you': count('needy') }} />
      </Card>
      {running.length > 0 && (
        <Card title="Ending first" actions={running.length > MOST_PRINTS && <a href="#/printers">All printers</a>}>
          {running.slice(0, MOST_PRINTS).map((printer) => (
            <div key={printer.id} class="stack tight">
              <PrinterName printer={printer} />
              <PrintProgress printer={printer} />
            </div>
          ))}
        </Card>
      )}
    </div>
  );
}
