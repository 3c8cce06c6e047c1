import { randomBytes } from 'node:crypto';
import { lstat, mkdir, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { DateTime } from 'luxon';
import { codeOf } from '../../common/errors.js';
import { type Child, childrenOf, walk } from '../walk.js';
import { copyTree, flush, unlessMissing } from './durable.js';
import { placeOf } from './places.js';
import { fingerprintOf } from './settle.js';

const TAKING = '.plateherd-taking-';
const COPIED = '.plateherd-copied-';
const STAMP = "yyyy-MM-dd'T'HHmmss.SSS'Z'";
const ID = /^(\d{4}-\d\d-\d\dT\d{6}\.\d{3}Z)-[\da-f]{8}$/;
const LONGEST_NAME_BYTES = 255;

/** A file or folder that is ours to finish. It lies alone in a folder named by `id`, which is also the order's key. */
export interface Claim {
  id: string;
  name: string;
  /** When it was claimed, in milliseconds since 1970. */
  at: number;
  isFolder: boolean;
}

export interface Claims {
  /** Takes an arrival out of sight with one rename, inside the inbox so that it never crosses file systems. */
  claim(arrival: Child & { isFolder: boolean }, at: number): Promise<Claim>;
  /** What an earlier run left unfinished, oldest first. */
  recover(): Promise<Claim[]>;
  /** Brings a claim to `taking` in the keep folder, if it is not there yet. */
  secure(claim: Claim): Promise<void>;
}

/** Shortens the start of a name until file systems take it. */
export function fitName(name: string): string {
  const characters = [...name];
  while (Buffer.byteLength(characters.join('')) > LONGEST_NAME_BYTES) characters.shift();
  return characters.join('');
}

/** Every step is a rename, so after a kill the files are whole in exactly one place that `recover` looks in. */
export function createClaims({ folder, keepFolder }: { folder: string; keepFolder: string }): Claims {
  let latest = 0;

  async function copyAcross(from: string, to: string, id: string): Promise<void> {
    const draft = placeOf(keepFolder, 'scratch', `${id}-copy`);
    const state = async (): Promise<string> => fingerprintOf(await walk({ name: id, path: Buffer.from(from) }));
    await rm(draft, { recursive: true, force: true });
    await mkdir(dirname(draft), { recursive: true });
    try {
      const before = await state();
      await copyTree(Buffer.from(from), Buffer.from(draft));
      if ((await state()) !== before) throw new Error('It was written to while it was being moved.');
      await rename(draft, to);
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }

  /** The original of a finished copy only takes up room, so one that will not go is left for the next start. */
  function discard(name: string): Promise<void> {
    return rm(join(folder, name), { recursive: true, force: true }).catch(() => {});
  }

  async function readClaim(id: string, place: string): Promise<Claim[]> {
    const stamp = ID.exec(id)?.[1];
    if (!stamp) return [];
    const [child] = await childrenOf(place);
    if (!child) {
      await rmdir(place).catch(() => {});
      return [];
    }
    const at = DateTime.fromFormat(stamp, STAMP, { zone: 'utc', locale: 'en' }).toMillis();
    return [{ id, name: child.name, at, isFolder: (await lstat(child.path)).isDirectory() }];
  }

  return {
    async claim({ name: given, path, isFolder }, time) {
      // Claims of one millisecond must still sort in the order in which they were made.
      const at = time <= latest && latest - time < 1000 ? latest + 1 : time;
      latest = at;
      const stamp = DateTime.fromMillis(at, { zone: 'utc', locale: 'en' }).toFormat(STAMP);
      const id = `${stamp}-${randomBytes(4).toString('hex')}`;
      const [place, name] = [join(folder, TAKING + id), fitName(given)];
      await mkdir(place);
      try {
        await rename(path, join(place, name));
      } catch (error) {
        await rmdir(place);
        throw error;
      }
      return { id, name, at, isFolder };
    },

    async recover() {
      const claims: Claim[] = [];
      for (const id of (await unlessMissing(readdir(placeOf(keepFolder, 'taking')))) ?? []) {
        claims.push(...(await readClaim(id, placeOf(keepFolder, 'taking', id))));
      }
      for (const name of await readdir(folder)) {
        const id = name.slice(TAKING.length);
        if (name.startsWith(COPIED) && ID.test(id)) await discard(name);
        if (!name.startsWith(TAKING) || claims.some((claim) => claim.id === id)) continue;
        claims.push(...(await readClaim(id, join(folder, name))));
      }
      return claims.sort((one, other) => (one.id < other.id ? -1 : 1));
    },

    async secure({ id }) {
      const [from, to] = [join(folder, TAKING + id), placeOf(keepFolder, 'taking', id)];
      if (!(await unlessMissing(lstat(from)))) return;
      await mkdir(dirname(to), { recursive: true });
      if (!(await unlessMissing(lstat(to)))) {
        try {
          await rename(from, to);
          await flush(to);
          return await flush(dirname(to));
        } catch (error) {
          if (codeOf(error) !== 'EXDEV') throw error;
        }
        await copyAcross(from, to, id);
      }
      await flush(dirname(to));
      await rename(from, join(folder, COPIED + id));
      await discard(COPIED + id);
    },
  };
}
