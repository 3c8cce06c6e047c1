import { isUtf8 } from 'node:buffer';
import type { Stats } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { sep } from 'node:path';
import { codeOf } from '../common/errors.js';
import { isLitter } from './file-kinds.js';

/** A name in a folder. Its path stays in bytes, because old shares hold names that are not UTF-8. */
export interface Child {
  name: string;
  path: Buffer;
}

/** Anything below a folder except a folder that could be opened. */
export interface WalkedFile extends Child {
  /** Absent if it could not be looked at. */
  stats?: Stats;
}

/** Errors that are about one file, so that trying again would not help. */
const FILE_FAULTS = new Set(['EACCES', 'EPERM', 'ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG']);

/** Whether an error is the fault of one file rather than of the machine, such as a full disk. */
export function isFileFault(error: unknown): boolean {
  return FILE_FAULTS.has(codeOf(error) ?? '');
}

/** Joins a path and a name without decoding either. */
export function below(folder: Buffer | string, name: Buffer | string): Buffer {
  return Buffer.concat([Buffer.from(folder), Buffer.from(sep), Buffer.from(name)]);
}

/** What a folder holds apart from litter, by name, in composed Unicode. */
export async function childrenOf(folder: Buffer | string): Promise<Child[]> {
  return (await readdir(folder, { encoding: 'buffer' }))
    .sort(Buffer.compare)
    .map((name) => ({
      name: name.toString(isUtf8(name) ? 'utf8' : 'latin1').normalize('NFC'),
      path: below(folder, name),
    }))
    .filter(({ name }) => !isLitter(name));
}

/** The file itself, or every file below a folder, named from `name` down. Links are listed and never followed. */
export async function walk({ name, path }: Child): Promise<WalkedFile[]> {
  let children: Child[];
  try {
    const stats = await lstat(path);
    if (!stats.isDirectory()) return [{ name, path, stats }];
    children = await childrenOf(path);
  } catch (error) {
    if (isFileFault(error)) return [{ name, path }];
    throw error;
  }
  const found: WalkedFile[][] = [];
  for (const child of children) found.push(await walk({ name: `${name}/${child.name}`, path: child.path }));
  return found.flat();
}
