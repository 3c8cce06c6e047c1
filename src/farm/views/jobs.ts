import { z } from 'zod';
import type { Store } from '../../store/store.js';
import { type Context, found } from '../context.js';
import { isRunning } from '../jobs/queries.js';
import { COPY_RESULTS, JOB_STATES, type JobRecord, type JobState } from '../records.js';
import { withoutAddresses } from './addresses.js';
import { instant, iso, type Page, paged } from './shared.js';

export const jobView = z.object({
  id: z.number().int(),
  printerId: z.string(),
  state: z.enum(JOB_STATES),
  message: z.string().nullable(),
  asks: z.boolean().describe('A person must decide what becomes of its copies'),
  material: z.string(),
  colour: z.string().nullable(),
  quality: z.string(),
  copies: z.number().int(),
  coverage: z.number(),
  seconds: z.number().describe("The slicer's figure, or the estimate until it is sliced"),
  grams: z.number(),
  usedSeconds: z.number().nullable().describe('What it took, once it has ended'),
  usedGrams: z.number().nullable(),
  cost: z.number().nullable(),
  hasGcode: z.boolean(),
  hasModel: z.boolean().describe('False for ready G-code, which has no STL or picture'),
  canCancelCopies: z.boolean(),
  createdAt: instant,
  startedAt: instant.nullable(),
  endedAt: instant.nullable(),
  clearedAt: instant.nullable(),
});

const bedView = z.object({
  shape: z.enum(['rectangle', 'round']),
  width: z.number(),
  depth: z.number(),
  height: z.number(),
  margin: z.number(),
  border: z.number(),
  keepOut: z.array(z.object({ x: z.number(), y: z.number(), width: z.number(), depth: z.number() })),
});

export const jobDetailView = jobView.extend({
  bed: bedView,
  plate: z.array(
    z.object({
      position: z.number().int(),
      partId: z.number().int(),
      file: z.string(),
      orderId: z.number().int(),
      orderName: z.string(),
      result: z.enum(COPY_RESULTS),
      outlineId: z.string().nullable(),
      placement: z.object({ x: z.number(), y: z.number(), angle: z.number() }).nullable(),
    }),
  ),
  outlines: z
    .record(z.string(), z.array(z.array(z.number())))
    .describe('Rings as x, y, x, y, …; turn by the angle in radians, then shift. The origin is the front left corner'),
});

export type JobView = z.infer<typeof jobView>;
export type JobDetailView = z.infer<typeof jobDetailView>;

/** Whether a job has been started and has not ended. */
export function isUnderWay(job: JobView | null): boolean {
  return job !== null && isRunning(job);
}

export function viewJob({ store }: Context, id: number): JobView {
  return store.memo('job', id, 'view', () => Object.freeze(describeJob(store, found(store.jobs, id, 'job'))));
}

function describeJob(store: Store, job: JobRecord): JobView {
  const { id, printerId, state, asks, seconds, grams, usedSeconds, usedGrams, cost, plate } = job;
  return {
    id,
    printerId,
    state,
    asks,
    seconds,
    grams,
    usedSeconds,
    usedGrams,
    cost,
    message: withoutAddresses(job.message),
    material: plate.process.material,
    colour: plate.colour,
    quality: plate.process.quality,
    copies: Number(store.prepare('SELECT count(*) AS count FROM copies WHERE jobId = ?').get(id)?.count),
    coverage: plate.coverage,
    hasGcode: job.gcode !== null,
    hasModel: plate.estimated !== null,
    canCancelCopies: plate.labelled,
    createdAt: iso(job.createdAt),
    startedAt: iso(job.startedAt),
    endedAt: iso(job.endedAt),
    clearedAt: iso(job.clearedAt),
  };
}

export interface JobFilter extends Page {
  printerId?: string;
  orderId?: number;
  /** Withdrawn jobs are listed only if asked for by this. */
  state?: JobState;
}

export function listJobs(context: Context, filter: JobFilter): JobView[] {
  const query = paged(filter, [
    filter.state ? ['state = ?', filter.state] : ['state <> ?', 'withdrawn'],
    ['printerId = ?', filter.printerId],
    ['id IN (SELECT jobId FROM copies JOIN parts ON parts.id = partId WHERE orderId = ?)', filter.orderId],
  ]);
  return context.store.jobs.ids(...query).map((id) => viewJob(context, id));
}

/** Whom a job was for, and what became of its copies. */
export interface JobYield {
  orders: string;
  good: number;
  rejected: number;
}

export function viewJobYield({ store }: Context, id: number): JobYield {
  const sql = `SELECT name, sum(result = 'good') AS good, sum(result = 'rejected') AS rejected
    FROM copies JOIN parts ON parts.id = partId JOIN orders ON orders.id = orderId WHERE jobId = ? GROUP BY orderId`;
  const rows = store.prepare(sql).all(id);
  const total = (column: string): number => rows.reduce((sum, row) => sum + Number(row[column]), 0);
  return { orders: rows.map(({ name }) => name).join('; '), good: total('good'), rejected: total('rejected') };
}

type PlateRow = Omit<JobDetailView['plate'][number], 'outlineId' | 'placement'>;

export function viewJobDetail(context: Context, id: number): JobDetailView {
  const { store } = context;
  const job = found(store.jobs, id, 'job');
  const sql = `SELECT position, partId, file, orderId, name AS orderName, result
    FROM copies JOIN parts ON parts.id = partId JOIN orders ON orders.id = orderId WHERE jobId = ? ORDER BY position`;
  const rows = store.prepare(sql).all(id) as PlateRow[];
  const outlines: JobDetailView['outlines'] = {};
  const plate = store.copies.select('WHERE jobId = ? ORDER BY position', id).map(({ layout, position }) => {
    if (layout)
      outlines[layout.geometryId] ??= found(store.geometries, layout.geometryId, 'geometry').value.outline.rings;
    return { ...rows[position], outlineId: layout?.geometryId ?? null, placement: layout?.placement ?? null };
  });
  return { ...viewJob(context, id), bed: job.plate.bed, plate, outlines };
}
