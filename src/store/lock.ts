import { join } from 'node:path';
import Database from 'better-sqlite3';
import { codeOf, InputError } from '../common/errors.js';

/**
 * Takes a data folder for this process alone, and gives the function that lets go of it.
 * SQLite's file lock ends with the process however that ends, so it is never stale.
 */
export function lockDataFolder(folder: string): () => void {
  const lock = new Database(join(folder, 'daemon.lock'), { timeout: 0 });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new InputError(`Another Plateherd is running on ${folder}. Stop it first, or use another data folder.`);
  }
  return () => lock.close();
}
