import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { parse } from 'yaml';
import { profilePaths, wholeProfile } from '../../../adapters/queue/profiles.js';
import { messageOf } from '../../common/errors.js';
import { valueAt } from '../../config/key-path.js';
import { readFarmText } from '../../config/load.js';
import { type SlicerConfig, slicerSchema } from '../../config/slicer-schema.js';
import { inspectDatabase } from '../../store/inspect.js';
import { DATABASE_FILE } from '../../store/store.js';

/** Holds the path of the farm file that the daemon was last given; null for the one in the data folder. */
export const FARM_FILE_SETTING = 'farmFile';

/** The farm file that goes with a data folder, for a command that was given none. */
export function farmFileOf(data: string): string {
  try {
    const stored = inspectDatabase(join(data, DATABASE_FILE), (database) =>
      database.prepare('SELECT value FROM settings WHERE id = ?').pluck().get(FARM_FILE_SETTING),
    );
    return JSON.parse(String(stored)) ?? join(data, 'farm.yaml');
  } catch {
    return join(data, 'farm.yaml');
  }
}

/** For a data folder that has been used, and has no `farm.yaml`. */
export function whyNoFarmFile(data: string): string {
  const [own, last] = [join(data, 'farm.yaml'), farmFileOf(data)];
  return last === own
    ? `There is no farm file at ${own}, though this folder has run a farm. Put it back (each backup has it under "farm"), or name it with --config.`
    : `This folder last ran with the farm file ${last}. Name that one, or another, with --config.`;
}

/**
 * The farm file, first, and the slicer profiles that it names, by their names in a backup. The file need not be
 * valid: a backup is wanted most when something is wrong, and its variables may be set for the daemon alone.
 */
export function farmFiles(path: string, warn: (text: string) => void): Map<string, Uint8Array | string> {
  if (!existsSync(path)) {
    warn(`There is no farm file at ${path}, so the backup has none. Name it with --config.`);
    return new Map();
  }
  const folder = dirname(path);
  const files = new Map<string, Uint8Array | string>([[`farm/${basename(path)}`, readFileSync(path)]]);
  for (const slicer of slicersIn(path)) {
    for (const profile of profilePaths(slicer)) {
      const inner = relative(folder, resolve(folder, profile));
      const outside = isAbsolute(profile) || isAbsolute(inner) || inner.split(sep)[0] === '..';
      const steps = (outside ? resolve(folder, profile) : inner).split(/[/\\:]+/).filter(Boolean);
      try {
        files.set([outside ? 'elsewhere' : 'farm', ...steps].join('/'), wholeProfile(profile, slicer, folder));
      } catch (error) {
        warn(`A profile is left out. ${messageOf(error)}`);
      }
    }
  }
  return files;
}

function slicersIn(path: string): SlicerConfig[] {
  let printers: unknown;
  try {
    printers = valueAt(parse(readFarmText(path), { merge: true }), ['printers']);
  } catch {
    return [];
  }
  if (!Array.isArray(printers)) return [];
  return printers.flatMap((printer) => slicerSchema.safeParse(valueAt(printer, ['slicer'])).data ?? []);
}
