import { z } from 'zod';
import { counted } from '../../common/text.js';
import type { Context } from '../context.js';
import { FARM_PAUSED } from '../dispatch/gates.js';
import { openOrders } from '../orders/counts.js';
import { withoutAddresses } from './addresses.js';
import { viewEvent } from './events.js';
import { filamentTasks } from './filament-tasks.js';
import { isUnderWay } from './jobs.js';
import { type OrderView, viewOrder } from './orders.js';
import type { PrinterView } from './printers.js';
import { instant, iso } from './shared.js';

/** In the order in which they are listed. */
const KINDS = [
  'trouble', // the daemon itself, or the farm file
  'decision',
  'bed',
  'printer',
  'filament',
  'late',
  'part', // held, or in no plan
  'approval',
  'refused',
] as const;

const taskView = z.object({
  kind: z.enum(KINDS),
  text: z.string(),
  printerId: z.string().optional(),
  jobId: z.number().int().optional(),
  orderId: z.number().int().optional(),
  partId: z.number().int().optional(),
  eventId: z.number().int().optional().describe('Dismiss this to take it off the list'),
  filament: z.object({ material: z.string(), colour: z.string().nullable() }).optional(),
});

export const attentionView = z.object({
  tasks: z.array(taskView),
  nextVisit: z
    .object({ at: instant, printerId: z.string() })
    .nullable()
    .describe('When a running print next needs one'),
  dispatchPaused: z.boolean(),
  staffed: z.boolean(),
});

export type TaskView = z.infer<typeof taskView>;
export type AttentionView = z.infer<typeof attentionView>;

/** What a person has to do now. */
export function viewAttention(context: Context, printers: PrinterView[], stored: TaskView[]): AttentionView {
  const { calendar, store } = context;
  const now = context.clock.now();
  const troubles = [...context.troubles.values()].map((text): TaskView => ({ kind: 'trouble', text }));
  const tasks = [...troubles, ...printers.flatMap(printerTasks), ...stored];
  const [soonest] = printers
    .filter(
      ({ id, job, secondsLeft }) =>
        secondsLeft !== null && !(isUnderWay(job) && context.stations.get(id)?.printer.eject),
    )
    .sort((a, b) => (a.secondsLeft ?? 0) - (b.secondsLeft ?? 0));
  const visitAt = soonest && calendar.nextStaffed(now + (soonest.secondsLeft ?? 0) * 1000);
  return {
    tasks: tasks.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind)),
    nextVisit: soonest ? { at: iso(visitAt), printerId: soonest.id } : null,
    dispatchPaused: store.setting<boolean>(FARM_PAUSED) ?? false,
    staffed: calendar.isStaffed(now),
  };
}

function printerTasks(printer: PrinterView): TaskView[] {
  const { id: printerId, state, job } = printer;
  if (printer.maintenance) return [];
  const complaints = [...printer.troubles];
  if (printer.hold) complaints.push(`Held. ${printer.hold}`);
  if (printer.stalled) complaints.push('Its print has stopped making progress.');
  if (state === 'paused') complaints.push('Its print is paused.');
  if (['offline', 'unauthorised', 'disconnected', 'error'].includes(state)) {
    complaints.push(printer.message ?? `It is ${state}.`);
  }
  const tasks = complaints.map((text): TaskView => ({ kind: 'printer', printerId, text: `${printerId}: ${text}` }));
  const printing = state === 'printing' || state === 'paused' || isUnderWay(job);
  if (printer.bed === 'occupied' && !printing) {
    const why = job
      ? `Job ${job.id} is ${job.state}, with ${counted(job.copies, 'copy', 'copies')}.`
      : printer.bedReason;
    tasks.push({ kind: 'bed', printerId, jobId: job?.id, text: `Clear the bed of ${printerId}. ${why ?? ''}`.trim() });
  }
  return tasks;
}

/** The tasks that follow from the database and the plan alone. */
export function storedTasks(context: Context): TaskView[] {
  const { store, schedule } = context;
  const decisions = store.jobs
    .select('INDEXED BY jobsThatAsk WHERE asks = 1')
    .map(({ id, printerId, message }): TaskView => {
      return {
        kind: 'decision',
        jobId: id,
        printerId,
        text: `Job ${id} on ${printerId} needs a decision. ${withoutAddresses(message ?? '')}`.trim(),
      };
    });
  const notices = store.events
    .select('INDEXED BY unreadEvents WHERE unread = 1 ORDER BY id DESC LIMIT 100')
    .map(viewEvent)
    .map(
      ({ id, kind, text }): TaskView => ({ kind: kind === 'file-refused' ? 'refused' : 'trouble', eventId: id, text }),
    );
  const explained = new Set(schedule?.filamentChanges.flatMap(({ partIds }) => partIds.map(Number)));
  for (const { partId, cause } of schedule?.unplaced ?? []) if (cause === 'unavailable') explained.add(Number(partId));
  const orders = openOrders(store).map((order) => viewOrder(context, order));
  const ofOrders = orders.flatMap((order) => orderTasks(order, explained, context.clock.now()));
  return [...decisions, ...filamentTasks(context, orders), ...ofOrders, ...notices];
}

/** Parts in `explained` wait for something that another task already asks for. */
function orderTasks(order: OrderView, explained: Set<number>, now: number): TaskView[] {
  const { id: orderId, name, due } = order;
  const overdue = due !== null && Date.parse(due) < now;
  const tasks: TaskView[] = [];
  if (order.late)
    tasks.push({ kind: 'late', orderId, text: `Order ${name} ${overdue ? 'is past its date' : 'will be late'}.` });
  if (order.state === 'approval') tasks.push({ kind: 'approval', orderId, text: `Order ${name} waits for approval.` });
  for (const { id: partId, file, hold, waitsFor } of order.parts) {
    if (hold) tasks.push({ kind: 'part', orderId, partId, text: `In order ${name}, ${file} is held. ${hold}` });
    else if (waitsFor && !explained.has(partId))
      tasks.push({ kind: 'part', orderId, partId, text: `In order ${name}, ${file} waits: ${waitsFor}` });
  }
  return tasks;
}
