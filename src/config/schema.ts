import { z } from 'zod';
import { EVENT_KINDS } from '../farm/records.js';
import { hostSchema, printerSchema } from './printer-schema.js';

export type { HostConfig, PrinterConfig } from './printer-schema.js';

const aidChoice = z.enum(['auto', 'always', 'never']);
const count = z.number().int().positive();

const platesSchema = z.strictObject({
  spacing: z.number().min(0).max(100).default(1.5),
  maxHours: z.number().positive().default(24),
});

const printSchema = z.strictObject({
  material: z.string().trim().min(1).default('PLA'),
  quality: z.string().trim().min(1).default('standard'),
  supports: aidChoice.default('auto'),
  brim: aidChoice.default('auto'),
});

const orientSchema = z.strictObject({
  mode: z.enum(['auto', 'always', 'never']).default('auto'),
  /** Each multiplies a factor of the pose's score. */
  weights: z
    .strictObject({
      supportArea: z.number().min(0).default(1),
      bottomArea: z.number().min(0).default(1),
      bottomPerimeter: z.number().min(0).default(1),
      supportVolume: z.number().min(0).default(1),
      height: z.number().min(0).default(1),
      toppling: z.number().min(0).default(1),
    })
    .prefault({}),
});

const operatorsSchema = z.strictObject({
  timezone: z.string().default('UTC'),
  hours: z.array(z.string()).min(1).default(['Mon-Sun 00:00-24:00']),
  daysOff: z.array(z.string()).default([]),
  changeoverMinutes: z.number().min(0).default(5),
  printUnattended: z.boolean().default(true),
});

const schedulingSchema = z.strictObject({
  strategy: z.enum(['best', 'paper']).default('best'),
  batchSeconds: z.number().min(0).default(5),
  searchSeconds: z.number().min(0).default(2),
  approval: z.boolean().default(false),
  partFailures: count.default(3),
  printerFailures: count.default(3),
  stallMinutes: z.number().positive().default(30),
  graceSeconds: z.number().min(0).default(15),
  sliceMinutes: z.number().positive().default(30),
});

const inboxSchema = z.strictObject({
  settleSeconds: z.number().min(0).default(2),
  scanSeconds: z.number().positive().default(10),
});

const limitsSchema = z.strictObject({
  fileMegabytes: count.default(1024),
  triangles: count.default(10_000_000),
  unpackedMegabytes: count.default(2048),
  archiveEntries: count.default(5000),
  componentDepth: count.default(32),
  copies: count.default(100_000),
  stepSeconds: count.default(300),
});

const notificationSchema = z.strictObject({
  type: z.enum(['webhook', 'ntfy', 'discord', 'slack']),
  url: hostSchema.shape.url,
  token: z.string().optional(),
  events: z
    .array(z.enum(EVENT_KINDS))
    .min(1)
    .default(['bed-to-clear', 'job-failed', 'job-unknown', 'job-stalled', 'order-done', 'order-late', 'held']),
});

const backupsSchema = z.strictObject({
  /** Nightly backups to keep; 0 makes none. */
  keep: z.number().int().min(0).default(7),
  hour: z.number().int().min(0).max(23).default(3),
  /** Relative to the farm file. Absent: `backups` in the data folder. */
  folder: z.string().trim().min(1).optional(),
});

/** Where slicing jobs are shared with other machines. The URL alone will do. */
export const redisSchema = z.preprocess(
  (value) => (typeof value === 'string' ? { url: value } : value),
  z.strictObject({
    url: z.url({ protocol: /^rediss?$/, error: 'must be a redis:// or rediss:// address' }),
    /** Keeps apart the farms that share one Redis. */
    name: z
      .string()
      .regex(/^[\w-]{1,64}$/, 'must be letters, digits, "_" and "-"')
      .default('plateherd'),
  }),
);

/** The farm file. `docs/configuration.md` explains every key. */
export const farmSchema = z.strictObject({
  printers: z.array(printerSchema).default([]),
  plates: platesSchema.prefault({}),
  print: printSchema.prefault({}),
  orient: orientSchema.prefault({}),
  operators: operatorsSchema.optional(),
  scheduling: schedulingSchema.prefault({}),
  groups: z.record(z.string(), z.strictObject({ maxHeating: count })).default({}),
  materials: z.record(z.string(), z.strictObject({ pricePerKg: z.number().min(0).default(0) })).default({}),
  inbox: inboxSchema.prefault({}),
  retention: z.strictObject({ gcodeDays: z.number().min(0).default(30) }).prefault({}),
  backups: backupsSchema.prefault({}),
  redis: redisSchema.optional(),
  limits: limitsSchema.prefault({}),
  notifications: z.array(notificationSchema).default([]),
});

export type NotificationConfig = z.infer<typeof notificationSchema>;
export type RedisConfig = z.infer<typeof redisSchema>;
export type FarmConfig = z.infer<typeof farmSchema>;
