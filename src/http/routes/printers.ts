import { z } from 'zod';
import { NotFoundError } from '../../common/errors.js';
import { type PrinterView, printerView } from '../../farm/views/printers.js';
import type { AddRoute } from '../route.js';
import { byName, decision, positions, word } from '../schemas.js';
import type { Services } from '../services.js';

const clearing = z.strictObject({
  jobId: z.number().int().optional().describe('The job that you see; if another is on the bed, nothing is cleared'),
  reject: positions.describe('Positions of copies that are bad'),
  keep: positions.describe('Positions of copies that are good, on a plate that did not finish'),
  decision: decision.optional(),
});

const filament = z.strictObject({ material: word, colour: word.nullish(), grams: z.number().min(0).nullish() });

export function printerRoutes(route: AddRoute, { farm }: Services): void {
  const path = '/api/v1/printers';

  /** An operator's action on one printer, answered with the printer as it then is. */
  function action<Body>(
    method: 'post' | 'put',
    name: string,
    summary: string,
    body: z.ZodType<Body> | undefined,
    act: (id: string, body: Body, actor: string) => unknown,
  ): void {
    const spec = { method, path: `${path}/{id}/${name}`, role: 'operator', summary, params: byName, body } as const;
    route({ ...spec, gives: printerView }, async (input): Promise<PrinterView> => {
      await act(input.params.id, input.body, input.actor);
      return farm.view.printer(input.params.id);
    });
  }

  route(
    { method: 'get', path, role: 'viewer', summary: 'List printers', gives: z.array(printerView) },
    farm.view.printers,
  );

  route(
    { method: 'get', path: `${path}/{id}`, role: 'viewer', summary: 'One printer', params: byName, gives: printerView },
    ({ params }) => farm.view.printer(params.id),
  );

  route(
    {
      method: 'get',
      path: `${path}/{id}/snapshot`,
      role: 'viewer',
      summary: "A picture from the host's camera",
      empty: 'It has no camera',
      params: byName,
      gives: 'image/*',
    },
    async ({ params, http }) => {
      const picture = await farm.snapshotOf(params.id);
      if (!picture) return http.body(null, 204);
      // Whatever else a camera sends must not be served as ours.
      if (!/^image\/(jpeg|png|gif|webp)\b/.test(picture.contentType))
        throw new NotFoundError('The camera gave no picture.');
      return http.body(new Uint8Array(picture.bytes), 200, { 'Content-Type': picture.contentType });
    },
  );

  action('post', 'clear-bed', 'Say that the bed is empty; the next plate may then start', clearing, farm.clearBed);
  action('put', 'filament', 'Say what is loaded', filament, farm.loadFilament);
  action(
    'put',
    'maintenance',
    'Begin or end maintenance',
    z.strictObject({ maintenance: z.boolean() }),
    (id, body, actor) => farm.setMaintenance(id, body.maintenance, actor),
  );
  action(
    'put',
    'dispatch',
    'Stop or allow new starts on this printer',
    z.strictObject({ paused: z.boolean() }),
    (id, body, actor) => farm.setDispatch(id, body.paused, actor),
  );
  action('post', 'release', 'Lift a hold', undefined, (id, _, actor) => farm.releasePrinter(id, actor));
  for (const command of ['pause', 'resume', 'cancel'] as const) {
    action('post', command, `Tell it to ${command} its print`, undefined, (id, _, actor) =>
      farm.commandPrint(id, command, actor),
    );
  }
}
