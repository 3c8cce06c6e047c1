import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DATABASE_FILE } from '../store/store.js';

/** Whether this process is not the daemon's user, as under `sudo`. What it makes would be closed to the daemon. */
export function belongsToAnother(data: string): boolean {
  const self = process.getuid?.();
  const ownerOf = (path: string): number | undefined => (existsSync(path) ? statSync(path).uid : undefined);
  // Before the first start there is only the folder to go by, and root's may well be open to the daemon's user.
  const owner = ownerOf(join(data, DATABASE_FILE)) ?? (self === 0 ? ownerOf(data) : undefined);
  return self !== undefined && owner !== undefined && owner !== self;
}
