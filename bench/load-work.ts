import { createRandom } from '../src/common/random.js';
import type { OrderView } from '../src/farm/views/orders.js';
import type { Mesh } from '../src/mesh/mesh.js';
import { box, circle, prism, tube } from '../src/mesh/solids.js';
import { writeStl } from '../src/mesh/write-stl.js';
import { openStore } from '../src/store/store.js';
import type { Served } from './load-rig.js';

const COPIES_A_JOB = 4;
const JOBS_AN_ORDER = 20;
const YEAR_MS = 365 * 86_400_000;

const random = createRandom(1);

/** A block, ring or bracket that is unlike any other, 40 to 100 mm across. */
function newPart(): Mesh {
  const [width, depth, height] = [40 + 60 * random(), 40 + 60 * random(), 4 + 16 * random()];
  const kind = Math.floor(3 * random());
  if (kind === 0) return box(width, depth, height);
  if (kind === 1) return tube(circle(width / 2), circle(width / 2 - 6), height);
  const corners = [0, 0, width, 0, width, 12, 12, 12, 12, depth, 0, depth];
  return prism(
    Array.from({ length: 6 }, (_, index) => [corners[2 * index], corners[2 * index + 1]] as const),
    height,
  );
}

/** Uploads an order of new parts. */
export function order(daemon: Served, parts: number, quantity: number, priority = 0): Promise<OrderView> {
  const form = new FormData();
  for (let index = 0; index < parts; index++) form.append('file', new Blob([writeStl(newPart())]), `part-${index}.stl`);
  form.append('quantity', String(quantity));
  form.append('priority', String(priority));
  return daemon.api('orders', form);
}

/** Writes a year of finished jobs, with their orders, copies and events, after the pattern of the folder's first. */
export function addHistory(data: string, jobs: number, printers: number): void {
  const store = openStore(data);
  const [[pattern], [part], [job], [copy], [printer]] = [
    store.orders.select(),
    store.parts.select(),
    store.jobs.select(),
    store.copies.select(),
    store.printers.select(),
  ];
  const fresh = { id: undefined };
  store.transaction(() => {
    for (let index = 0; index < printers; index++) {
      if (!store.printers.get(`p${index}`)) store.printers.insert({ ...printer, id: `p${index}` });
    }
    let owner = part;
    for (let index = 0; index < jobs; index++) {
      const at = Math.round(Date.now() - YEAR_MS * (1 - index / jobs));
      if (index % JOBS_AN_ORDER === 0) {
        const name = `past-${index}`;
        const { id: orderId } = store.orders.insert({
          ...pattern,
          ...fresh,
          key: name,
          name,
          createdAt: at,
          closedAt: at,
        });
        const quantity = COPIES_A_JOB * JOBS_AN_ORDER;
        owner = store.parts.insert({ ...part, ...fresh, orderId, quantity, done: quantity });
      }
      const printerId = `p${index % printers}`;
      const { id: jobId } = store.jobs.insert({
        ...{ ...job, ...fresh, printerId, state: 'finished', gcode: null, hostFile: null },
        ...{
          usedSeconds: job.seconds,
          usedGrams: job.grams,
          cost: 1,
          createdAt: at,
          startedAt: at,
          endedAt: at,
          clearedAt: at,
        },
      });
      for (let position = 0; position < COPIES_A_JOB; position++) {
        store.copies.insert({
          ...copy,
          ...fresh,
          jobId,
          position,
          partId: owner.id,
          share: 1 / COPIES_A_JOB,
          result: 'good',
        });
      }
      for (const kind of ['job-started', 'job-finished', 'bed-to-clear', 'action'] as const) {
        const text = `Job ${jobId} on ${printerId}: ${kind}.`;
        store.events.insert({ at, kind, text, printerId, jobId, orderId: null, actor: null, unread: false });
      }
    }
  });
  store.close();
}
