import { counted } from '../../common/text.js';
import { checkCopies, checkPresets } from '../../prepare/wishes.js';
import { type Context, record } from '../context.js';
import { withdrawPart } from '../jobs/withdraw.js';
import type { FileRequest, PartWishes } from '../ports/order-desk.js';
import type { OrderRecord, PartRecord } from '../records.js';
import { type Changes, withChanges } from './change-order.js';
import { copiesOnJobs } from './counts.js';
import { keepGeometry, modelHold, quantityOf, type ReadItem, readItems } from './read-file.js';

/** What later files change about one part. All else stays, so that an operator's own answers are not undone. */
export interface Restatement {
  partId: number;
  changes: Changes<PartWishes>;
  /** Absent if it is as before; null if it is lifted. */
  question?: string | null;
  /** Set if the file had to be read again. */
  item?: ReadItem;
}

/** The wishes that differ between two statements; null for one that is no longer made. */
export function differences<Wishes extends object>(before: Wishes, now: Wishes): Changes<Wishes> {
  const keys = Object.keys({ ...before, ...now }) as (keyof Wishes)[];
  const changed = keys.filter((key) => JSON.stringify(before[key]) !== JSON.stringify(now[key]));
  return Object.fromEntries(changed.map((key) => [key, now[key] ?? null])) as Changes<Wishes>;
}

function wishesIn({ file, path, hold, ...wishes }: FileRequest): PartWishes {
  return wishes;
}

/** Works out what a file's new request changes in its `parts`. Without `before`, it replaces all that they ask. */
export async function restateFile(
  context: Context,
  { now, before }: { now: FileRequest; before?: FileRequest },
  parts: PartRecord[],
  order: Pick<OrderRecord, 'wishes' | 'sample'>,
): Promise<Restatement[]> {
  checkPresets(now, context.presets);
  const question = before && before.hold === now.hold ? undefined : (now.hold ?? null);
  const readings = new Map<string, ReadItem[]>();
  const restatements: Restatement[] = [];
  for (const part of parts) {
    const changes = differences(before ? wishesIn(before) : part.wishes, wishesIn(now));
    const wishes = withChanges(part.wishes, changes);
    checkCopies(quantityOf(wishes, part.facts), context.config);
    const reading = [wishes.unit, wishes.orient].join();
    const isSame = reading === [part.wishes.unit, part.wishes.orient].join();
    if (!isSame && !readings.has(reading)) readings.set(reading, await readItems(context, { ...part, wishes }, order));
    const item = isSame ? undefined : readings.get(reading)?.[part.item];
    restatements.push({ partId: part.id, changes, question, item });
  }
  return restatements;
}

function holdAfter(part: PartRecord, { question, changes, item }: Restatement): PartRecord['hold'] {
  if (question) return { by: 'sheet', reason: question };
  const isLifted = question === null && part.hold?.by === 'sheet';
  const isMeasuredAnew = item && changes.unit !== undefined && (part.hold?.by ?? 'model') === 'model';
  return isLifted || isMeasuredAnew ? modelHold(item?.facts ?? part.facts) : part.hold;
}

/** Stores a restatement. It gives a note if the change comes too late for some copies. */
export function storeRestatement(context: Context, part: PartRecord, restatement: Restatement): string[] {
  const { store } = context;
  const { changes, item } = restatement;
  const wishes = withChanges(part.wishes, changes);
  const hold = holdAfter(part, restatement);
  const { quantity: count, priority, due, ...physical } = differences(part.wishes, wishes);
  const isNewlyHeld = hold !== null && hold.reason !== part.hold?.reason;
  const changed = Object.keys(physical);
  if (isNewlyHeld || count !== undefined || changed.length > 0)
    withdrawPart(context, part.id, 'its order was restated');
  const { pending, held } = copiesOnJobs(store, part);
  const wanted = changes.quantity === undefined ? part.quantity : quantityOf(wishes, part.facts);
  store.parts.update(part.id, {
    wishes,
    hold,
    quantity: Math.max(wanted, part.done + part.dropped + pending + held),
    ...(item && { facts: item.facts, bedsKey: item.bedsKey, geometryId: keepGeometry(context, item.geometry) }),
  });
  if (isNewlyHeld) record(context, 'held', `${part.file} is held. ${hold.reason}`, { orderId: part.orderId });
  const begun = part.done + pending + held;
  if (begun > wanted) changed.push('quantity');
  if (begun === 0 || changed.length === 0) return [];
  const copies = counted(begun, 'copy', 'copies');
  return [`${copies} of ${part.file} had started before its ${changed.join(' and ')} changed. Check what was printed.`];
}
