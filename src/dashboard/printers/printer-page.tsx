import type { VNode } from 'preact';
import { Facts, Filament } from '../controls/marks.js';
import { Card, Loaded, Page } from '../controls/page.js';
import { dimensions, weight } from '../format.js';
import { JobList } from '../history/job-list.js';
import { Plate } from '../plates/plate.js';
import { useResource } from '../state/resource.js';
import type { JobDetailView, PrinterView } from '../types.js';
import { Camera } from './camera.js';
import { PrintControls, ServiceControls } from './controls.js';
import { FilamentButton } from './filament.js';
import { nextUp } from './printer-card.js';
import { heat, PrintProgress, Simulated, Status } from './readings.js';
import { complaintsOf, isPrinting } from './status.js';

/** The names of the kinds of host. */
export const HOST_NAMES = { octoprint: 'OctoPrint', moonraker: 'Moonraker' };

/** One printer, with all that can be done to it. */
export function PrinterPage({ printer }: { printer: PrinterView }): VNode {
  const { id, next, filament, temperatures, size } = printer;
  const badges = (
    <>
      <Status printer={printer} />
      <Simulated printer={printer} />
    </>
  );
  return (
    <Page title={id} back={['#/printers', 'Printers']} badges={badges} actions={<PrintControls printer={printer} />}>
      {complaintsOf(printer).map((text) => (
        <p key={text} class="callout bad">
          {text}
        </p>
      ))}
      <div class="columns">
        <div class="stack loose">
          <OnTheBed printer={printer} />
          <Card title="Next plate" actions={next && <a href={`#/jobs/${next.id}`}>Job {next.id}</a>}>
            <p class="muted">{nextUp(printer)}</p>
          </Card>
        </div>
        <div class="stack loose">
          <Card title="Machine" actions={<a href={`#/labels/${id}`}>QR label</a>}>
            <Facts
              of={{
                Nozzle: heat(temperatures.nozzle),
                Bed: heat(temperatures.bed),
                Filament: <Filament of={filament} />,
                'On the spool': filament.grams !== null && weight(filament.grams),
                Model: printer.model,
                Volume: dimensions([size.width, size.depth, size.height]),
                'Nozzle size': `${printer.nozzle} mm`,
                Host: printer.hostType ? HOST_NAMES[printer.hostType] : 'None',
                Tags: printer.tags.join(', '),
              }}
            />
            <div class="buttons">
              <FilamentButton printer={printer} />
              <ServiceControls printer={printer} />
            </div>
          </Card>
          <Camera printer={printer} />
        </div>
      </div>
      <Card title="Jobs">
        <JobList filter={`printerId=${id}`} size={10} />
      </Card>
    </Page>
  );
}

function OnTheBed({ printer }: { printer: PrinterView }): VNode {
  const { job } = printer;
  const detail = useResource<JobDetailView>(job && `jobs/${job.id}`);
  const link = job && <a href={`#/jobs/${job.id}`}>Job {job.id} and its copies</a>;
  const otherwise = isPrinting(printer)
    ? `It is printing ${printer.file ?? 'a file'}, which Plateherd did not start.`
    : printer.bed === 'clear'
      ? 'The bed is clear.'
      : (printer.bedReason ?? 'Nobody has said that the bed is clear.');
  return (
    <Card title="On the bed" actions={link}>
      <PrintProgress printer={printer} />
      {job ? <Loaded from={detail}>{(layout) => <Plate layout={layout} />}</Loaded> : <p class="muted">{otherwise}</p>}
    </Card>
  );
}
