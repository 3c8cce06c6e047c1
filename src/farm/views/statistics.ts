import { DateTime } from 'luxon';
import { z } from 'zod';
import type { Context } from '../context.js';
import { instant, iso } from './shared.js';

const figures = z.object({
  name: z.string(),
  jobs: z.number().int(),
  failed: z.number().int(),
  failureRate: z.number().describe('Failed over ended jobs'),
  printSeconds: z.number(),
  utilisation: z.number().describe("Print time over the period's time: of that printer, or else of the whole farm"),
  grams: z.number(),
  cost: z.number(),
});

export const statisticsView = z.object({ from: instant, to: instant, rows: z.array(figures) });

export type StatisticsView = z.infer<typeof statisticsView>;
export type Grouping = 'printer' | 'order' | 'day';

type Sums = Omit<z.infer<typeof figures>, 'failureRate' | 'utilisation'>;

const DAY_MS = 86_400_000;
/** The orders that took the most print time are listed, and no more than this. */
const MOST_ORDERS = 1000;

const ENDED = 'endedAt >= ? AND endedAt < ? AND cost IS NOT NULL';
const SUMS = `count(*) AS jobs, total(state = 'failed') AS failed, total(usedSeconds) AS printSeconds,
  total(usedGrams) AS grams, total(cost) AS cost`;
const BY_PRINTER = `SELECT printerId AS name, ${SUMS} FROM jobs INDEXED BY jobsByEnd WHERE ${ENDED} GROUP BY printerId`;
const BY_DAY = `SELECT ? AS name, ${SUMS} FROM jobs INDEXED BY jobsByEnd WHERE ${ENDED}`;
const BY_ORDER = `SELECT name, count(DISTINCT jobId) AS jobs, count(DISTINCT iif(jobs.state = 'failed', jobId, NULL)) AS failed,
    total(usedSeconds * share) AS printSeconds, total(usedGrams * share) AS grams, total(cost * share) AS cost
  FROM jobs INDEXED BY jobsByEnd JOIN copies ON jobId = jobs.id JOIN parts ON parts.id = partId JOIN orders ON orders.id = orderId
  WHERE ${ENDED} GROUP BY orderId ORDER BY printSeconds DESC LIMIT ${MOST_ORDERS}`;

/** Figures of the jobs that ended today or on the days before, `days` in all. A job counts on the day of its end. */
export function viewStatistics(context: Context, by: Grouping, days: number): StatisticsView {
  const { store, config, stations } = context;
  const to = context.clock.now() + 1;
  const first = DateTime.fromMillis(to, { zone: config.operators?.timezone ?? 'UTC' })
    .startOf('day')
    .minus({ days: days - 1 });
  const from = first.toMillis();
  // A farm that is younger than the period is not idle for the time before it began.
  const born = Number(store.prepare('SELECT createdAt FROM orders ORDER BY id LIMIT 1').get()?.createdAt ?? from);
  const periodMs = to - Math.max(from, Math.min(born, to - 1));
  const withRates = (sums: Sums, capacityMs: number): StatisticsView['rows'][number] => ({
    ...sums,
    failureRate: sums.jobs > 0 ? sums.failed / sums.jobs : 0,
    utilisation: Math.min(1, (sums.printSeconds * 1000) / capacityMs),
  });
  const printers = Math.max(1, stations.size);
  const rows = {
    printer() {
      const used = new Map((store.prepare(BY_PRINTER).all(from, to) as Sums[]).map((sums) => [sums.name, sums]));
      const none = { jobs: 0, failed: 0, printSeconds: 0, grams: 0, cost: 0 };
      return [...new Set([...stations.keys(), ...used.keys()])].map((name) =>
        withRates(used.get(name) ?? { name, ...none }, periodMs),
      );
    },
    order: () => (store.prepare(BY_ORDER).all(from, to) as Sums[]).map((sums) => withRates(sums, periodMs * printers)),
    day: () =>
      Array.from({ length: days }, (_, index) => {
        const [day, next] = [first.plus({ days: index }), first.plus({ days: index + 1 })];
        return withRates(
          store.prepare(BY_DAY).get(day.toISODate(), day.toMillis(), next.toMillis()) as Sums,
          DAY_MS * printers,
        );
      }),
  }[by]();
  return { from: iso(from), to: iso(to), rows };
}
