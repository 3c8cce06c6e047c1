import { DateTime } from 'luxon';
import { z } from 'zod';
import type { Context } from '../context.js';
import { instant, iso } from './shared.js';
import { overlapMs, type Span, type Sums, sumsBy, sumsByDay } from './sums.js';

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

/** The orders that took the most print time are listed, and no more than this. */
const MOST_ORDERS = 1000;

/**
 * Figures of the jobs that ended today or on the days before, `days` in all. A job counts on the day of its end, and
 * its print time on the days on which it ran.
 */
export async function viewStatistics(context: Context, by: Grouping, days: number): Promise<StatisticsView> {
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
  const rows = await {
    async printer() {
      const used = new Map((await sumsBy(store, 'printer', period)).map((sums) => [sums.name, sums]));
      const none = { jobs: 0, failed: 0, printSeconds: 0, grams: 0, cost: 0 };
      return [...new Set([...stations.keys(), ...used.keys()])].map((name) =>
        withRates(used.get(name) ?? { name, ...none }, period, 1),
      );
    },
    async order() {
      const busiest = (await sumsBy(store, 'order', period)).sort((a, b) => b.printSeconds - a.printSeconds);
      return busiest.slice(0, MOST_ORDERS).map((sums) => withRates(sums, period, printers));
    },
    async day() {
      const spans = Array.from({ length: days }, (_, index) => {
        const [day, next] = [first.plus({ days: index }), first.plus({ days: index + 1 })];
        return { name: String(day.toISODate()), from: day.toMillis(), to: next.toMillis() };
      });
      return (await sumsByDay(store, spans)).map((sums, index) => withRates(sums, spans[index], printers));
    },
  }[by]();
  return { from: iso(period.from), to: iso(to), rows };
}
