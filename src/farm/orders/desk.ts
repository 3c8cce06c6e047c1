import { InputError, isInputError } from '../../common/errors.js';
import { mapLimited } from '../../common/parallel.js';
import { counted } from '../../common/text.js';
import { type Context, record } from '../context.js';
import { withdrawPart } from '../jobs/withdraw.js';
import type { FileRequest, OrderDesk, OrderRequest, OrderWishes, Receipt, Refusal } from '../ports/order-desk.js';
import type { OrderRecord, PartHold, PartRecord } from '../records.js';
import { liveOrder, withChanges } from './change-order.js';
import { copiesOnJobs, partsOf, reviewOrder } from './counts.js';
import { keepGeometry, modelHold, quantityOf, type ReadItem, readItems } from './read-file.js';

/** One file is copied while another is analysed. */
const FILES_AT_ONCE = 2;

export interface Submitter {
  actor?: string;
  sample?: boolean;
  /** It waits until somebody releases it. */
  held?: boolean;
  /** Files of the same upload that were refused before they got here. */
  refused?: Refusal[];
}

export interface Desk extends OrderDesk {
  submit(request: OrderRequest, from?: Submitter): Promise<Receipt>;
  /** Whether an order is being read. */
  busy(): boolean;
}

/** `items` is null for a file that the order already has, and that need not be read again. */
type ReadFile = Pick<PartRecord, 'file' | 'source' | 'wishes'> & { hold: PartHold | null; items: ReadItem[] | null };

/** Takes orders in. Files are read first, and the order is then stored in one transaction. */
export function createDesk(context: Context): Desk {
  const { store } = context;
  const byKey = (key: string): OrderRecord | undefined => store.orders.select('WHERE key = ?', key)[0];
  const receiptOf = ({ id, refused }: OrderRecord): Receipt => ({ orderId: String(id), refused });
  let reading = 0;

  async function readFiles(
    request: OrderRequest,
    sample: boolean,
    known: PartRecord[],
  ): Promise<{ read: ReadFile[]; refused: Refusal[] }> {
    reading++;
    try {
      const order = { wishes: wishesOf(request), sample };
      const results = await mapLimited(request.files, FILES_AT_ONCE, (file) => readOne(context, file, order, known));
      return {
        read: results.filter((result) => 'items' in result),
        refused: results.filter((result) => 'reason' in result),
      };
    } finally {
      reading--;
    }
  }

  return {
    busy: () => reading > 0,

    async submit(request, { actor, sample = false, held = false, refused: refusedEarlier = [] } = {}) {
      const earlier = byKey(request.key);
      if (earlier) return receiptOf(earlier);
      const { read, refused } = await readFiles(request, sample, []);
      refused.push(...refusedEarlier);
      if (read.length === 0) return { orderId: null, refused };
      return store.transaction(() => {
        const twin = byKey(request.key);
        if (twin) return receiptOf(twin);
        const { key, name, notes } = request;
        const state = context.config.scheduling.approval ? 'approval' : held ? 'held' : 'active';
        const fresh = { late: false, createdAt: context.clock.now(), closedAt: null };
        const order = store.orders.insert({
          key,
          name,
          notes,
          state,
          wishes: wishesOf(request),
          refused,
          sample,
          ...fresh,
        });
        for (const file of read) storeFile(context, order, file, []);
        const text = `Order ${name} arrived with ${counted(read.length, 'file')}.`;
        record(context, 'order-received', text, { orderId: order.id, actor: actor ?? null });
        context.arrivals.set(order.id, context.clock.steady());
        reviewOrder(context, order.id);
        return receiptOf(order);
      });
    },

    async amend(orderId, request) {
      const id = Number(orderId);
      const before = liveOrder(context, id);
      const { read, refused } = await readFiles(request, before.sample, partsOf(store, id));
      return store.transaction(() => {
        const current = liveOrder(context, id);
        const wishes = withChanges(current.wishes, wishesOf(request));
        store.orders.update(id, { wishes, notes: request.notes, refused });
        const known = partsOf(store, id);
        for (const part of known) withdrawPart(context, part.id, 'its order was restated');
        for (const file of read) storeFile(context, current, file, known);
        // A file that was taken before and is refused now must not be printed on its old terms.
        for (const { file, reason } of refused) {
          for (const part of known)
            if (part.file === file) store.parts.update(part.id, { hold: { by: 'sheet', reason } });
        }
        record(context, 'order-received', `Order ${current.name} was restated by later files.`, { orderId: id });
        context.arrivals.set(id, context.clock.steady());
        reviewOrder(context, id);
        return { orderId, refused };
      });
    },
  };
}

function wishesOf({ customer, priority, due, printers, tags }: OrderRequest): OrderWishes {
  return { customer, priority, due, printers, tags };
}

async function readOne(
  context: Context,
  { file, path, hold: question, ...wishes }: FileRequest,
  order: Pick<OrderRecord, 'wishes' | 'sample'>,
  known: PartRecord[],
): Promise<ReadFile | Refusal> {
  const hold: PartHold | null = question ? { by: 'sheet', reason: question } : null;
  const twin = known.find((part) => part.file === file);
  try {
    if (twin && JSON.stringify(twin.wishes) === JSON.stringify(wishes)) {
      return { file, source: twin.source, wishes, hold, items: null };
    }
    const source = twin?.source ?? (await context.files.addSource(path, context.config.limits.fileMegabytes));
    const items = await readItems(context, { file, source, wishes }, order);
    const misfits = items.map(({ facts }) => (facts.kind === 'model' && !facts.hold ? facts.orientation.misfit : null));
    // An item that is too big, beside others that fit, stays in the order and says why it waits.
    if (misfits[0] && misfits.every(Boolean)) throw new InputError(`it fits no printer: ${misfits[0]}`);
    return { file, source, wishes, hold, items };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { file, reason: error.message };
  }
}

function storeFile(context: Context, order: OrderRecord, read: ReadFile, known: PartRecord[]): void {
  const { store } = context;
  const { file, source, wishes } = read;
  const twins = known.filter((part) => part.file === file);
  for (const part of read.items ? [] : twins) {
    const standing = part.hold?.by === 'sheet' ? modelHold(part.facts) : part.hold;
    store.parts.update(part.id, { hold: read.hold ?? standing });
  }
  for (const { geometry, ...item } of read.items ?? []) {
    const fields = {
      ...item,
      wishes,
      geometryId: keepGeometry(context, geometry),
      hold: read.hold ?? modelHold(item.facts),
    };
    const twin = twins.find((part) => part.item === item.item);
    if (twin) {
      const { pending, held } = copiesOnJobs(store, twin.id);
      const quantity = Math.max(quantityOf(wishes, item.facts), twin.done + twin.dropped + pending + held);
      store.parts.update(twin.id, { ...fields, quantity });
    } else {
      const fresh = { done: 0, dropped: 0, spent: 0, failures: 0, alone: false };
      store.parts.insert({ orderId: order.id, file, source, ...fields, ...fresh });
    }
    if (fields.hold) record(context, 'held', `${file} is held. ${fields.hold.reason}`, { orderId: order.id });
  }
}
