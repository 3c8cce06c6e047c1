import { z } from 'zod';
import type { AddRoute } from '../route.js';
import type { Services } from '../services.js';
import { orderFromUpload } from '../uploaded-order.js';

/** Slicers refuse a host whose text does not begin "OctoPrint". */
const VERSION = { api: '0.1', server: '1.11.8', text: 'OctoPrint 1.11.8 (Plateherd)' };

const stored = z.object({
  done: z.boolean(),
  files: z.object({ local: z.object({ name: z.string(), path: z.string(), origin: z.string() }) }),
});

/** As much of OctoPrint's API as "Send to printer" in PrusaSlicer and OrcaSlicer uses. */
export function slicerUploadRoutes(route: AddRoute, { farm }: Services): void {
  route(
    {
      method: 'get',
      path: '/api/version',
      role: 'viewer',
      summary: "Answers a slicer's test of its host",
      gives: z.object({ api: z.string(), server: z.string(), text: z.string() }),
    },
    () => VERSION,
  );

  route(
    {
      ...{ method: 'post', path: '/api/files/local', role: 'operator', gives: stored, status: 201 },
      summary: "Orders a slicer's G-code for the token's printers; it is held unless print is true",
      form: z.object({
        file: z.string().meta({ format: 'binary' }),
        print: z.string().optional(),
        path: z.string().optional(),
      }),
    },
    async ({ http, caller }) => {
      const order = await orderFromUpload(farm, http, caller, (fields) => ({
        order: {},
        parts: {},
        once: true,
        held: fields.print?.toLowerCase() !== 'true',
      }));
      const name = order.parts[0].file;
      return { done: true, files: { local: { name, path: name, origin: 'local' } } };
    },
  );
}
