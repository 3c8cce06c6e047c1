import type { ComponentChildren, VNode } from 'preact';
import { duration } from '../../common/text.js';
import { Action } from '../controls/action.js';
import { Badge, Download, Facts, Filament } from '../controls/marks.js';
import { Card, Loaded, Page } from '../controls/page.js';
import { capital, moment, money, percent, weight } from '../format.js';
import { PrintProgress, Simulated } from '../printers/readings.js';
import { isLost, isUnderWay, needsClearing } from '../printers/status.js';
import { send } from '../state/api.js';
import { printerById } from '../state/live.js';
import { useResource } from '../state/resource.js';
import { may } from '../state/session.js';
import type { ForecastView, JobDetailView, JobView } from '../types.js';
import { CopyList } from './copy-list.js';
import type { Copy, Layout } from './drawing.js';
import { JOB_LOOKS, JobState } from './job-state.js';
import { Plate } from './plate.js';
import { Sorter } from './sorter.js';

/** Why a job is as it is, if there is anything to say. */
export function JobMessage({ job }: { job: JobView }): VNode | null {
  if (!job.message && job.state !== 'failed' && !job.asks) return null;
  const [state, tone] = JOB_LOOKS[job.state];
  const message = capital(job.message ?? '');
  return (
    <p class={`callout ${tone}`}>
      {!message.includes(job.state) && <strong>{state}. </strong>}
      {message}
    </p>
  );
}

/** A plate's picture beside its list. */
export function PlateAndCopies(props: { layout: Layout; row?(copy: Copy, name: VNode): ComponentChildren }): VNode {
  return (
    <div class="columns">
      <Card title="Layout">
        <Plate layout={props.layout} />
      </Card>
      <Card title="Copies">
        <CopyList plate={props.layout.plate} row={props.row} />
      </Card>
    </div>
  );
}

function plateFacts(plate: ForecastView): Record<string, ComponentChildren> {
  return {
    Printer: <a href={`#/printers/${plate.printerId}`}>{plate.printerId}</a>,
    'Print time': duration(plate.seconds),
    Coverage: plate.coverage > 0 && percent(plate.coverage),
    Weight: weight(plate.grams),
  };
}

/** A committed plate: waiting, printing or past. */
export function JobPage({ id }: { id: number }): VNode {
  return <Loaded from={useResource<JobDetailView>(`jobs/${id}`)}>{(job) => <Job job={job} />}</Loaded>;
}

function Job({ job }: { job: JobDetailView }): VNode {
  const path = `jobs/${job.id}`;
  const printer = printerById.value.get(job.printerId);
  const onBed = printer?.job?.id === job.id ? printer : undefined;
  const lost = isLost(job, printer);
  const actions = (
    <>
      {job.hasModel && <Download path={`${path}/model`}>STL</Download>}
      {job.hasGcode && <Download path={`${path}/gcode`}>G-code</Download>}
      {onBed && needsClearing(onBed) && may('operator') && (
        <a class="button primary" href={`#/bed/${onBed.id}`}>
          Clear bed…
        </a>
      )}
    </>
  );
  const badges = (
    <>
      <JobState job={job} />
      <Simulated printer={printer} />
    </>
  );
  const cancellable = job.canCancelCopies && isUnderWay(job) && may('operator');
  return (
    <Page title={`Job ${job.id}`} back={['#/schedule', 'Schedule']} badges={badges} actions={actions}>
      <JobMessage job={job} />
      {lost && (
        <p class="callout bad">Its printer does not answer. If you can see how the print ended, say so below.</p>
      )}
      <div class="card stack">
        <Facts
          tiles
          of={{
            ...plateFacts({ ...job, seconds: job.usedSeconds ?? job.seconds, grams: job.usedGrams ?? job.grams }),
            Filament: <Filament of={job} />,
            Quality: job.hasModel && capital(job.quality),
            Cost: !!job.cost && money(job.cost),
            Started: job.startedAt && capital(moment(job.startedAt)),
            Ended: job.endedAt && capital(moment(job.endedAt)),
          }}
        />
        {onBed && isUnderWay(job) && <PrintProgress printer={onBed} />}
      </div>
      {(job.asks || lost) && may('operator') ? (
        <Sorter job={job} asks>
          {(verdict) => (
            <Action
              class="primary"
              run={() => send('POST', `${path}/decision`, verdict)}
              done={`Job ${job.id} is settled.`}
            >
              Decide
            </Action>
          )}
        </Sorter>
      ) : (
        <PlateAndCopies layout={job} row={(copy, name) => (cancellable ? cancelRow(job, copy, name) : null)} />
      )}
    </Page>
  );
}

function cancelRow(job: JobView, { position, file, result }: Copy, name: VNode): VNode | null {
  if (result !== 'pending') return null;
  const confirm = {
    title: `Cancel copy ${position + 1}?`,
    text: `The printer skips this ${file} and goes on with the rest. It is printed again on a later plate.`,
    yes: 'Cancel the copy',
  };
  return (
    <div class="copy-row">
      {name}
      <Action
        class="quiet danger"
        label={`Cancel copy ${position + 1}`}
        confirm={confirm}
        run={() => send('POST', `jobs/${job.id}/copies/${position}/cancel`)}
      >
        Cancel
      </Action>
    </div>
  );
}

/** A plate that is only planned. Laying it out is work for the daemon, so it is fetched once. */
export function ForecastPage({ printerId, index }: { printerId: string; index: number }): VNode {
  const path = `printers/${printerId}/forecast/${index}`;
  const forecast = useResource<ForecastView>(path, { once: true });
  const drawn = forecast.data?.plate.some(({ placement }) => placement);
  const leftOver = forecast.data?.plate.filter(({ outlineId, placement }) => outlineId && !placement).length ?? 0;
  return (
    <Page
      title={`Plate ${index + 1} of the forecast`}
      back={['#/schedule', 'Schedule']}
      badges={<Badge>Not committed</Badge>}
      actions={drawn && <Download path={`${path}/model`}>STL</Download>}
    >
      <p class="muted">
        This is a trial layout. The plate is composed afresh and sliced when its turn comes, so it has no G-code yet.
        {leftOver > 0 && ` The trial found no room for ${leftOver} of its copies.`}
      </p>
      <Loaded from={forecast}>
        {(plate) => (
          <>
            <div class="card">
              <Facts tiles of={{ ...plateFacts(plate), Filament: plate.material }} />
            </div>
            <PlateAndCopies layout={plate} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
