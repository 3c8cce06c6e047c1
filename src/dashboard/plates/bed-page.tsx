import type { VNode } from 'preact';
import { Empty, Loaded, Page } from '../controls/page.js';
import { DecideLost } from '../printers/controls.js';
import { nextUp } from '../printers/printer-card.js';
import { PrintProgress, Simulated, Status } from '../printers/readings.js';
import { isLost, needsClearing } from '../printers/status.js';
import { useResource } from '../state/resource.js';
import { go } from '../state/route.js';
import { may } from '../state/session.js';
import type { JobDetailView, PrinterView } from '../types.js';
import { ClearBed } from './clear-bed.js';
import { JobMessage, PlateAndCopies } from './job-page.js';
import { Sorter } from './sorter.js';

/** Where a printer's QR label leads: its plate, to be sorted and cleared. */
export function BedPage({ printer }: { printer: PrinterView }): VNode {
  const badges = (
    <>
      <Status printer={printer} />
      <Simulated printer={printer} />
    </>
  );
  return (
    <Page title={`Bed of ${printer.id}`} back={[`#/printers/${printer.id}`, 'Printer']} badges={badges}>
      <Bed key={printer.job?.id} printer={printer} />
    </Page>
  );
}

function Bed({ printer }: { printer: PrinterView }): VNode {
  const { id, job } = printer;
  const detail = useResource<JobDetailView>(job && `jobs/${job.id}`);
  const leave = (): void => go('#/');
  if (!needsClearing(printer)) {
    const clear = printer.bed === 'clear' && !job;
    return (
      <Empty icon={clear ? 'check' : 'printer'} title={clear ? 'This bed is clear' : 'Its print has not ended'}>
        <PrintProgress printer={printer} />
        <p>{isLost(job, printer) ? 'Its host does not answer, so that is only the last word.' : nextUp(printer)}</p>
        <DecideLost printer={printer} />
        {job && <a href={`#/jobs/${job.id}`}>See job {job.id}</a>}
      </Empty>
    );
  }
  if (!job) {
    return (
      <Empty icon="bed" title="Is this bed empty?">
        <p>{printer.bedReason} Take everything off it first: a print may start as soon as you confirm.</p>
        <ClearBed printerId={id} onCleared={leave} />
      </Empty>
    );
  }
  return (
    <Loaded from={detail}>
      {(plate) => (
        <>
          <JobMessage job={plate} />
          {may('operator') ? (
            <Sorter key={`${plate.state} ${plate.asks}`} job={plate} asks={plate.asks}>
              {(verdict) => <ClearBed printerId={id} jobId={plate.id} verdict={verdict} onCleared={leave} />}
            </Sorter>
          ) : (
            <PlateAndCopies layout={plate} />
          )}
        </>
      )}
    </Loaded>
  );
}
