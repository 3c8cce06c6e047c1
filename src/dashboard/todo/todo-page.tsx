import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Action } from '../controls/action.js';
import { Icon, type IconName } from '../controls/icon.js';
import { Capped } from '../controls/lists.js';
import { Badge } from '../controls/marks.js';
import { Empty, Page } from '../controls/page.js';
import { NoPrinters } from '../printers/printers-page.js';
import { send } from '../state/api.js';
import { attention, connection, printers } from '../state/live.js';
import { may } from '../state/session.js';
import type { TaskView, Tone } from '../types.js';
import { Outlook } from './outlook.js';
import { TaskRow } from './task-row.js';
import { distinctTasks, taskKey } from './tasks.js';

const GROUPS: Record<TaskView['kind'], [title: string, icon: IconName, tone: Tone]> = {
  trouble: ['The farm has trouble', 'warning', 'bad'],
  decision: ['Jobs that need a decision', 'question', 'bad'],
  bed: ['Beds to clear', 'bed', 'warning'],
  printer: ['Printers to look at', 'printer', 'bad'],
  filament: ['Filament to change', 'spool', 'busy'],
  late: ['Late orders', 'clock', 'bad'],
  part: ['Parts that wait', 'order', 'warning'],
  approval: ['Orders to approve', 'check', 'busy'],
  refused: ['Files that were refused', 'close', 'plain'],
};
const MOST_IN_GROUP = 8;
/** Longer than a double tap, or than it takes to stop a finger that is already moving. */
const SETTLE_MS = 700;

/** The tasks whose rows have stood still for a moment: those above the first that came or went. */
function useSettled(tasks: TaskView[]): TaskView[] {
  // A banner that comes or goes moves them all.
  const banners = [connection.value === 'lost', attention.value?.dispatchPaused];
  const keys = tasks.map((task) => `${banners} ${taskKey(task)}`);
  const [before, setBefore] = useState(keys);
  useEffect(() => {
    const timer = setTimeout(() => setBefore(keys), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [keys.join()]);
  const moved = keys.findIndex((key, index) => key !== before[index]);
  return moved < 0 ? tasks : tasks.slice(0, moved);
}

/** The first screen: what a person has to do now. */
export function TodoPage(): VNode {
  const tasks = distinctTasks(attention.value?.tasks ?? []);
  // When rows move, a tap meant for one printer could clear the bed of another and start a print on top of its parts.
  const settled = useSettled(tasks);
  const pause = !attention.value?.dispatchPaused && printers.value.length > 0 && (
    <Action run={() => send('PUT', 'dispatch', { paused: true })}>Pause dispatch</Action>
  );
  return (
    <Page title="To do" actions={pause}>
      <Trial />
      <div class="columns">
        <div class="stack loose">
          {printers.value.length === 0 && <NoPrinters />}
          {printers.value.length > 0 && tasks.length === 0 && (
            <Empty icon="check" title="Nothing needs you now">
              <p>Beds to clear, filament to change and questions appear here as they come up.</p>
              {may('operator') && <a href="#/orders">Order some parts</a>}
            </Empty>
          )}
          {[...new Set(tasks.map(({ kind }) => kind))].map((kind) => (
            <Group key={kind} tasks={tasks.filter((task) => task.kind === kind)} settled={settled} />
          ))}
        </div>
        {printers.value.length > 0 && <Outlook />}
      </div>
    </Page>
  );
}

async function dismissAll(tasks: TaskView[]): Promise<void> {
  for (const { eventId } of tasks) await send('POST', `events/${eventId}/dismiss`);
}

function Group({ tasks, settled }: { tasks: TaskView[]; settled: TaskView[] }): VNode {
  const [title, icon, tone] = GROUPS[tasks[0].kind];
  return (
    <section class="card stack tight">
      <header class="line">
        <span class={`emblem ${tone}`}>
          <Icon name={icon} />
        </span>
        <h2>{title}</h2>
        <Badge>{tasks.length}</Badge>
      </header>
      <Capped items={tasks} most={MOST_IN_GROUP}>
        {(shown) => (
          <ul class="rows">
            {shown.map((task) => (
              <TaskRow key={taskKey(task)} task={task} settled={settled.includes(task)} />
            ))}
          </ul>
        )}
      </Capped>
      {tasks[0].kind === 'refused' && tasks.length > 1 && (
        <div class="buttons end">
          <Action class="quiet" deaf={!settled.includes(tasks[tasks.length - 1])} run={() => dismissAll(tasks)}>
            Dismiss all
          </Action>
        </div>
      )}
    </section>
  );
}

function Trial(): VNode | null {
  if (printers.value.length === 0 || !printers.value.every(({ simulated }) => simulated)) return null;
  return (
    <p class="callout busy">
      These printers are simulated, so nothing real is printed. Clear a bed to see a print start
      {may('administrator') && (
        <>
          , or <a href="#/add-printer">add a printer of your own</a>
        </>
      )}
      .
    </p>
  );
}
