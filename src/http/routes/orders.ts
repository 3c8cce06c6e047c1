import { z } from 'zod';
import { orderView, partDetailView } from '../../farm/views/orders.js';
import { type AddRoute, checked } from '../route.js';
import {
  aidChoice,
  attachment,
  byNumber,
  pageQuery,
  time,
  unit,
  wholeNumber,
  withNextLink,
  word,
  written,
} from '../schemas.js';
import type { Services } from '../services.js';
import { orderFromUpload, tiedPrinters, type UploadTerms } from '../uploaded-order.js';

const list = z
  .string()
  .regex(/[^\s,]/, 'must name at least one')
  .transform((text) => text.split(',').flatMap((name) => name.trim() || []))
  .describe('Separated by commas');
const percent = written(z.number().min(0).max(100));
const wishes = {
  material: word,
  colour: word,
  quality: word,
  supports: aidChoice,
  brim: aidChoice,
  orient: aidChoice,
  unit,
};

const orderFields = z
  .strictObject({
    name: z.string().trim().min(1).max(200),
    customer: word,
    priority: written(z.int()).describe('Higher goes first; 0 is normal'),
    due: time,
    printers: list,
    tags: list,
    quantity: written(z.int().min(1)).describe("Multiplies each file's own"),
    infill: percent,
    nozzle: written(z.number().positive()),
    ...wishes,
  })
  .partial();

const file = z
  .array(z.string().meta({ format: 'binary' }))
  .describe('Models, G-code, archives and a sheet; a name may hold folders');

const orderChanges = z.strictObject({
  customer: word.nullish(),
  priority: z.number().int().nullish(),
  due: time.nullish(),
  printers: z.array(z.string()).min(1).nullish(),
  tags: z.array(word).nullish(),
});

const partChanges = z.strictObject({
  quantity: z.number().int().min(0).optional(),
  material: word.nullish(),
  colour: word.nullish(),
  quality: word.nullish(),
  infill: z.number().min(0).max(100).nullish(),
  nozzle: z.number().positive().nullish(),
  supports: aidChoice.nullish(),
  brim: aidChoice.nullish(),
  orient: aidChoice.nullish(),
  unit: unit.optional(),
});

function termsOf(fields: Record<string, string>): UploadTerms {
  const { name, customer, priority, due, printers, tags, ...parts } = checked(orderFields, fields);
  return { name, parts, order: { customer, priority, printers, tags, due: due === undefined ? due : Date.parse(due) } };
}

export function orderRoutes(route: AddRoute, { farm }: Services): void {
  const path = '/api/v1/orders';
  const one = { path: `${path}/{id}`, params: byNumber, gives: orderView };
  const query = pageQuery.extend({
    open: z.stringbool().optional().describe('true for those with copies left, false for the closed'),
  });

  route(
    { method: 'get', path, role: 'viewer', summary: 'List orders, newest first', query, gives: z.array(orderView) },
    (input) => withNextLink(input.http, input.query, farm.view.orders(input.query)),
  );

  route(
    {
      ...{ method: 'post', path, role: 'operator', summary: 'Order files', gives: orderView, status: 201 },
      headers: z.object({
        'Idempotency-Key': z
          .string()
          .optional()
          .describe('The same key never makes a second order; a repeat is answered with Idempotent-Replayed: true'),
      }),
      form: orderFields.extend({ file }),
    },
    ({ http, caller }) => orderFromUpload(farm, http, caller, termsOf),
  );

  route({ ...one, method: 'get', role: 'viewer', summary: 'One order' }, ({ params }) => farm.view.order(params.id));

  route(
    {
      ...one,
      method: 'patch',
      role: 'operator',
      summary: 'Change an order; null takes a wish back',
      body: orderChanges,
    },
    ({ params, body, caller, actor }) => {
      const due = typeof body.due === 'string' ? Date.parse(body.due) : body.due;
      const printers = body.printers === undefined ? undefined : (tiedPrinters(body.printers, caller) ?? null);
      farm.changeOrder(params.id, { ...body, due, printers }, actor);
      return farm.view.order(params.id);
    },
  );

  const verbs = [
    ['hold', 'held', 'Hold an order'],
    ['release', 'active', 'Release or approve an order'],
    ['cancel', 'cancelled', 'Cancel what has not started'],
  ] as const;
  for (const [verb, state, summary] of verbs) {
    route({ ...one, method: 'post', path: `${one.path}/${verb}`, role: 'operator', summary }, ({ params, actor }) => {
      farm.setOrderState(params.id, state, actor);
      return farm.view.order(params.id);
    });
  }
}

export function partRoutes(route: AddRoute, { farm }: Services): void {
  const path = '/api/v1/parts/{id}';
  const one = { path, params: byNumber, role: 'operator', gives: partDetailView } as const;

  route({ ...one, method: 'get', role: 'viewer', summary: 'One part, with its poses' }, ({ params }) =>
    farm.view.part(params.id),
  );

  route(
    { ...one, method: 'patch', summary: 'Change a part; null takes a wish back', body: partChanges },
    async ({ params, body, actor }) => {
      await farm.changePart(params.id, body, actor);
      return farm.view.part(params.id);
    },
  );

  route(
    { ...one, method: 'post', path: `${path}/release`, summary: 'Print a held part as it is' },
    ({ params, actor }) => {
      farm.releasePart(params.id, actor);
      return farm.view.part(params.id);
    },
  );

  route(
    {
      ...one,
      method: 'put',
      path: `${path}/pose`,
      summary: 'Choose one of its poses',
      body: z.strictObject({ index: z.number().int().min(0) }),
    },
    async ({ params, body, actor }) => {
      await farm.choosePose(params.id, body.index, actor);
      return farm.view.part(params.id);
    },
  );

  route(
    {
      ...{ method: 'get', path: `${path}/model`, role: 'viewer', params: byNumber, gives: 'model/stl' },
      summary: 'A binary STL of a pose; a triangle that needs support has the attribute 1',
      query: z.object({ pose: wholeNumber.default(0) }),
    },
    async ({ params, query, http }) =>
      attachment(http, `part-${params.id}.stl`, 'model/stl', await farm.partPreview(params.id, query.pose)),
  );
}
