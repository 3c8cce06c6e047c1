import { z } from 'zod';

/** A printer's `slicer` key. */
export const slicerSchema = z.strictObject({
  settings: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).default({}),
  startGcode: z.string().optional(),
  endGcode: z.string().optional(),
});
