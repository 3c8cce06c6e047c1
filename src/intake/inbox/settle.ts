import { looksUnfinished, readEnds } from '../file-ends.js';
import { isPartialWork, isSheet, isWork, kindOf } from '../file-kinds.js';
import { type Child, isFileFault, type WalkedFile, walk } from '../walk.js';

/** A paused download is worth this many times the patience that a stalled copy gets. */
const DOWNLOAD_PATIENCE = 20;

/** `changing` was written a moment ago; `stalled` is quiet but looks unfinished. */
export type Progress = 'changing' | 'stalled' | 'settled';

/** A file or folder in the inbox, as just seen. */
export interface Arrival extends Child {
  progress: Progress;
  files: WalkedFile[];
  isFolder: boolean;
}

export interface Timing {
  settleSeconds: number;
  patienceSeconds: number;
}

/** Tells when what lies in the inbox has been completely written. */
export interface Settling {
  look(child: Child, timing: Timing): Promise<Arrival>;
  /** Forgets everything that is not among these. */
  keepOnly(children: Child[]): void;
}

/** Changes whenever a file is added, replaced or written to. */
export function fingerprintOf(files: WalkedFile[]): string {
  return JSON.stringify(files.map(({ name, stats }) => [name, stats?.size, stats?.mtimeMs, stats?.ctimeMs]));
}

/** Judges by how long nothing has changed on `now`, a steady clock in milliseconds, and never by a file's own dates. */
export function createSettling(now: () => number): Settling {
  const seen = new Map<string, { fingerprint: string; since: number }>();
  const keyOf = (child: Child): string => child.path.toString('latin1');
  return {
    async look(child, { settleSeconds, patienceSeconds }) {
      const began = now();
      const files = await walk(child);
      const fingerprint = fingerprintOf(files);
      const before = seen.get(keyOf(child));
      const since = before?.fingerprint === fingerprint ? before.since : now();
      seen.set(keyOf(child), { fingerprint, since });
      const quietSeconds = Math.max(0, began - since) / 1000;
      const isFolder = files[0]?.name !== child.name;
      const arrival = (progress: Progress): Arrival => ({ ...child, files, isFolder, progress });
      if (quietSeconds < settleSeconds) return arrival('changing');
      if (quietSeconds < patienceSeconds * DOWNLOAD_PATIENCE && files.some(({ name }) => isPartialWork(name))) {
        return arrival('stalled');
      }
      if (quietSeconds < patienceSeconds && (await mayGoOn(files, isFolder))) return arrival('stalled');
      // Reading the ends takes time on a slow share, in which writing may have gone on.
      return arrival(fingerprintOf(await walk(child)) === fingerprint ? 'settled' : 'changing');
    },
    keepOnly(children) {
      const present = new Set(children.map(keyOf));
      for (const key of seen.keys()) if (!present.has(key)) seen.delete(key);
    },
  };
}

async function mayGoOn(files: WalkedFile[], isFolder: boolean): Promise<boolean> {
  const wanted = files.filter(({ name }) => isWork(name) || isSheet(name));
  if (isFolder && (wanted.length === 0 || files.some(({ name }) => kindOf(name) === 'partial'))) return true;
  for (const { name, path, stats } of wanted) {
    try {
      if (stats?.isFile() && looksUnfinished(name, await readEnds(path))) return true;
    } catch (error) {
      // Some servers open a file to others only when it has been copied.
      if (isFileFault(error)) return true;
      throw error;
    }
  }
  return false;
}
