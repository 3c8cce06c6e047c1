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

/** The orders that took the most print time are listed, and no more than this. */
const MOST_ORDERS = 1000;

const ENDED = 'endedAt >= @from AND endedAt < @to AND cost IS NOT NULL';
/** A job's print time is taken to be spread evenly from its start to its end. This is what falls in the period. */
const PRINTED = 'usedSeconds * iif(startedAt < @from, (endedAt - @from) * 1.0 / (endedAt - startedAt), 1)';
const SUMS = `count(*) AS jobs, total(state = 'failed') AS failed, total(${PRINTED}) AS printSeconds,
  total(usedGrams) AS grams, total(cost) AS cost`;
const BY_PRINTER = `SELECT printerId AS name, ${SUMS} FROM jobs INDEXED BY jobsByEnd WHERE ${ENDED} GROUP BY printerId`;
const BY_DAY = `SELECT @name AS name, ${SUMS} FROM jobs INDEXED BY jobsByEnd WHERE ${ENDED}`;
const BEGUN_EARLIER = `SELECT startedAt, endedAt, usedSeconds FROM jobs INDEXED BY jobsByEnd
  WHERE ${ENDED} AND startedAt < @from`;
const BY_ORDER = `SELECT name, count(DISTINCT jobId) AS jobs, count(DISTINCT iif(jobs.state = 'failed', jobId, NULL)) AS failed,
    total(${PRINTED} * share) AS printSeconds, total(usedGrams * share) AS grams, total(cost * share) AS cost
  FROM jobs INDEXED BY jobsByEnd JOIN copies ON jobId = jobs.id JOIN parts ON parts.id = partId JOIN orders ON orders.id = orderId
  WHERE ${ENDED} GROUP BY orderId ORDER BY printSeconds DESC LIMIT ${MOST_ORDERS}`;

type Span = { from: number; to: number };

function overlapMs(one: Span, other: Span): number {
  return Math.max(0, Math.min(one.to, other.to) - Math.max(one.from, other.from));
}

/** Each day's sums. A print that runs over midnight gives each day its own part of the time. */
function sumsByDay({ store }: Context, days: (Span & { name: string })[]): Sums[] {
  const sums = days.map((day) => store.prepare(BY_DAY).get(day) as Sums);
  for (const [index, { from, to }] of days.entries()) {
    const begun = store.prepare(BEGUN_EARLIER).all({ from, to }) as Record<string, number>[];
    for (const { startedAt, endedAt, usedSeconds } of begun) {
      for (let earlier = index - 1; earlier >= 0 && days[earlier].to > startedAt; earlier--) {
        const share = overlapMs(days[earlier], { from: startedAt, to: endedAt }) / (endedAt - startedAt);
        sums[earlier].printSeconds += usedSeconds * share;
      }
    }
  }
  return sums;
}

/**
 * Figures of the jobs that ended today or on the days before, `days` in all. A job counts on the day of its end, and
 * its print time on the days on which it ran.
 */
export function viewStatistics(context: Context, by: Grouping, days: number): StatisticsView {
  const { store, config, stations } = context;
  const to = context.clock.now() + 1;
  const first = DateTime.fromMillis(to, { zone: config.operators?.timezone ?? 'UTC' })
    .startOf('day')
    .minus({ days: days - 1 });
  const period = { from: first.toMillis(), to };
  // A farm is not idle for the time before it began, nor for the rest of today.
  const born = Number(store.prepare('SELECT createdAt FROM orders ORDER BY id LIMIT 1').get()?.createdAt ?? to);
  const withRates = (sums: Sums, span: Span, printers: number): StatisticsView['rows'][number] => {
    const capacityMs = overlapMs(span, { from: born, to }) * printers;
    return {
      ...sums,
      failureRate: sums.jobs > 0 ? sums.failed / sums.jobs : 0,
      utilisation: capacityMs > 0 ? Math.min(1, (sums.printSeconds * 1000) / capacityMs) : 0,
    };
  };
  const printers = Math.max(1, stations.size);
  const rows = {
    printer() {
      const used = new Map((store.prepare(BY_PRINTER).all(period) as Sums[]).map((sums) => [sums.name, sums]));
      const none = { jobs: 0, failed: 0, printSeconds: 0, grams: 0, cost: 0 };
      return [...new Set([...stations.keys(), ...used.keys()])].map((name) =>
        withRates(used.get(name) ?? { name, ...none }, period, 1),
      );
    },
    order: () => (store.prepare(BY_ORDER).all(period) as Sums[]).map((sums) => withRates(sums, period, printers)),
    day() {
      const spans = Array.from({ length: days }, (_, index) => {
        const [day, next] = [first.plus({ days: index }), first.plus({ days: index + 1 })];
        return { name: String(day.toISODate()), from: day.toMillis(), to: next.toMillis() };
      });
      return sumsByDay(context, spans).map((sums, index) => withRates(sums, spans[index], printers));
    },
  }[by]();
  return { from: iso(period.from), to: iso(to), rows };
}
