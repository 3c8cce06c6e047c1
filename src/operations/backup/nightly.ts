import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { DateTime } from 'luxon';
import { siblingScript } from '../../common/paths.js';
import type { FarmConfig } from '../../config/schema.js';
import type { BackupOptions } from './make.js';
import { readManifest } from './manifest.js';

const NIGHTLY = /^nightly-\d{4}-\d\d-\d\d$/;
const ABANDONED = /^\.nightly-.*\.unfinished-/;
/** A share that hangs must not stop the backups of later nights. */
const LONGEST_MS = 6 * 3_600_000;

type Places = Pick<BackupOptions, 'data' | 'farmFile'>;

export function nightlyFolder({ data, farmFile }: Places, { backups }: FarmConfig): string {
  return backups.folder === undefined ? join(data, 'backups') : resolve(dirname(farmFile), backups.folder);
}

/** The whole nightly backups in a folder, oldest first. */
export function nightlyBackups(folder: string): { path: string; createdAt: number }[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => NIGHTLY.test(name)) : [];
  return names.sort().flatMap((name) => {
    try {
      return { path: join(folder, name), createdAt: Date.parse(readManifest(join(folder, name)).createdAt) };
    } catch {
      return [];
    }
  });
}

/**
 * Makes last night's backup unless it is there, so a night that was missed is made up for. Only once it is whole
 * do the oldest go, and no backup under another name ever does.
 */
export async function backUpIfDue(
  places: Places,
  config: FarmConfig,
  now: number,
  signal?: AbortSignal,
): Promise<void> {
  const { keep, hour } = config.backups;
  if (keep === 0) return;
  const today = DateTime.fromMillis(now, { zone: config.operators?.timezone ?? 'system' });
  const folder = nightlyFolder(places, config);
  const target = join(folder, `nightly-${today.minus({ days: today.hour < hour ? 1 : 0 }).toISODate()}`);
  if (existsSync(target)) return;
  for (const name of existsSync(folder) ? await readdir(folder) : []) {
    if (ABANDONED.test(name)) await rm(join(folder, name), { recursive: true, force: true });
  }
  // One that is dated later, as a wrong clock leaves it, must not push out those of real nights.
  const earlier = nightlyBackups(folder).flatMap(({ path }) => (path < target ? path : []));
  const warnings = await inChild({ ...places, target, previous: earlier.at(-1) }, signal);
  if (warnings === null) return;
  // The older ones may hold what this one lacks, so they are kept for twice as long.
  const surplus = earlier.length + 1 - (warnings ? 2 * keep : keep);
  for (const path of earlier.slice(0, Math.max(0, surplus))) await rm(path, { recursive: true, force: true });
  if (warnings) throw new Error(warnings);
}

/** Checking and copying a large database would stall the daemon. Gives the warnings, or null if it was stopped. */
function inChild(options: BackupOptions, signal?: AbortSignal): Promise<string | null> {
  const { path, execArgv } = siblingScript(import.meta.url, 'nightly-child');
  const values = [...execArgv, path, JSON.stringify(options)];
  return new Promise((done, fail) => {
    execFile(process.execPath, values, { signal, timeout: LONGEST_MS }, (error, output) => {
      if (signal?.aborted) done(null);
      else if (error) fail(new Error(output.trim() || `it was ended by ${error.signal ?? error.code}`));
      else done(output.trim());
    });
  });
}
