import { z } from 'zod';
import { aidsFor, processFor } from '../../prepare/wishes.js';
import { type Context, found } from '../context.js';
import { type Counts, countsOf, isOpen, partsOf } from '../orders/counts.js';
import { termsOf } from '../planning/pool.js';
import type { OrderRecord, PartRecord } from '../records.js';
import { instant, iso, type Page, paged } from './shared.js';

const count = z.number().int();
const counts = { quantity: count, done: count, inProgress: count, waiting: count, held: count, cancelled: count };

export const partView = z.object({
  id: count,
  orderId: count,
  file: z.string(),
  item: z.string().nullable().describe('Its name in a file that holds several'),
  kind: z.enum(['model', 'gcode']),
  ...counts,
  material: z.string(),
  colour: z.string().nullable(),
  quality: z.string(),
  infill: z.number().nullable(),
  supports: z.boolean(),
  brim: z.boolean(),
  size: z.array(z.number()).nullable().describe('In millimetres, as read'),
  notes: z.array(z.string()),
  hold: z.string().nullable().describe('What a person must settle before it is printed'),
  releasable: z.boolean().describe('False if the hold ends only when the part or its order says more'),
  likelyUnit: z.enum(['mm', 'cm', 'inch', 'm']).nullable().describe('Set this as its unit to answer the hold'),
  waitsFor: z.string().nullable().describe('Why its waiting copies are in no plan'),
});

export const partDetailView = partView.extend({
  poses: z
    .array(
      z.object({
        reason: z.string(),
        asGiven: z.boolean(),
        height: z.number(),
        supportArea: z.number(),
        needsSupports: z.boolean(),
        needsBrim: z.boolean(),
      }),
    )
    .describe('The first is the present one'),
});

export const orderView = z.object({
  id: count,
  name: z.string(),
  state: z.enum(['active', 'approval', 'held', 'cancelled', 'done']),
  sample: z.boolean(),
  customer: z.string().nullable(),
  priority: z.number(),
  due: instant.nullable(),
  printers: z.array(z.string()).nullable(),
  tags: z.array(z.string()),
  ...counts,
  late: z.boolean(),
  forecastAt: instant.nullable().describe('When its last print will end'),
  provisional: z
    .boolean()
    .describe('Some copies are in no plan, and the forecast supposes that they could go ahead now'),
  cost: z.number().describe('Spent so far, plus the forecast for the rest'),
  spent: z.number(),
  notes: z.array(z.string()),
  refused: z.array(z.object({ file: z.string(), reason: z.string() })),
  createdAt: instant,
  closedAt: instant.nullable(),
  parts: z.array(partView),
});

export type PartView = z.infer<typeof partView>;
export type PartDetailView = z.infer<typeof partDetailView>;
export type OrderView = z.infer<typeof orderView>;

export function viewPart(context: Context, part: PartRecord, order: OrderRecord): PartView {
  const { config } = context;
  const { id, orderId, file, quantity, wishes, facts } = part;
  const tally = countsOf(context.store, part, order);
  const model = facts.kind === 'model' ? facts : null;
  const terms = facts.kind === 'gcode' && tally.waiting > 0 ? termsOf(context, part, order) : null;
  const unmatched = terms && 'hold' in terms ? terms.hold : null;
  if (unmatched) Object.assign(tally, { held: tally.held + tally.waiting, waiting: 0 });
  const process = processFor(wishes, config);
  const unplaced = tally.waiting > 0 ? context.schedule?.unplaced.find(({ partId }) => partId === String(id)) : null;
  return {
    id,
    orderId,
    file,
    item: model?.name ?? null,
    kind: facts.kind,
    quantity,
    ...tally,
    material: (facts.kind === 'gcode' && facts.ready.material) || process.material,
    colour: wishes.colour ?? null,
    quality: process.quality,
    infill: wishes.infill ?? null,
    ...(model ? aidsFor(wishes, model.orientation.pose, config) : { supports: false, brim: false }),
    size: model?.size ?? null,
    notes: model?.notes ?? [],
    hold: tally.held > 0 ? (part.hold?.reason ?? unmatched) : null,
    releasable: tally.held > 0 && part.hold !== null,
    likelyUnit: part.hold?.by === 'model' ? (model?.hold?.likelyUnit ?? null) : null,
    waitsFor: unplaced?.reason ?? null,
  };
}

export function viewPartDetail(context: Context, id: number): PartDetailView {
  const part = found(context.store.parts, id, 'part');
  const orientation = part.facts.kind === 'model' ? part.facts.orientation : null;
  const poses = orientation ? [orientation.pose, ...orientation.runnersUp] : [];
  const order = found(context.store.orders, part.orderId, 'order');
  return { ...viewPart(context, part, order), poses: partDetailView.shape.poses.parse(poses) };
}

export function viewOrder(context: Context, order: OrderRecord): OrderView {
  const { id, name, sample, wishes, notes, refused } = order;
  const records = partsOf(context.store, id);
  const parts = records.map((part) => viewPart(context, part, order));
  const sum = (key: keyof Counts | 'quantity'): number => parts.reduce((total, part) => total + part[key], 0);
  const open = order.closedAt === null;
  const forecast = open ? context.schedule?.orders.find(({ orderId }) => orderId === String(id)) : undefined;
  const spent = records.reduce((total, part) => total + part.spent, 0);
  const plannedAt = sum('held') > 0 ? null : (forecast?.finishAt ?? null);
  const closedAs = sum('done') > 0 && order.state !== 'cancelled' ? 'done' : 'cancelled';
  return {
    id,
    name,
    state: open ? order.state : closedAs,
    sample,
    customer: wishes.customer ?? null,
    priority: wishes.priority ?? 0,
    due: iso(wishes.due),
    printers: wishes.printers ?? null,
    tags: wishes.tags ?? [],
    quantity: sum('quantity'),
    done: sum('done'),
    inProgress: sum('inProgress'),
    waiting: sum('waiting'),
    held: sum('held'),
    cancelled: sum('cancelled'),
    late: order.late,
    forecastAt: iso(plannedAt ?? forecast?.provisionalAt),
    provisional: plannedAt === null && forecast?.provisionalAt !== undefined,
    cost: spent + (forecast?.cost ?? 0),
    ...{ spent, notes, refused, createdAt: iso(order.createdAt), closedAt: iso(order.closedAt), parts },
  };
}

export interface OrderFilter extends Page {
  open?: boolean;
}

export function listOrders(context: Context, filter: OrderFilter): OrderView[] {
  const open = filter.open === undefined ? undefined : 1;
  const query = paged(filter, [[`closedAt IS ${filter.open ? '' : 'NOT '}NULL AND ?`, open]]);
  // A closed order is in no plan, so it looks the same until its rows or the farm's defaults change.
  const name = JSON.stringify(context.config.print);
  const { store } = context;
  return store.orders.ids(...query).map((id) => {
    const view = (): OrderView => viewOrder(context, found(store.orders, id, 'order'));
    return isOpen(store, id) ? view() : store.memo('order', id, name, () => Object.freeze(view()));
  });
}
