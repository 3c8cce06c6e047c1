import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../common/errors.js';
import { DATABASE_FILE } from './store.js';

/**
 * Whether a data folder has a database with anything in it. One that is gone while its orders' files remain is an
 * `InputError`: taken for a new farm, the folder would lose those files to housekeeping, and its backups to empty ones.
 */
export function hasDatabase(data: string): boolean {
  const [path, files] = [join(data, DATABASE_FILE), join(data, 'files')];
  if (existsSync(path) && statSync(path).size > 0) return true;
  const sources = join(files, 'sources');
  if (!existsSync(sources) || readdirSync(sources).length === 0) return false;
  throw new InputError(
    `${path} is ${existsSync(path) ? 'empty' : 'missing'}, but ${files} holds the files of earlier orders. ` +
      'Put a backup in place with `plateherd restore`, or give a new folder with --data to begin again.',
  );
}
