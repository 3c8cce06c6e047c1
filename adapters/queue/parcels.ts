import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { messageOf } from '../../src/common/errors.js';
import { sha256Of } from '../../src/store/disk.js';
import type { Link } from './redis.js';

/** Small enough that neither side holds a large file in memory, or keeps Redis from others. */
const PIECE_BYTES = 256 * 1024;
/** Whoever is killed leaves parcels behind; Redis drops them after this. */
const KEPT_SECONDS = 6 * 3600;

export const parcelSchema = z.object({ id: z.uuid(), pieces: z.number().int(), sha256: z.string() });

/** A file in Redis: a list of compressed pieces, and the hash of the whole. */
export type Parcel = z.infer<typeof parcelSchema>;

const keyOf = ({ prefix }: Link, id: string): string => `${prefix}:parcel:${id}`;

export async function sendFile(link: Link, path: string, signal: AbortSignal): Promise<Parcel> {
  const id = randomUUID();
  const key = keyOf(link, id);
  const hash = createHash('sha256');
  let pieces = 0;
  async function push(compressed: AsyncIterable<Buffer>): Promise<void> {
    for await (const piece of compressed) {
      await Promise.all([link.redis.rpush(key, piece), link.redis.expire(key, KEPT_SECONDS)]);
      pieces++;
    }
  }
  try {
    const input = createReadStream(path, { highWaterMark: 4 * PIECE_BYTES }).on('data', (bytes) => hash.update(bytes));
    await pipeline(input, createGzip({ level: 1, chunkSize: PIECE_BYTES }), push, { signal });
  } catch (error) {
    await discard(link, [{ id }]);
    throw error;
  }
  return { id, pieces, sha256: hash.digest('hex') };
}

/** Writes a parcel to `path`, and leaves it there only if it is exactly what was sent. */
export async function receiveFile(link: Link, parcel: Parcel, path: string, signal: AbortSignal): Promise<void> {
  async function* pull(): AsyncIterable<Buffer> {
    for (let index = 0; index < parcel.pieces; index++) {
      const piece = await link.redis.lindexBuffer(keyOf(link, parcel.id), index);
      if (!piece) throw new Error('a piece is missing');
      yield piece;
    }
  }
  try {
    await pipeline(pull, createGunzip(), createWriteStream(path), { signal });
    if ((await sha256Of(path)) !== parcel.sha256) throw new Error('its hash differs');
  } catch (error) {
    await rm(path, { force: true });
    throw new Error(`A file did not come through Redis whole: ${messageOf(error)}`);
  }
}

/** It never rejects: what cannot be deleted now expires. */
export async function discard(link: Link, parcels: Pick<Parcel, 'id'>[]): Promise<void> {
  if (parcels.length > 0) await link.redis.unlink(parcels.map(({ id }) => keyOf(link, id))).catch(() => {});
}
