import { Readable } from 'node:stream';
import { setImmediate as yieldTurn } from 'node:timers/promises';
import { stringify } from 'csv-stringify';
import type { Context } from 'hono';
import { z } from 'zod';
import { eventView } from '../../farm/views/events.js';
import type { JobView, JobYield } from '../../farm/views/jobs.js';
import { statisticsView } from '../../farm/views/statistics.js';
import type { AddRoute } from '../route.js';
import { attachment, byNumber, pageQuery, withNextLink, written } from '../schemas.js';
import type { Services } from '../services.js';

const period = z.object({
  by: z.enum(['printer', 'order', 'day']).default('printer'),
  days: written(z.int().min(1).max(366)).default(30),
});
const JOB_COLUMNS =
  'id printerId state material colour quality copies seconds grams cost startedAt endedAt clearedAt message usedSeconds usedGrams orders good rejected';
const JOBS_AT_A_TIME = 200;
const CSV_DECIMALS = 4;

/** A name that begins like a formula stays text when a spreadsheet opens it. */
function csv(http: Context, name: string, columns: string[], rows: Iterable<object> | AsyncIterable<object>): Response {
  const cast = { number: (value: number) => String(Number(value.toFixed(CSV_DECIMALS))) };
  const writer = stringify({ header: true, columns, bom: true, escape_formulas: true, cast });
  return attachment(
    http,
    name,
    'text/csv; charset=utf-8',
    Readable.toWeb(Readable.from(rows).compose(writer)) as ReadableStream,
  );
}

export function historyRoutes(route: AddRoute, { farm }: Services): void {
  const read = { method: 'get', role: 'viewer' } as const;

  async function* everyJob(): AsyncGenerator<JobView & JobYield> {
    let page = farm.view.jobs({ limit: JOBS_AT_A_TIME });
    while (page.length > 0) {
      yield* page.map((job) => ({ ...job, ...farm.view.jobYield(job.id) }));
      await yieldTurn();
      page = farm.view.jobs({ limit: JOBS_AT_A_TIME, before: page[page.length - 1].id });
    }
  }

  route(
    {
      ...read,
      path: '/api/v1/events',
      summary: 'What happened and who did it, newest first',
      query: pageQuery,
      gives: z.array(eventView),
    },
    ({ http, query }) => withNextLink(http, query, farm.view.events(query)),
  );

  route(
    {
      method: 'post',
      path: '/api/v1/events/{id}/dismiss',
      role: 'operator',
      summary: 'Take a notice off the list of things to do',
      params: byNumber,
    },
    ({ params }) => farm.dismiss(params.id),
  );

  route(
    {
      ...read,
      path: '/api/v1/statistics',
      summary: 'Utilisation, failures, filament and cost',
      query: period,
      gives: statisticsView,
    },
    ({ query }) => farm.view.statistics(query.by, query.days),
  );

  route(
    { ...read, path: '/api/v1/statistics.csv', summary: 'The same as CSV', query: period, gives: 'text/csv' },
    async ({ query, http }) => {
      const columns = Object.keys(statisticsView.shape.rows.element.shape);
      return csv(http, `by-${query.by}.csv`, columns, (await farm.view.statistics(query.by, query.days)).rows);
    },
  );

  route({ ...read, path: '/api/v1/jobs.csv', summary: 'Every job as CSV', gives: 'text/csv' }, ({ http }) =>
    csv(http, 'jobs.csv', JOB_COLUMNS.split(' '), everyJob()),
  );
}
