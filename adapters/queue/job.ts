import { createHash } from 'node:crypto';
import { z } from 'zod';
import { printerSchema } from '../../src/config/printer-schema.js';
import type { PrinterConfig } from '../../src/config/schema.js';
import type { Process } from '../../src/estimate/profile.js';
import type { PlacedCopy } from '../../src/prepare/plate.js';
import { parcelSchema } from './parcels.js';
import { wholeProfile, withoutHost, withProfiles } from './profiles.js';

/** G-code depends on the kind of host, never on where it is. */
const NO_ADDRESS = 'http://host.invalid';

/** It becomes a file's name on the worker. */
const fileName = z.string().regex(/^\w[\w.-]{0,100}$/);

/** All that a worker needs for one plate. */
export const sliceJobSchema = z.object({
  /** Its profiles are named by their keys in `profiles`. */
  printer: printerSchema,
  profiles: z.record(fileName, z.string()),
  process: z.custom<Process>(),
  /** Absent for the test cube. Each `meshKey` is a key of `meshes`. */
  copies: z.array(z.custom<PlacedCopy>()).optional(),
  meshes: z.record(fileName, parcelSchema),
  timeoutSeconds: z.number().positive(),
});

export const sliceAnswerSchema = z.union([
  z.object({ usage: z.object({ seconds: z.number().min(0), grams: z.number().min(0) }), gcode: parcelSchema }),
  z.object({ error: z.object({ name: z.string(), message: z.string() }) }),
]);

export type SliceJob = z.infer<typeof sliceJobSchema>;
export type SliceAnswer = z.infer<typeof sliceAnswerSchema>;

/** A printer as it may leave this machine: with its profiles' content, and without its host or any local path. */
export function packPrinter(printer: PrinterConfig, configFolder: string): Pick<SliceJob, 'printer' | 'profiles'> {
  const { host, slicer: own, ...rest } = printer;
  const profiles: SliceJob['profiles'] = {};
  const { command: _command, ...slicer } = withProfiles(own, (path) => {
    const text = withoutHost(wholeProfile(path, own, configFolder), own.engine);
    const name = `${createHash('sha256').update(text).digest('hex')}.${own.engine === 'orca' ? 'json' : 'ini'}`;
    profiles[name] = text;
    return name;
  });
  const anonymous = host && { type: host.type, url: NO_ADDRESS };
  return { printer: { ...rest, host: anonymous, slicer: { ...slicer, presetFolders: [] } }, profiles };
}
