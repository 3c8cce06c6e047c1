import { randomBytes } from 'node:crypto';
import { existsSync, renameSync, statSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, isInputError } from '../../common/errors.js';
import { lockDataFolder } from '../../store/lock.js';
import { DATABASE_FILE, openStore } from '../../store/store.js';
import { belongsToAnother } from '../owner.js';
import { carryOver, type Later } from './carry-over.js';
import { distrust } from './distrust.js';
import { FARM_FILE_SETTING } from './farm-files.js';
import { stampOf } from './manifest.js';
import { prepareBackup } from './prepare.js';
import { applyRestore, isRestoring, offerRestore, stagePath } from './swap.js';

/** A daemon first lets a start that is under way record its result. */
const HANDOVER_SECONDS = 120;
const POLL_MS = 100;
const DRAFT = '.restore-unfinished-';
/** No restore takes this long, so an older draft is one that was killed. */
const ABANDONED_AFTER_MS = 86_400_000;

/** The database goes first and its log with it; the inbox's memory goes too, since it speaks of orders by number. */
const ALWAYS_OUTGOING = [DATABASE_FILE, `${DATABASE_FILE}-wal`, `${DATABASE_FILE}-shm`, 'intake'];

export interface Restored extends Later {
  savedAt: string;
  /** Where the data that was replaced is now; null if there was none. */
  keptIn: string | null;
  /** Whether a running daemon took it over. */
  handedOver: boolean;
  notes: string[];
}

/** Puts a backup in place of a data folder's content. Nothing there is touched until all of it has been checked. */
export async function restoreBackup(options: {
  backup: string;
  data: string;
  waitSeconds?: number;
}): Promise<Restored> {
  const data = resolve(options.data);
  await mkdir(data, { recursive: true });
  if (belongsToAnother(data)) {
    throw new InputError(`${data} belongs to another user. Run the restore as the user that runs the daemon.`);
  }
  const unlock = tryLock(data);
  const draft = join(data, `${DRAFT}${randomBytes(4).toString('hex')}`);
  try {
    await removeOldDrafts(data);
    await mkdir(draft, { mode: 0o700 });
    if (unlock) applyRestore(data);
    else if (isRestoring(data)) throw new InputError(`Another restore of ${data} is under way.`);
    const { savedAt, incoming, notes } = await prepareBackup(resolve(options.backup), data, draft);
    const store = openStore(draft);
    let later: Later;
    try {
      later = carryOver(store, data, savedAt);
      // Where the farm file was when the backup was made may be on another machine.
      if (incoming.includes('farm.yaml')) store.setSetting(FARM_FILE_SETTING, null);
      distrust(store, savedAt, join(incoming.includes('files') ? draft : data, 'files'));
    } finally {
      store.close();
    }
    const keepIn = join('replaced', `${stampOf(Date.now())}-${randomBytes(2).toString('hex')}`);
    offerRestore(data, draft, { keepIn, outgoing: ALWAYS_OUTGOING, incoming });
    if (unlock) applyRestore(data);
    else await handOver(data, draft, options.waitSeconds ?? HANDOVER_SECONDS);
    const keptIn = existsSync(join(data, keepIn)) ? join(data, keepIn) : null;
    return { savedAt, keptIn, handedOver: !unlock, ...later, notes };
  } finally {
    await rm(draft, { recursive: true, force: true });
    unlock?.();
  }
}

async function removeOldDrafts(data: string): Promise<void> {
  for (const path of (await readdir(data)).filter((name) => name.startsWith(DRAFT)).map((name) => join(data, name))) {
    if (Date.now() - statSync(path).mtimeMs > ABANDONED_AFTER_MS) await rm(path, { recursive: true, force: true });
  }
}

function tryLock(data: string): (() => void) | null {
  try {
    return lockDataFolder(data);
  } catch (error) {
    if (isInputError(error)) return null;
    throw error;
  }
}

/** An offer that nobody takes is withdrawn, so that it cannot surprise a later start. */
async function handOver(data: string, draft: string, seconds: number): Promise<void> {
  const deadline = performance.now() + seconds * 1000;
  while (isRestoring(data) && performance.now() < deadline) await sleep(POLL_MS);
  if (existsSync(stagePath(data, 'ready'))) {
    renameSync(stagePath(data, 'ready'), draft);
    throw new InputError(
      `The Plateherd on ${data} did not take the backup, and nothing has changed. Stop it, and try again.`,
    );
  }
  if (isRestoring(data))
    throw new InputError("The restore is half done; see the daemon's log. Its next start finishes it.");
}
