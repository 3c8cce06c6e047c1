import { constants, type Stats } from 'node:fs';
import { chmod, copyFile, lstat, mkdir, open, readdir, readlink, rename, symlink, utimes } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf } from '../../common/errors.js';
import { below } from '../walk.js';

/** What systems and shares answer when asked to flush a folder or a read-only file, if they cannot. */
const CANNOT_FLUSH = new Set(['EINVAL', 'EPERM', 'EISDIR', 'ENOTSUP', 'EBADF']);

/** Makes a file's bytes, or a folder's names, survive a power cut. */
export async function flush(path: Buffer | string): Promise<void> {
  try {
    const handle = await open(path);
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!CANNOT_FLUSH.has(codeOf(error) ?? '')) throw error;
  }
}

/** Writes a file of ours so that it is there whole or not at all. */
export async function writeWhole(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const handle = await open(`${path}.tmp`, 'w');
  try {
    await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
  await rename(`${path}.tmp`, path);
  await flush(dirname(path));
}

/** Resolves to nothing if the path is missing. */
export async function unlessMissing<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Copies a folder with its litter and links, and flushes it. Pipes and devices hold no bytes and are left out. */
export async function copyTree(from: Buffer, to: Buffer): Promise<void> {
  const stats: Stats = await lstat(from);
  if (stats.isSymbolicLink()) return symlink(await readlink(from, { encoding: 'buffer' }), to);
  if (stats.isDirectory()) {
    await mkdir(to);
    for (const name of await readdir(from, { encoding: 'buffer' })) await copyTree(below(from, name), below(to, name));
  } else if (stats.isFile()) {
    await copyFile(from, to, constants.COPYFILE_EXCL);
    // The copy has another owner than the original, whose mode might lock that one out.
    await chmod(to, stats.mode | constants.S_IRUSR);
    await utimes(to, stats.atime, stats.mtime);
  } else return;
  await flush(to);
}
