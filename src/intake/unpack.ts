import { readSync } from 'node:fs';
import { mkdir, mkdtemp, open, writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { InputError } from '../common/errors.js';
import { MEGABYTE, pastLimit } from '../mesh/limits.js';
import type { ModelLimits } from '../mesh/model.js';
import { openZip, type ZipEntry } from '../mesh/zip.js';

/** Enough of a name to recognise, and within every file system's 255 bytes at four bytes a character. */
const SCRATCH_NAME_CHARACTERS = 60;
/** With its folders. It is the longest path that macOS takes. */
const LONGEST_ENTRY_NAME = 1024;

/** Unpacks the archives of one drop, which share its limits. */
export interface Unpacker {
  /** Calls `use` with the archive's files, which can be unpacked until it returns. */
  withEntries(path: string, use: (entries: ZipEntry[]) => Promise<void>): Promise<void>;
  /** Writes content to a new scratch file. No part of `name` can decide the folder. */
  store(name: string, content: AsyncIterable<Uint8Array>): Promise<string>;
}

/** Opens an archive on disk without loading it, for as long as `use` runs. */
export async function withArchive(
  path: string,
  limits: ModelLimits,
  use: (entries: ZipEntry[]) => Promise<void>,
): Promise<void> {
  const handle = await open(path);
  try {
    const read = (offset: number, length: number): Uint8Array => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(handle.fd, bytes, 0, length, offset));
    };
    await use(openZip({ size: (await handle.stat()).size, read }, limits));
  } finally {
    await handle.close();
  }
}

/** An unpacker that writes only below `scratchFolder`. */
export function createUnpacker({ scratchFolder, limits }: { scratchFolder: string; limits: ModelLimits }): Unpacker {
  const used = { entries: 0, bytes: 0 };

  function charge(entries: ZipEntry[]): void {
    const bytes = used.bytes + entries.reduce((sum, entry) => sum + entry.size, 0);
    if (bytes > limits.unpackedMegabytes * MEGABYTE) {
      const problem = `With the archives before it, it unpacks to more than ${limits.unpackedMegabytes} MB`;
      throw pastLimit('unpackedMegabytes', problem, 'Send it by itself');
    }
    if (used.entries + entries.length > limits.archiveEntries) {
      const problem = `With the archives before it, it has more than ${limits.archiveEntries} entries`;
      throw pastLimit('archiveEntries', problem, 'Send it by itself');
    }
    used.bytes = bytes;
    used.entries += entries.length;
  }

  return {
    withEntries: (path, use) =>
      withArchive(path, limits, (entries) => {
        charge(entries);
        return use(entries.filter((entry) => !entry.isFolder));
      }),
    async store(name, content) {
      await mkdir(scratchFolder, { recursive: true });
      const plain = [...posix.basename(name).replace(/[\p{Cc}\\:*?"<>|]/gu, '_')].slice(-SCRATCH_NAME_CHARACTERS);
      const path = join(await mkdtemp(join(scratchFolder, 'unpacked-')), plain.join(''));
      await writeFile(path, content, { flag: 'wx' });
      return path;
    },
  };
}

/** The folders and name of an entry. */
export function partsOfEntry(entry: ZipEntry): string[] {
  return entry.name
    .normalize('NFC')
    .split('/')
    .filter((part) => part !== '' && part !== '.');
}

/** Refuses an entry that another tool would unpack outside the archive's folder. */
export function checkEntry(entry: ZipEntry): void {
  if (entry.name.length > LONGEST_ENTRY_NAME)
    throw new InputError('Its name is too long. Pack it under a shorter one.');
  if (entry.isLink) throw new InputError('It is a link, not a file. Put the file itself in the archive.');
  if (/^\/|^[a-z]:\//i.test(entry.name) || partsOfEntry(entry).includes('..')) {
    throw new InputError('Its name points outside the archive. Pack it again under a plain name.');
  }
}
