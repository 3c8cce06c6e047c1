import { constants, existsSync } from 'node:fs';
import { access, mkdtemp, readdir, rmdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '../../common/errors.js';
import { counted, duration } from '../../common/text.js';
import type { FarmConfig } from '../../config/schema.js';
import { PLACES, placeOf } from '../../intake/inbox/places.js';
import { freeBytes, sizeText } from '../../store/disk.js';
import { SHELVES } from '../../store/files.js';
import { checkSound, inspectDatabase } from '../../store/inspect.js';
import { hasDatabase } from '../../store/lost.js';
import { pendingMigrations } from '../../store/migrate.js';
import { DATABASE_FILE } from '../../store/store.js';
import { nightlyBackups, nightlyFolder } from '../backup/nightly.js';
import { ok, problem, type Verdict, warning } from './finding.js';

/** One large plate's G-code is some hundreds of megabytes while it is being made. */
const FREE_BYTES = { problem: 500e6, warning: 2e9 };
/** No drop takes this long to read. */
const STUCK_AFTER_MS = 3_600_000;
const CLOCK_SLACK_MS = 3_600_000;
const BACKUP_OVERDUE_MS = 2 * 86_400_000;

/** Tries to write in a folder or, if it is yet to be made, in the nearest above it. Gives the one that it tried. */
async function tryWriting(folder: string): Promise<string> {
  if (!existsSync(folder) && dirname(folder) !== folder) return tryWriting(dirname(folder));
  try {
    // Hidden, so that the inbox takes no notice.
    await rmdir(await mkdtemp(join(folder, '.doctor-')));
  } catch (error) {
    throw new Error(`${folder} cannot be written (${messageOf(error).split(',')[0]})`);
  }
  return folder;
}

export async function checkInbox(data: string): Promise<Verdict> {
  const inbox = join(data, 'inbox');
  if ((await tryWriting(inbox)) !== inbox) return ok(`${inbox} will be made at the first start.`);
  const entries = async (folder: string): Promise<string[]> =>
    existsSync(folder) ? (await readdir(folder)).filter((name) => !name.startsWith('.')) : [];
  const stuck: string[] = [];
  for (const folder of [inbox, placeOf(data, 'taking')]) {
    for (const name of await entries(folder)) {
      const facts = await stat(join(folder, name)).catch(() => null);
      if (facts && Date.now() - facts.ctimeMs > STUCK_AFTER_MS) stuck.push(join(folder, name));
    }
  }
  if (stuck.length === 0) return ok(`${inbox} can be read and written.`);
  return warning(
    `${counted(stuck.length, 'drop')} waited over an hour, such as ${stuck[0]}. ` +
      'Check that the daemon runs, and what its log says of them.',
  );
}

export async function checkDataFolder(data: string): Promise<Verdict> {
  const folders = [...SHELVES.map((shelf) => join('files', shelf)), ...Object.values(PLACES)];
  for (const folder of folders) await tryWriting(join(data, folder));
  const database = join(data, DATABASE_FILE);
  if (existsSync(database)) await access(database, constants.R_OK | constants.W_OK);
  return ok(`All that the daemon keeps in ${data} can be written.`);
}

export async function checkDisk(folder: string): Promise<Verdict> {
  const free = await freeBytes(await tryWriting(folder));
  const text = `${folder} has ${sizeText(free)} free.`;
  if (free >= FREE_BYTES.warning) return ok(text);
  const remedy = 'Make room, or lower retention.gcodeDays or backups.keep.';
  return (free < FREE_BYTES.problem ? problem : warning)(`${text} ${remedy}`);
}

export function checkDatabase(data: string): Verdict {
  const path = join(data, DATABASE_FILE);
  if (!hasDatabase(data)) return ok(`${path} will be made at the first start.`);
  const pending = inspectDatabase(path, (database) => {
    checkSound(database);
    return pendingMigrations(database).length;
  });
  return ok(`${path} is sound.${pending > 0 ? ' The next start copies it and brings it up to this version.' : ''}`);
}

export async function checkBackups(places: { data: string; farmFile: string }, config: FarmConfig): Promise<Verdict> {
  if (config.backups.keep === 0) return warning('Nightly backups are off. Set backups.keep to have them.');
  const folder = nightlyFolder(places, config);
  await tryWriting(folder);
  const backups = nightlyBackups(folder);
  const ahead = backups.find(({ createdAt }) => createdAt > Date.now() + CLOCK_SLACK_MS);
  if (ahead)
    return warning(`${ahead.path} is dated in the future. Check the clock; if it is right, move that backup away.`);
  const newest = backups.at(-1);
  if (!newest) return ok(`There is none yet; a daemon makes the first in ${folder} within an hour.`);
  const age = Date.now() - newest.createdAt;
  const text = `The newest is ${newest.path}, made ${duration(Math.max(0, age) / 1000)} ago.`;
  return age < BACKUP_OVERDUE_MS ? ok(text) : warning(`${text} Check that the daemon runs, and what its log says.`);
}
