import { isUtf8 } from 'node:buffer';
import { constants, createReadStream } from 'node:fs';
import { access, realpath, stat } from 'node:fs/promises';
import { posix, sep } from 'node:path';
import { codeOf, InputError, isInputError } from '../common/errors.js';
import type { Refusal } from '../farm/ports/order-desk.js';
import { checkFileSize } from '../mesh/limits.js';
import type { ModelLimits } from '../mesh/model.js';
import { isLitter, isPartialWork, isSheet, isWork, kindOf, whyNotTaken } from './file-kinds.js';
import { checkEntry, createUnpacker, partsOfEntry } from './unpack.js';
import { isFileFault, type WalkedFile, walk } from './walk.js';

/** Downloads hold an archive in an archive at most; one that holds itself must end somewhere. */
const DEEPEST_ARCHIVE = 3;

/** A model, G-code file or order sheet that can be read. */
export interface Found {
  /** From the name of the drop itself down, through any archive: `job/kit.zip/files/clip.stl`. */
  name: string;
  path: string;
  /** The name of the innermost archive that it came from. */
  archive?: string;
}

export interface Gathered {
  found: Found[];
  /** Named like `Found`. */
  refused: Refusal[];
  /** Models in formats that cannot be read, and tables that are not named as sheets. */
  foreign: string[];
}

/** `name` with a number before its extension, for a second part of the same name. */
export function numbered(name: string, number: number): string {
  const extension = posix.extname(name);
  return `${name.slice(0, name.length - extension.length)} [${number}]${extension}`;
}

/** Lists the work in a file or folder and unpacks its archives. It throws only for the machine's faults. */
export async function gather(
  root: { name: string; path: string },
  options: { scratchFolder: string; limits: ModelLimits },
): Promise<Gathered> {
  const gathered: Gathered = { found: [], refused: [], foreign: [] };
  const unpacker = createUnpacker(options);
  const timesNamed = new Map<string, number>();

  async function refusing(name: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!isInputError(error)) throw error;
      gathered.refused.push({ file: name, reason: error.message });
    }
  }

  async function add(file: Omit<Found, 'path'>, depth: number, fetch: () => Promise<string>): Promise<void> {
    const kind = kindOf(file.name);
    if (kind === 'archive') return addArchive(file.name, depth + 1, fetch);
    if (isWork(file.name) || isSheet(file.name)) {
      const path = await fetch();
      const times = (timesNamed.get(file.name) ?? 0) + 1;
      timesNamed.set(file.name, times);
      gathered.found.push({ ...file, name: times > 1 ? numbered(file.name, times) : file.name, path });
    } else if (file.name === root.name || kind === 'foreignArchive' || (depth === 0 && isPartialWork(file.name))) {
      throw new InputError(whyNotTaken(file.name));
    } else if (kind === 'foreignModel' || (kind === 'table' && depth === 0)) gathered.foreign.push(file.name);
  }

  async function addArchive(archive: string, depth: number, fetch: () => Promise<string>): Promise<void> {
    if (depth > DEEPEST_ARCHIVE) throw new InputError(`It is inside ${DEEPEST_ARCHIVE} archives. Unpack them first.`);
    await unpacker.withEntries(await fetch(), async (entries) => {
      for (const entry of entries) {
        const parts = partsOfEntry(entry);
        if (parts.length === 0 || parts.some((part) => part !== '..' && isLitter(part))) continue;
        const name = [archive, ...parts].join('/');
        const unpack = (): Promise<string> => {
          checkEntry(entry);
          if (kindOf(name) !== 'archive') checkFileSize(entry.size, options.limits);
          return unpacker.store(name, entry.chunks());
        };
        await refusing(name, () => add({ name, archive }, depth, unpack));
      }
    });
  }

  async function readable(file: WalkedFile): Promise<string> {
    const { path, size } = await locate(file, root.path);
    if (kindOf(file.name) !== 'archive') checkFileSize(size, options.limits);
    return isUtf8(path) ? path.toString() : unpacker.store(file.name, createReadStream(path));
  }

  for (const file of await walk({ name: root.name, path: Buffer.from(root.path) })) {
    await refusing(file.name, async () => {
      if (!file.stats) throw new InputError('It is missing or cannot be opened. Check its name and permissions.');
      // A link without an extension most likely stands for a folder of models, which must not vanish unremarked.
      if (file.stats.isSymbolicLink() && (file.name === root.name || posix.extname(file.name) === ''))
        throw linkRefusal();
      await add({ name: file.name }, 0, () => readable(file));
    });
  }
  return gathered;
}

function linkRefusal(): InputError {
  return new InputError('It is a link that does not lead to a file in its own folder. Copy the files themselves.');
}

/** Where a file's bytes are, after any link that stays inside the root. */
async function locate(file: WalkedFile, root: string): Promise<{ path: Buffer; size: number }> {
  let path = file.path;
  try {
    if (file.stats?.isSymbolicLink()) {
      const inside = Buffer.from((await realpath(root)) + sep);
      path = await realpath(path, { encoding: 'buffer' });
      if (!path.subarray(0, inside.length).equals(inside)) throw linkRefusal();
    }
    const stats = await stat(path);
    if (!stats.isFile()) throw new InputError('It is not an ordinary file. Copy the file itself.');
    await access(path, constants.R_OK);
    return { path, size: stats.size };
  } catch (error) {
    if (!isFileFault(error)) throw error;
    if (file.stats?.isSymbolicLink()) throw linkRefusal();
    throw new InputError(`It cannot be read (${codeOf(error)}). Check its permissions.`);
  }
}
