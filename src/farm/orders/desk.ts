import { InputError, isInputError } from '../../common/errors.js';
import { mapLimited } from '../../common/parallel.js';
import { counted } from '../../common/text.js';
import { multiplyingNotes } from '../../prepare/demand.js';
import { type Context, record } from '../context.js';
import { withdrawPart } from '../jobs/withdraw.js';
import type { FileRequest, OrderDesk, OrderRequest, OrderWishes, Receipt, Refusal } from '../ports/order-desk.js';
import type { OrderRecord, PartHold, PartRecord } from '../records.js';
import { type Changes, liveOrder, withChanges } from './change-order.js';
import { partsOf, reviewOrder } from './counts.js';
import { keepGeometry, modelHold, type ReadItem, readItems } from './read-file.js';
import { differences, type Restatement, restateFile, storeRestatement } from './restate.js';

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

type ReadFile = Pick<PartRecord, 'file' | 'source' | 'wishes'> & { hold: PartHold | null; items: ReadItem[] };

/** Takes orders in. Files are read first, and the order is then stored in one transaction. */
export function createDesk(context: Context): Desk {
  const { store } = context;
  const byKey = (key: string): OrderRecord | undefined => store.orders.select('WHERE key = ?', key)[0];
  const receiptOf = ({ id, refused }: OrderRecord): Receipt => ({ orderId: String(id), refused });
  const repeatOf = (order: OrderRecord): Receipt => ({ ...receiptOf(order), repeated: true });
  let reading = 0;

  async function readEach<Read>(
    files: FileRequest[],
    readOne: (file: FileRequest) => Promise<Read>,
  ): Promise<{ read: Read[]; refused: Refusal[] }> {
    reading++;
    try {
      const results = await mapLimited(files, FILES_AT_ONCE, async (file) => {
        try {
          return { read: [await readOne(file)], refused: [] };
        } catch (error) {
          if (!isInputError(error)) throw error;
          return { read: [], refused: [{ file: file.file, reason: error.message }] };
        }
      });
      return { read: results.flatMap(({ read }) => read), refused: results.flatMap(({ refused }) => refused) };
    } finally {
      reading--;
    }
  }

  return {
    busy: () => reading > 0,

    async submit(request, { actor, sample = false, held = false, refused: refusedEarlier = [] } = {}) {
      const earlier = byKey(request.key);
      if (earlier) return repeatOf(earlier);
      const ties = { wishes: wishesOf(request), sample };
      const { read, refused } = await readEach(request.files, (file) => readNew(context, file, ties));
      refused.push(...refusedEarlier);
      if (read.length === 0) return { orderId: null, refused };
      return store.transaction(() => {
        const twin = byKey(request.key);
        if (twin) return repeatOf(twin);
        const { key, name } = request;
        const notes = [
          ...request.notes,
          ...read.flatMap(({ file, wishes, items }) => multiplyingNotes(file, wishes, items)),
        ];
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
        for (const file of read) storeFile(context, order, file);
        const text = `Order ${name} arrived with ${counted(read.length, 'file')}.`;
        record(context, 'order-received', text, { orderId: order.id, actor: actor ?? null });
        context.arrivals.set(order.id, context.clock.steady());
        reviewOrder(context, order.id);
        return receiptOf(order);
      });
    },

    async amend(orderId, request, earlier) {
      const id = Number(orderId);
      const changes = earlier ? differences(wishesOf(earlier), wishesOf(request)) : wishesOf(request);
      const { wishes, sample } = liveOrder(context, id);
      const ties = { wishes: withChanges(wishes, changes), sample };
      const known = partsOf(store, id);
      const { read, refused } = await readEach<ReadFile | Restatement[]>(request.files, (now) => {
        const parts = known.filter(({ file }) => file === now.file);
        const before = earlier?.files.find(({ file }) => file === now.file);
        return parts.length > 0 ? restateFile(context, { now, before }, parts, ties) : readNew(context, now, ties);
      });
      store.transaction(() => storeAmendment(context, liveOrder(context, id), { request, changes, read, refused }));
      return { orderId, refused };
    },
  };
}

interface Amendment {
  request: OrderRequest;
  changes: Changes<OrderWishes>;
  read: (ReadFile | Restatement[])[];
  refused: Refusal[];
}

function storeAmendment(context: Context, order: OrderRecord, { request, changes, read, refused }: Amendment): void {
  const { store } = context;
  const restated = new Map(read.flatMap((one) => (Array.isArray(one) ? one : [])).map((one) => [one.partId, one]));
  const added = read.flatMap((one) => (Array.isArray(one) ? [] : one));
  // What was approved is not what the order is now.
  const asksMore = added.length > 0 || [...restated.values()].some((one) => Object.keys(one.changes).length > 0);
  const state = asksMore && context.config.scheduling.approval ? 'approval' : order.state;
  const isMoved = state !== order.state || changes.printers !== undefined || changes.tags !== undefined;
  const tooLate: string[] = [];
  for (const part of partsOf(store, order.id)) {
    if (isMoved) withdrawPart(context, part.id, 'its order was restated');
    // A file that was taken before and is refused now must not be printed on its old terms.
    const question = refused.find(({ file }) => file === part.file)?.reason;
    const restatement = restated.get(part.id) ?? { partId: part.id, changes: {}, question };
    tooLate.push(...storeRestatement(context, part, restatement));
  }
  for (const file of added) storeFile(context, order, file);
  const multiplied = partsOf(store, order.id).flatMap((part) => multiplyingNotes(part.file, part.wishes, [part]));
  const stillRefused = order.refused.filter(({ file }) => !request.files.some((other) => other.file === file));
  store.orders.update(order.id, {
    state,
    wishes: withChanges(order.wishes, changes),
    notes: [...new Set([...request.notes, ...multiplied, ...tooLate])],
    refused: [...stillRefused, ...refused],
  });
  const text = [`Order ${order.name} was restated by later files.`, ...tooLate].join(' ');
  record(context, 'order-received', text, { orderId: order.id });
  context.arrivals.set(order.id, context.clock.steady());
  reviewOrder(context, order.id);
}

function wishesOf({ customer, priority, due, printers, tags }: OrderRequest): OrderWishes {
  return { customer, priority, due, printers, tags };
}

async function readNew(
  context: Context,
  { file, path, hold: question, ...wishes }: FileRequest,
  order: Pick<OrderRecord, 'wishes' | 'sample'>,
): Promise<ReadFile> {
  const source = await context.files.addSource(path, context.config.limits.fileMegabytes);
  const items = await readItems(context, { file, source, wishes }, order);
  const misfits = items.map(({ facts }) => (facts.kind === 'model' && !facts.hold ? facts.orientation.misfit : null));
  // An item that is too big, beside others that fit, stays in the order and says why it waits.
  if (misfits[0] && misfits.every(Boolean)) throw new InputError(`it fits no printer: ${misfits[0]}`);
  return { file, source, wishes, hold: question ? { by: 'sheet', reason: question } : null, items };
}

function storeFile(context: Context, order: OrderRecord, read: ReadFile): void {
  const { file, source, wishes } = read;
  const fresh = { orderId: order.id, file, source, wishes, done: 0, dropped: 0, spent: 0, failures: 0, alone: false };
  for (const { geometry, ...item } of read.items) {
    const hold = read.hold ?? modelHold(item.facts);
    context.store.parts.insert({ ...fresh, ...item, hold, geometryId: keepGeometry(context, geometry) });
    if (hold) record(context, 'held', `${file} is held. ${hold.reason}`, { orderId: order.id });
  }
}
