import { pipeline, Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import { codeOf, InputError } from '../common/errors.js';
import { MEGABYTE, pastLimit } from './limits.js';
import type { ModelLimits } from './model.js';
import { contentOffset, damagedArchive, readZipDirectory, type ZipRecord, type ZipSource } from './zip-directory.js';

export type { ZipSource };

export interface ZipEntry extends Pick<ZipRecord, 'name' | 'size' | 'isFolder' | 'isLink'> {
  /** The content, piece by piece and never more than `size`. It throws at the end if the checksum is wrong. */
  chunks(): AsyncGenerator<Uint8Array>;
}

const METHOD = { stored: 0, deflated: 8 };
const CHUNK_BYTES = 256 * 1024;

/** Whether the bytes begin as a ZIP archive does. */
export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5) && bytes[3] === bytes[2] + 1;
}

/**
 * Lists an archive without unpacking it, and refuses one that is past the limits. The sizes that it declares can be
 * trusted, because an entry that outgrows its own is stopped there.
 */
export function openZip(
  archive: Uint8Array | ZipSource,
  limits: Pick<ModelLimits, 'archiveEntries' | 'unpackedMegabytes'>,
): ZipEntry[] {
  const source: ZipSource =
    archive instanceof Uint8Array
      ? { size: archive.length, read: (offset, length) => archive.subarray(offset, offset + length) }
      : archive;
  const records = readZipDirectory(source, limits.archiveEntries);
  const megabytes = records.reduce((sum, record) => sum + record.size, 0) / MEGABYTE;
  if (megabytes > limits.unpackedMegabytes) {
    const problem = `The archive unpacks to ${Math.ceil(megabytes)} MB, more than the limit of ${limits.unpackedMegabytes} MB`;
    throw pastLimit('unpackedMegabytes', problem, 'Split it');
  }
  // Entries that share their bytes would multiply the work without showing in the file's size.
  if (records.reduce((sum, record) => sum + record.packedSize, 0) > source.size) throw damagedArchive();
  return records.map((record) => {
    const { name, size, isFolder, isLink } = record;
    return { name, size, isFolder, isLink, chunks: () => unpack(source, record) };
  });
}

async function* unpack(source: ZipSource, record: ZipRecord): AsyncGenerator<Uint8Array> {
  if (record.isEncrypted) throw new InputError('The archive has a password. Unpack it and send the files themselves.');
  if (record.method !== METHOD.stored && record.method !== METHOD.deflated) {
    throw new InputError(
      'The archive is compressed in an unusual way. Unpack it, or save it again as an ordinary ZIP.',
    );
  }
  const packed = slices(source, contentOffset(source, record), record.packedSize);
  let size = 0;
  let checksum = 0;
  try {
    for await (const chunk of record.method === METHOD.stored || record.packedSize === 0 ? packed : inflate(packed)) {
      size += chunk.length;
      if (size > record.size) throw damagedArchive();
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damagedArchive() : error;
  }
  if (size !== record.size || checksum !== record.checksum) throw damagedArchive();
}

function* slices(source: ZipSource, offset: number, length: number): Generator<Uint8Array> {
  for (let at = 0; at < length; at += CHUNK_BYTES) yield source.read(offset + at, Math.min(CHUNK_BYTES, length - at));
}

function inflate(packed: Iterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // A failure destroys the last stream, whose reader then throws it; the callback has nothing to add.
  return pipeline(Readable.from(packed), createInflateRaw({ chunkSize: CHUNK_BYTES }), () => {});
}
