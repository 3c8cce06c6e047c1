import { z } from 'zod';
import { slicerSchema } from './slicer-schema.js';

const length = z.number().positive().max(5000);
const word = z.string().trim().min(1).max(100);

export const hostSchema = z.strictObject({
  type: z.enum(['octoprint', 'moonraker']),
  url: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// address' }),
  apiKey: z.string().optional(),
});

/** In place of a host: a pretend printer that the daemon runs itself. */
const simulatedSchema = z.strictObject({
  type: z.enum(['octoprint', 'moonraker']).default('octoprint'),
  speed: z.number().positive().default(60),
});

const zoneSchema = z.strictObject({ x: z.number(), y: z.number(), width: length, depth: length });

/** What is left out comes from the printer's model. */
const bedSchema = z.strictObject({
  shape: z.enum(['rectangle', 'round']).optional(),
  width: length.optional(),
  depth: length.optional(),
  height: length.optional(),
  margin: z.number().min(0).max(500).default(5),
  keepOut: z.array(zoneSchema).default([]),
});

const ejectSchema = z.strictObject({
  gcode: z.string().trim().min(1),
  coolTo: z.number().min(15).max(100).default(30),
  minutes: z.number().min(0).default(20),
});

export const printerSchema = z.strictObject({
  id: z.coerce
    .string()
    .regex(/^(?!undefined$|null$)[A-Za-z0-9][\w.-]{0,62}$/, 'is needed, made of letters, digits, ".", "_" and "-"'),
  host: hostSchema.optional(),
  simulated: simulatedSchema.optional(),
  model: word.optional(),
  bed: bedSchema.prefault({}),
  material: word.optional(),
  colour: word.optional(),
  nozzle: z.number().min(0.1).max(2).optional(),
  qualities: z.array(word).optional(),
  tags: z.array(word).default([]),
  hourlyCost: z.number().min(0).default(0),
  group: word.optional(),
  maxNozzleTemperature: z.number().min(100).max(600).optional(),
  maxBedTemperature: z.number().min(0).max(250).optional(),
  objectLabels: z.enum(['klipper', 'm486', 'none']).optional(),
  eject: ejectSchema.optional(),
  slicer: slicerSchema.prefault({}),
});

export type HostConfig = z.infer<typeof hostSchema>;
export type PrinterConfig = z.infer<typeof printerSchema>;
