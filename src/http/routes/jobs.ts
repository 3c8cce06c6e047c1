import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { z } from 'zod';
import { JOB_STATES } from '../../farm/records.js';
import { jobDetailView, jobView } from '../../farm/views/jobs.js';
import type { AddRoute } from '../route.js';
import { attachment, byNumber, decision, pageQuery, positions, wholeNumber, withNextLink } from '../schemas.js';
import type { Services } from '../services.js';

const query = pageQuery.extend({
  printerId: z.string().optional(),
  orderId: wholeNumber.optional(),
  state: z.enum(JOB_STATES).optional().describe('Withdrawn plates are listed only if asked for here'),
});

export function jobRoutes(route: AddRoute, { farm }: Services): void {
  const path = '/api/v1/jobs/{id}';
  const read = { method: 'get', role: 'viewer', params: byNumber } as const;
  const act = { method: 'post', role: 'operator', gives: jobDetailView } as const;

  route(
    {
      method: 'get',
      path: '/api/v1/jobs',
      role: 'viewer',
      summary: 'List jobs, newest first',
      query,
      gives: z.array(jobView),
    },
    (input) => withNextLink(input.http, input.query, farm.view.jobs(input.query)),
  );

  route({ ...read, path, summary: 'One job, with its layout', gives: jobDetailView }, ({ params }) =>
    farm.view.job(params.id),
  );

  route(
    { ...read, path: `${path}/picture`, summary: 'Its layout as a picture', gives: 'image/svg+xml' },
    ({ params, http }) => http.body(farm.platePicture(params.id), 200, { 'Content-Type': 'image/svg+xml' }),
  );

  route(
    { ...read, path: `${path}/model`, summary: 'Its layout as an STL', gives: 'model/stl' },
    async ({ params, http }) => attachment(http, `job-${params.id}.stl`, 'model/stl', await farm.plateModel(params.id)),
  );

  route({ ...read, path: `${path}/gcode`, summary: 'Its G-code', gives: 'text/x-gcode' }, ({ params, http }) => {
    const content = Readable.toWeb(createReadStream(farm.gcodePath(params.id))) as ReadableStream;
    return attachment(http, `job-${params.id}.gcode`, 'text/x-gcode', content);
  });

  route(
    {
      ...act,
      path: `${path}/decision`,
      summary: 'Say what becomes of the copies of a job that asks; this clears no bed',
      params: byNumber,
      body: z.strictObject({ decision, keep: positions, reject: positions }),
    },
    async ({ params, body, actor }) => {
      await farm.decideJob(params.id, body, actor);
      return farm.view.job(params.id);
    },
  );

  route(
    {
      ...act,
      path: `${path}/copies/{position}/cancel`,
      summary: 'Stop one copy in mid-print; it is printed again later',
      params: byNumber.extend({ position: wholeNumber }),
    },
    async ({ params, actor }) => {
      await farm.cancelCopy(params.id, params.position, actor);
      return farm.view.job(params.id);
    },
  );
}
