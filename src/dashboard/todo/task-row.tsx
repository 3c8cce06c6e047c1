import type { VNode } from 'preact';
import { counted, filamentName } from '../../common/text.js';
import { Action } from '../controls/action.js';
import { moment } from '../format.js';
import { ClearBed } from '../plates/clear-bed.js';
import { tappedOn } from '../plates/tapped.js';
import { Thumbnail } from '../plates/thumbnail.js';
import { DecideLost, ReleasePrinter } from '../printers/controls.js';
import { FilamentButton } from '../printers/filament.js';
import { PrinterName } from '../printers/readings.js';
import { send } from '../state/api.js';
import { printerById } from '../state/live.js';
import { may } from '../state/session.js';
import type { JobView, PrinterView, TaskView } from '../types.js';

/** One thing to do, with the button that does it. */
export function TaskRow({ task, settled }: { task: TaskView; settled: boolean }): VNode {
  const printer = printerById.value.get(task.printerId ?? '');
  if (task.kind === 'bed' && printer) return <BedRow printer={printer} settled={settled} />;
  const href = linkOf(task);
  return (
    <li>
      <p class="grow words">{task.text}</p>
      <div class="buttons">
        {href && (
          <a class="button" href={href}>
            {task.kind === 'decision' && may('operator') ? 'Decide' : 'Open'}
          </a>
        )}
        {task.kind === 'printer' && printer && <DecideLost printer={printer} />}
        {task.kind === 'printer' && printer && <ReleasePrinter printer={printer} deaf={!settled} />}
        {task.filament && printer && <FilamentButton printer={printer} wanted={task.filament} />}
        {task.kind === 'approval' && (
          <Action class="primary" deaf={!settled} run={() => send('POST', `orders/${task.orderId}/release`)}>
            Approve
          </Action>
        )}
        {task.eventId !== undefined && (
          <Action deaf={!settled} run={() => send('POST', `events/${task.eventId}/dismiss`)}>
            Dismiss
          </Action>
        )}
      </div>
    </li>
  );
}

function linkOf({ kind, jobId, printerId, partId, orderId }: TaskView): string | null {
  if (kind === 'decision') return `#/jobs/${jobId}`;
  if (kind === 'printer') return `#/printers/${printerId}`;
  if (partId !== undefined) return `#/parts/${partId}`;
  return orderId === undefined ? null : `#/orders/${orderId}`;
}

function storyOf(job: JobView): string {
  const plate = `${counted(job.copies, 'copy', 'copies')} in ${filamentName(job)}`;
  if (job.state === 'finished') return `${plate}, finished${job.endedAt ? ` ${moment(job.endedAt)}` : ''}.`;
  if (job.state === 'failed') return `${plate}, failed. ${job.message ?? ''} They will be printed again.`;
  return `${plate}. ${job.message ?? 'The print did not finish.'}`;
}

function BedRow({ printer, settled }: { printer: PrinterView; settled: boolean }): VNode {
  const { id, job } = printer;
  const marked = job ? tappedOn(job).length : 0;
  const mustSort = job?.asks || marked > 0;
  const sort = marked > 0 ? `Go on sorting (${marked} marked)` : 'Sort copies';
  const inspect = may('operator') ? (job?.asks ? 'Decide and clear' : sort) : 'Open';
  return (
    <li>
      <div class="subject grow">
        {job?.hasModel && <Thumbnail jobId={job.id} />}
        <div>
          <PrinterName printer={printer} />
          <p class="muted">{job ? storyOf(job) : (printer.bedReason ?? 'Check that its bed is empty.')}</p>
        </div>
      </div>
      <div class="buttons">
        {job && (
          <a class={mustSort ? 'button primary' : 'button'} href={`#/bed/${id}`} aria-label={`${inspect} on ${id}`}>
            {inspect}
          </a>
        )}
        {!mustSort && <ClearBed printerId={id} jobId={job?.id} deaf={!settled} />}
      </div>
    </li>
  );
}
