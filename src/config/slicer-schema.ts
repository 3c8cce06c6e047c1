import { z } from 'zod';

const text = z.string().trim().min(1);
const settings = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));
const files = z.union([text.transform((path) => [path]), z.array(text)]);

/** What changes for one material or one quality. */
const variantSchema = z.strictObject({
  profiles: files.default([]),
  settings: settings.default({}),
});

/** A printer's `slicer` key. `docs/slicers.md` explains it. */
export const slicerSchema = z
  .strictObject({
    engine: z.enum(['cura', 'prusa', 'orca']).default('cura'),
    /** The installed slicer's program, if it is not on the path under its usual name. */
    command: text.optional(),
    /** Exported profiles; later ones win. */
    profiles: files.default([]),
    /** Where OrcaSlicer's presets find those that they inherit from. */
    presetFolders: files.default([]),
    /** By the engine's own names. */
    settings: settings.default({}),
    materials: z.record(z.string(), variantSchema).default({}),
    qualities: z.record(z.string(), variantSchema).default({}),
    startGcode: z.string().optional(),
    endGcode: z.string().optional(),
    /** Absent: Klipper behind Moonraker or with Klipper's object labels, otherwise Marlin. */
    firmware: z.enum(['marlin', 'klipper']).optional(),
  })
  .check(({ value, issues }) => {
    const variants = [value, ...Object.values(value.materials), ...Object.values(value.qualities)];
    const complain = (key: string, message: string): void => {
      issues.push({ code: 'custom', input: value, path: [key], message });
    };
    if (value.engine !== 'cura') {
      if (value.profiles.length === 0) complain('profiles', 'must name the files exported from the slicer');
    } else if (value.command || variants.some(({ profiles }) => profiles.length > 0)) {
      complain('engine', 'must be prusa or orca when a command or profiles are given');
    }
  });

export type SlicerConfig = z.infer<typeof slicerSchema>;
