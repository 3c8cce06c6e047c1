import { z } from 'zod';
import { newPrinterSchema } from '../../config/add-printer.js';
import { hostSchema } from '../../config/printer-schema.js';
import { record } from '../../farm/context.js';
import { printerView } from '../../farm/views/printers.js';
import type { AddRoute } from '../route.js';
import type { Services } from '../services.js';

const size = z.object({ width: z.number(), depth: z.number(), height: z.number() });
const model = z.object({ id: z.string(), name: z.string(), manufacturer: z.string(), bed: size });
const probe = z.object({
  type: hostSchema.shape.type,
  bed: size.extend({ shape: z.enum(['rectangle', 'round']).optional() }).nullable(),
});

export function setupRoutes(route: AddRoute, { farm, setup }: Services): void {
  route(
    { method: 'get', path: '/api/v1/models', role: 'viewer', summary: 'List printer models', gives: z.array(model) },
    setup.models,
  );

  route(
    {
      method: 'get',
      path: '/api/v1/presets',
      role: 'viewer',
      summary: 'List materials and qualities',
      gives: z.object({ materials: z.array(z.string()), qualities: z.array(z.string()) }),
    },
    () => farm.context.presets,
  );

  route(
    {
      method: 'post',
      path: '/api/v1/probe',
      role: 'administrator',
      summary: "Detect a host's kind, test its key and propose its bed",
      body: hostSchema.omit({ type: true }),
      gives: probe,
    },
    ({ body }) => setup.probe(body),
  );

  route(
    {
      method: 'post',
      path: '/api/v1/printers',
      role: 'administrator',
      summary: 'Add a printer to the farm file',
      body: newPrinterSchema,
      gives: printerView,
      status: 201,
    },
    async ({ body, actor }) => {
      await setup.addPrinter(body);
      record(farm.context, 'action', `Added the printer ${body.id}.`, { actor, printerId: body.id });
      return farm.view.printer(body.id);
    },
  );
}
