import type { VNode } from 'preact';
import { counted, duration, filamentName } from '../../common/text.js';
import { Icon } from '../controls/icon.js';
import { Facts, Filament, Progress } from '../controls/marks.js';
import { joined, percent } from '../format.js';
import { Thumbnail } from '../plates/thumbnail.js';
import type { PrinterView } from '../types.js';
import { PrintControls } from './controls.js';
import { FilamentButton } from './filament.js';
import { heat, PrinterName, PrintProgress, Status } from './readings.js';
import { complaintsOf, isPrinting, statusOf } from './status.js';

/** What a printer will do next, in a sentence. */
export function nextUp(printer: PrinterView): string {
  const { next, unavailable } = printer;
  // That it waits for the running print goes without saying.
  const nextWaitsFor = isPrinting(printer) && !unavailable ? null : printer.nextWaitsFor;
  if (!next) return unavailable ? `Gets no new work: it is ${unavailable}.` : 'No plate is waiting.';
  const plate = `Next: ${counted(next.copies, 'copy', 'copies')}, ${duration(next.seconds)}.`;
  return `${plate} ${next.state === 'slicing' ? 'It is being sliced.' : (nextWaitsFor ?? '')}`.trim();
}

/** A printer with its plate, readings and buttons. */
export function PrinterCard({ printer }: { printer: PrinterView }): VNode {
  const { job, temperatures } = printer;
  return (
    <li class="card stack">
      <div>
        <div class="line spread">
          <PrinterName printer={printer} />
          <Status printer={printer} />
        </div>
        <small>{printer.model}</small>
      </div>
      <div class="subject">
        {job?.hasModel ? (
          <Thumbnail key={job.id} jobId={job.id} />
        ) : (
          <span class="thumbnail blank">
            <Icon name={printer.bed === 'clear' ? 'check' : 'bed'} />
            {printer.bed === 'clear' ? 'Bed clear' : job ? 'G-code' : 'Not clear'}
          </span>
        )}
        <Facts
          of={{
            Filament: <Filament of={printer.filament} />,
            Nozzle: heat(temperatures.nozzle),
            Bed: heat(temperatures.bed),
            Plate: job && <a href={`#/jobs/${job.id}`}>{counted(job.copies, 'copy', 'copies')}</a>,
          }}
        />
      </div>
      <PrintProgress printer={printer} />
      {complaintsOf(printer).map((text) => (
        <p key={text} class="callout bad">
          {text}
        </p>
      ))}
      <small class="last">{nextUp(printer)}</small>
      <div class="buttons">
        <PrintControls printer={printer} />
        {!isPrinting(printer) && <FilamentButton printer={printer} />}
      </div>
    </li>
  );
}

/** A printer in three short lines, for farms of hundreds. */
export function PrinterTile({ printer }: { printer: PrinterView }): VNode {
  const { id, progress, secondsLeft } = printer;
  const [status, tone] = statusOf(printer);
  const printing = isPrinting(printer);
  return (
    <li>
      <a class={`tile ${tone}`} href={`#/printers/${id}`}>
        <strong>{id}</strong>
        <span class="state">
          {joined(
            printing && tone === 'busy' && progress !== null ? percent(progress) : status,
            printing && secondsLeft !== null && duration(secondsLeft),
          )}
        </span>
        <small>{joined(printer.simulated && 'Simulated', filamentName(printer.filament))}</small>
        {printing && <Progress share={progress ?? 0} label={status} />}
      </a>
    </li>
  );
}
