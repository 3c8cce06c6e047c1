import { constants, existsSync, readdirSync } from 'node:fs';
import { copyFile, link, lstat, mkdir, mkdtemp, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { codeOf, InputError } from '../../common/errors.js';
import { packageVersion } from '../../common/paths.js';
import { copyTree, flush, unlessMissing } from '../../intake/inbox/durable.js';
import { placeOf } from '../../intake/inbox/places.js';
import { freeBytes, sha256Of, sizeText } from '../../store/disk.js';
import { checkSound, inspectDatabase } from '../../store/inspect.js';
import { hasDatabase } from '../../store/lost.js';
import { copyDatabase } from '../../store/migrate.js';
import { DATABASE_FILE } from '../../store/store.js';
import { belongsToAnother } from '../owner.js';
import { farmFiles } from './farm-files.js';
import { type Entry, MANIFEST_FILE, type Manifest, readManifest } from './manifest.js';

/** A backup must not take the last of a disk that the daemon may be using too. */
const RESERVE_BYTES = 100e6;

/** The file store's names that the database points to. Only sliced G-code can be done without. */
const STORED_FILES = `SELECT source FROM parts
  UNION SELECT 'meshes/' || (facts ->> 'meshKey') FROM parts WHERE facts ->> 'meshKey' IS NOT NULL
  UNION SELECT 'meshes/' || (layout ->> 'meshKey') FROM copies WHERE layout IS NOT NULL
  UNION SELECT gcode FROM jobs WHERE gcode IS NOT NULL`;

export interface BackupOptions {
  data: string;
  farmFile: string;
  /** A new or empty folder. It gets its name only when it is whole. */
  target: string;
  /** An earlier backup on the target's disk; files that have not changed are shared with it, by hard links. */
  previous?: string;
}

/** Backs up a data folder, whether or not a daemon runs on it. */
export async function makeBackup(options: BackupOptions): Promise<Manifest & { warnings: string[] }> {
  const [data, target] = [resolve(options.data), resolve(options.target)];
  if (!hasDatabase(data)) {
    throw new InputError(`${data} holds no Plateherd data. Name the daemon's folder with --data.`);
  }
  if (existsSync(target) && !((await stat(target)).isDirectory() && readdirSync(target).length === 0)) {
    throw new InputError(`${target} exists already. Name a new folder for the backup.`);
  }
  const [firstStep] = relative(data, target).split(sep);
  if (['inbox', 'files', 'intake'].includes(firstStep)) {
    throw new InputError(`${target} is in a folder that the daemon works in. Name another for the backup.`);
  }
  // A `backups` folder made by root would shut out the nightly backups, and the copy before a migration.
  if (firstStep !== '..' && belongsToAnother(data)) {
    throw new InputError(`${data} belongs to another user. Back up as the daemon's user, or to a folder outside it.`);
  }
  await mkdir(dirname(target), { recursive: true });
  const draft = await mkdtemp(join(dirname(target), `.${basename(target)}.unfinished-`));
  try {
    const warnings: string[] = [];
    const manifest = await fill(draft, { ...options, data }, (text) => warnings.push(text));
    await writeFile(join(draft, MANIFEST_FILE), JSON.stringify(manifest, null, 1), { flush: true });
    await rename(draft, target);
    await flush(dirname(target));
    return { ...manifest, warnings };
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function fill(draft: string, options: BackupOptions, warn: (text: string) => void): Promise<Manifest> {
  const { data, previous } = options;
  const farm = farmFiles(resolve(options.farmFile), warn);
  for (const [name, content] of farm) {
    await mkdir(dirname(join(draft, name)), { recursive: true });
    await writeFile(join(draft, name), content, { mode: 0o600 });
  }
  // Drops come before the database: one that is taken meanwhile is then in both, and its key stops a repeat.
  await copyDropsInHand(data, draft);
  await requireRoom(draft, (await stat(join(data, DATABASE_FILE))).size);
  const createdAt = new Date().toISOString();
  const stored = inspectDatabase(join(data, DATABASE_FILE), (database) => {
    checkSound(database);
    copyDatabase(database, join(draft, DATABASE_FILE));
    return inspectDatabase(join(draft, DATABASE_FILE), (copy) => copy.prepare(STORED_FILES).pluck().all());
  });
  const files: Entry[] = [];
  for (const name of await readdir(draft, { recursive: true })) {
    const facts = await unlessMissing(lstat(join(draft, name)));
    if (!facts) warn(`${name} is left out, because its name is not valid UTF-8.`);
    if (facts?.isFile()) files.push(await entryOf(draft, name.split(sep).join('/'), 0));
  }
  const known = new Map(previous ? readManifest(previous).files.map((entry) => [entry.name, entry]) : []);
  for (const name of stored.map((each) => `files/${each}`)) {
    try {
      files.push(await copyStored(draft, name, options, known.get(name)));
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      // G-code may have reached the end of its retention since the database was copied.
      if (!name.startsWith('files/gcode/')) warn(`${join(data, name)} is missing, so the backup lacks it too.`);
    }
  }
  return { version: packageVersion(), createdAt, farmFile: [...farm.keys()][0] ?? null, files };
}

/** Those that have left the inbox and are not yet an order. One that goes while it is copied has become one. */
async function copyDropsInHand(data: string, draft: string): Promise<void> {
  const taking = placeOf(data, 'taking');
  for (const id of existsSync(taking) ? await readdir(taking) : []) {
    const [from, to] = [placeOf(data, 'taking', id), placeOf(draft, 'taking', id)];
    await mkdir(dirname(to), { recursive: true });
    try {
      await copyTree(Buffer.from(from), Buffer.from(to));
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      await rm(to, { recursive: true, force: true });
    }
  }
}

async function copyStored(draft: string, name: string, options: BackupOptions, known?: Entry): Promise<Entry> {
  const [from, to] = [join(options.data, name), join(draft, name)];
  const { size, mtimeMs } = await stat(from);
  await mkdir(dirname(to), { recursive: true });
  if (options.previous && known?.bytes === size && known.modifiedAt === mtimeMs) {
    // The earlier copy is read again, so that damage to it is not handed down. Some disks have no links.
    const shared = await link(join(options.previous, name), to).then(() => sha256Of(to), String);
    if (shared === known.sha256) return known;
    await rm(to, { force: true });
  }
  await requireRoom(draft, size);
  await copyFile(from, to, constants.COPYFILE_FICLONE);
  return entryOf(draft, name, mtimeMs);
}

async function entryOf(draft: string, name: string, modifiedAt: number): Promise<Entry> {
  const path = join(draft, name);
  await flush(path);
  return { name, bytes: (await stat(path)).size, modifiedAt, sha256: await sha256Of(path) };
}

async function requireRoom(draft: string, bytes: number): Promise<void> {
  const free = await freeBytes(draft);
  if (free >= bytes + RESERVE_BYTES) return;
  throw new InputError(
    `The disk of ${dirname(draft)} has only ${sizeText(free)} left. Make room, or back up to another disk.`,
  );
}
