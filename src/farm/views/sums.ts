import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Store } from '../../store/store.js';

const ADDED = ['jobs', 'failed', 'printSeconds', 'grams', 'cost'] as const;

export type Sums = { name: string } & Record<(typeof ADDED)[number], number>;
export type Span = { from: number; to: number };

/** A year of a large farm takes a second to add up, and no start may wait for that. */
const JOBS_A_TURN = 2000;

const ENDED = 'endedAt >= @from AND endedAt < @to AND cost IS NOT NULL';
/** A job's print time is taken to be spread evenly from its start to its end. This is what falls after `since`. */
const PRINTED = 'usedSeconds * iif(startedAt < @since, (endedAt - @since) * 1.0 / (endedAt - startedAt), 1)';
const SUMS = `count(*) AS jobs, total(state = 'failed') AS failed, total(${PRINTED}) AS printSeconds,
  total(usedGrams) AS grams, total(cost) AS cost`;
const JOBS = 'jobs INDEXED BY jobsByEnd';
const LAST_OF_TURN = `SELECT endedAt FROM ${JOBS} WHERE ${ENDED} ORDER BY endedAt LIMIT 1 OFFSET ${JOBS_A_TURN}`;
const OF_DAY = `SELECT @name AS name, ${SUMS} FROM ${JOBS} WHERE ${ENDED}`;
const BEGUN_EARLIER = `SELECT startedAt, endedAt, usedSeconds FROM ${JOBS} WHERE ${ENDED} AND startedAt < @from`;
const GROUPED = {
  printer: `SELECT printerId AS id, printerId AS name, ${SUMS} FROM ${JOBS} WHERE ${ENDED} GROUP BY printerId`,
  order: `SELECT orderId AS id, (SELECT name FROM orders WHERE id = orderId) AS name, count(DISTINCT jobId) AS jobs,
      count(DISTINCT iif(state = 'failed', jobId, NULL)) AS failed, total(${PRINTED} * share) AS printSeconds,
      total(usedGrams * share) AS grams, total(cost * share) AS cost
    FROM ${JOBS} JOIN copies INDEXED BY sharesOfJob ON jobId = jobs.id JOIN parts ON parts.id = partId
    WHERE ${ENDED} GROUP BY orderId`,
};

export function overlapMs(one: Span, other: Span): number {
  return Math.max(0, Math.min(one.to, other.to) - Math.max(one.from, other.from));
}

/** The sums of each printer, or order, that has a job which ended in the period. */
export async function sumsBy(store: Store, by: keyof typeof GROUPED, period: Span): Promise<Sums[]> {
  const totals = new Map<unknown, Sums>();
  for (let { from } = period; from < period.to; await yieldTurn()) {
    const last = store.prepare(LAST_OF_TURN).get({ from, to: period.to });
    const to = last ? Number(last.endedAt) + 1 : period.to;
    const rows = store.prepare(GROUPED[by]).all({ from, to, since: period.from }) as (Sums & { id: unknown })[];
    for (const { id, ...sums } of rows) {
      const total = totals.get(id);
      if (total) for (const key of ADDED) total[key] += sums[key];
      else totals.set(id, sums);
    }
    from = to;
  }
  return [...totals.values()];
}

/** Each day's sums. A print that runs over midnight gives each day its own part of the time. */
export async function sumsByDay(store: Store, days: (Span & { name: string })[]): Promise<Sums[]> {
  const sums: Sums[] = [];
  let jobs = 0;
  for (const [index, { name, from, to }] of days.entries()) {
    sums.push(store.prepare(OF_DAY).get({ name, from, to, since: from }) as Sums);
    const begun = store.prepare(BEGUN_EARLIER).all({ from, to }) as Record<string, number>[];
    for (const { startedAt, endedAt, usedSeconds } of begun) {
      for (let earlier = index - 1; earlier >= 0 && days[earlier].to > startedAt; earlier--) {
        const share = overlapMs(days[earlier], { from: startedAt, to: endedAt }) / (endedAt - startedAt);
        sums[earlier].printSeconds += usedSeconds * share;
      }
    }
    jobs += sums[index].jobs;
    if (jobs < JOBS_A_TURN) continue;
    jobs = 0;
    await yieldTurn();
  }
  return sums;
}
