import { existsSync, readFileSync, statSync } from 'node:fs';
import { copyFile, mkdir } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { InputError } from '../../common/errors.js';
import { packagePath } from '../../common/paths.js';
import { flush } from '../../intake/inbox/durable.js';
import { freeBytes, sha256Of, sizeText } from '../../store/disk.js';
import { checkSound, inspectDatabase } from '../../store/inspect.js';
import { copyDatabase, formatOf, pendingMigrations } from '../../store/migrate.js';
import { DATABASE_FILE } from '../../store/store.js';
import { farmFileOf } from './farm-files.js';
import { type Manifest, readManifest } from './manifest.js';

/** A backup, checked and laid out as in a data folder. */
export interface Prepared {
  savedAt: string;
  /** What it brings, by names in the data folder. */
  incoming: string[];
  notes: string[];
}

/** Copies a backup's folder, or a database alone, to `draft`. Any fault in it is an `InputError`. */
export async function prepareBackup(backup: string, data: string, draft: string): Promise<Prepared> {
  if (!existsSync(backup)) throw new InputError(`There is no backup at ${backup}.`);
  if (statSync(backup).isFile()) {
    if (extname(backup) !== '.db') {
      throw new InputError(`${backup} is no backup. Give a folder that \`plateherd backup\` made, or a .db file.`);
    }
    checkDatabase(backup);
    if (!existsSync(join(data, 'files'))) {
      throw new InputError(
        `${backup} is a database alone, and can only go back into the data folder that it came from.`,
      );
    }
    inspectDatabase(backup, (database) => copyDatabase(database, join(draft, DATABASE_FILE)));
    return { savedAt: statSync(backup).mtime.toISOString(), incoming: [DATABASE_FILE], notes: [] };
  }
  const manifest = readManifest(backup);
  const needed = manifest.files.reduce((sum, { bytes }) => sum + bytes, 0);
  if (needed > (await freeBytes(draft))) {
    throw new InputError(`The backup needs ${sizeText(needed)} beside the present data, and the disk has less.`);
  }
  const { names: farmNames, notes } = placeFarmFiles(manifest, backup, data);
  const copyEntry = async ({ name, sha256 }: Manifest['files'][number], to: string): Promise<void> => {
    await mkdir(dirname(to), { recursive: true });
    if (existsSync(join(backup, name))) await copyFile(join(backup, name), to);
    if (existsSync(to) && (await sha256Of(to)) === sha256) return flush(to);
    throw new InputError(`The backup is damaged: ${name} is missing or has changed. Restore another one.`);
  };
  for (const entry of manifest.files) {
    const name = /^(farm|elsewhere)\//.test(entry.name) ? farmNames.get(entry.name) : entry.name;
    if (name) await copyEntry(entry, join(draft, name));
  }
  checkDatabase(join(backup, DATABASE_FILE));
  await mkdir(join(draft, 'files'), { recursive: true });
  return { savedAt: manifest.createdAt, incoming: [DATABASE_FILE, 'files', 'intake', ...farmNames.values()], notes };
}

function checkDatabase(path: string): void {
  inspectDatabase(path, (database) => {
    checkSound(database);
    if (formatOf(database) === 0) throw new InputError(`${path} is not a Plateherd database.`);
    pendingMigrations(database);
  });
}

/** Today's farm file describes today's machines, so it stays. The backup's is used only where there is none. */
function placeFarmFiles(
  { farmFile, files }: Manifest,
  backup: string,
  data: string,
): { names: Map<string, string>; notes: string[] } {
  const present = farmFileOf(data);
  const same = (one: string, other: string): boolean =>
    existsSync(other) && readFileSync(one).equals(readFileSync(other));
  if (farmFile === null) return { names: new Map(), notes: ['The backup holds no farm file.'] };
  if (existsSync(present) && !same(present, packagePath('config', 'farm.example.yaml'))) {
    const saved = join(backup, farmFile);
    const note = `${present} stays as it is. The backup's farm file differs, and is at ${saved}.`;
    return { names: new Map(), notes: same(present, saved) ? [] : [note] };
  }
  const own = files.map(({ name }) => name).filter((name) => name.startsWith('farm/'));
  const names = new Map(own.map((name) => [name, name === farmFile ? 'farm.yaml' : name.slice('farm/'.length)]));
  const notes = [`The farm file is now ${join(data, 'farm.yaml')}.`];
  if (files.some(({ name }) => name.startsWith('elsewhere/'))) {
    notes.push(`Slicer profiles from outside its folder are in ${join(backup, 'elsewhere')}; put them back by hand.`);
  }
  return { names, notes };
}
