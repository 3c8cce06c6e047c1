import type { VNode } from 'preact';
import { Action } from '../controls/action.js';
import { send } from '../state/api.js';
import { may } from '../state/session.js';
import type { PrinterView } from '../types.js';
import { isLost, isPrinting, needsClearing } from './status.js';

/** Lifts a hold, if there is one. */
export function ReleasePrinter({ printer, deaf }: { printer: PrinterView; deaf?: boolean }): VNode | null {
  if (!printer.hold) return null;
  return (
    <Action deaf={deaf} run={() => send('POST', `printers/${printer.id}/release`)} done={`Released ${printer.id}.`}>
      Release hold
    </Action>
  );
}

/** Leads to the decision on a print that is out of sight, if it has one. */
export function DecideLost({ printer }: { printer: PrinterView }): VNode | null {
  const { job } = printer;
  if (!job || !isLost(job, printer) || !may('operator')) return null;
  return (
    <a class="button" href={`#/jobs/${job.id}`}>
      Decide job {job.id}
    </a>
  );
}

/** What can be done about the print or the plate that it has now. */
export function PrintControls({ printer }: { printer: PrinterView }): VNode {
  const { id, state, file } = printer;
  const command = (name: string) => (): Promise<unknown> => send('POST', `printers/${id}/${name}`);
  const confirm = {
    title: `Cancel the print on ${id}?`,
    text: 'It cannot be resumed. You then say what becomes of its copies.',
    yes: 'Cancel the print',
  };
  return (
    <>
      {needsClearing(printer) && may('operator') && (
        <a class="button primary" href={`#/bed/${id}`}>
          Clear bed…
        </a>
      )}
      {state === 'printing' && <Action run={command('pause')}>Pause</Action>}
      {state === 'paused' && (
        <Action class="primary" run={command('resume')}>
          Resume
        </Action>
      )}
      {isPrinting(printer) && (
        // The key closes the question if another print has begun meanwhile.
        <Action key={file} class="danger" confirm={confirm} run={command('cancel')}>
          Cancel print
        </Action>
      )}
      <DecideLost printer={printer} />
      <ReleasePrinter printer={printer} />
    </>
  );
}

/** Takes a printer out of the farm's work, and puts it back. */
export function ServiceControls({ printer: { id, maintenance, dispatchPaused } }: { printer: PrinterView }): VNode {
  return (
    <>
      <Action run={() => send('PUT', `printers/${id}/maintenance`, { maintenance: !maintenance })}>
        {maintenance ? 'End maintenance' : 'Begin maintenance'}
      </Action>
      <Action run={() => send('PUT', `printers/${id}/dispatch`, { paused: !dispatchPaused })}>
        {dispatchPaused ? 'Allow new starts' : 'Stop new starts'}
      </Action>
    </>
  );
}
