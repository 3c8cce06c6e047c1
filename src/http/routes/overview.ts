import { z } from 'zod';
import { attentionView } from '../../farm/views/attention.js';
import { forecastView } from '../../farm/views/forecast.js';
import { scheduleView } from '../../farm/views/schedule.js';
import type { AddRoute } from '../route.js';
import { attachment, byName, wholeNumber, written } from '../schemas.js';
import type { Services } from '../services.js';

/** Three months; a forecast further out than that says nothing. */
const MOST_HOURS = 24 * 90;

export function overviewRoutes(route: AddRoute, { farm }: Services): void {
  const read = { method: 'get', role: 'viewer' } as const;
  const forecast = {
    ...read,
    path: '/api/v1/printers/{id}/forecast/{index}',
    params: byName.extend({ index: wholeNumber }),
  };

  route(
    { ...read, path: '/api/v1/attention', summary: 'What needs a person now', gives: attentionView },
    farm.view.attention,
  );

  route(
    {
      ...read,
      path: '/api/v1/schedule',
      summary: "Each printer's plates",
      query: z.object({ hours: written(z.number().positive().max(MOST_HOURS)).default(168) }),
      gives: scheduleView,
    },
    ({ query }) => farm.view.schedule(query.hours),
  );

  route(
    { ...forecast, summary: "A layout of a printer's n-th forecast plate, from 0", gives: forecastView },
    ({ params }) => farm.forecastPlate(params.id, params.index),
  );

  route(
    { ...forecast, path: `${forecast.path}/model`, summary: 'That layout as an STL', gives: 'model/stl' },
    async ({ params, http }) =>
      attachment(http, `forecast-${params.index}.stl`, 'model/stl', await farm.forecastModel(params.id, params.index)),
  );

  route(
    {
      method: 'put',
      path: '/api/v1/dispatch',
      role: 'operator',
      summary: 'Stop or allow new starts on the whole farm',
      body: z.strictObject({ paused: z.boolean() }),
    },
    ({ body, actor }) => farm.setDispatch(null, body.paused, actor),
  );
}
