import { InputError } from '../common/errors.js';
import { pastLimit } from './limits.js';
import { formatCount } from './wording.js';
import { decodeNames } from './zip-names.js';

/** An archive that can be read anywhere, so that one on disk need not be loaded. */
export interface ZipSource {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

/** What an archive's directory says about one entry. */
export interface ZipRecord {
  /** With forward slashes, but otherwise as stored: it may be absolute or hold `..`. */
  name: string;
  size: number;
  isFolder: boolean;
  /** A symbolic link, whose content is the path that it points at. */
  isLink: boolean;
  isEncrypted: boolean;
  method: number;
  checksum: number;
  packedSize: number;
  headerAt: number;
}

const SIGNATURE = { local: 0x04034b50, record: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator64: 0x07064b50 };
const LENGTH = { local: 30, record: 46, end: 22, end64: 56, locator64: 20, longestComment: 0xffff };
const EXTRA = { zip64: 0x0001, unicodeName: 0x7075 };
/** In a 32-bit field: the true value is in the ZIP64 extra field. */
const SEE_ZIP64 = 0xffffffff;

export function damagedArchive(): InputError {
  return new InputError('The archive is cut off or damaged. Download or save it again.');
}

/** Lists an archive from its central directory, ZIP64 included. */
export function readZipDirectory(source: ZipSource, archiveEntries: number): ZipRecord[] {
  let { count, at } = findDirectory(source);
  if (count > archiveEntries) {
    const problem = `The archive has ${formatCount(count)} entries, more than the limit of ${formatCount(archiveEntries)}`;
    throw pastLimit('archiveEntries', problem, 'Split it');
  }
  const records: { record: Omit<ZipRecord, 'name' | 'isFolder'>; name: Buffer }[] = [];
  while (records.length < count) {
    const head = structureAt(source, at, LENGTH.record, SIGNATURE.record);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) => head.readUInt16LE(offset));
    const rest = bytesAt(source, at + LENGTH.record, nameLength + extraLength);
    const extras = extraFields(rest.subarray(nameLength));
    const name = extras.get(EXTRA.unicodeName)?.subarray(5) ?? rest.subarray(0, nameLength);
    // A copy, so that the entry's other fields are not kept in memory with it.
    records.push({ record: recordOf(head, extras), name: Buffer.from(name) });
    at += LENGTH.record + nameLength + extraLength + commentLength;
  }
  const names = decodeNames(records.map(({ name }) => name)).map((name) => name.replaceAll('\\', '/'));
  return records.map(({ record }, i) => ({ ...record, name: names[i], isFolder: names[i].endsWith('/') }));
}

/** Where an entry's packed bytes begin. */
export function contentOffset(source: ZipSource, { headerAt, packedSize }: ZipRecord): number {
  const head = structureAt(source, headerAt, LENGTH.local, SIGNATURE.local);
  const at = headerAt + LENGTH.local + head.readUInt16LE(26) + head.readUInt16LE(28);
  if (at + packedSize > source.size) throw damagedArchive();
  return at;
}

function findDirectory(source: ZipSource): { count: number; at: number } {
  const tailAt = Math.max(0, source.size - LENGTH.end - LENGTH.longestComment - LENGTH.locator64);
  const tail = bytesAt(source, tailAt, source.size - tailAt);
  let end = tail.length - LENGTH.end;
  while (end >= 0 && tail.readUInt32LE(end) !== SIGNATURE.end) end--;
  if (end < 0) throw damagedArchive();
  const locator = end - LENGTH.locator64;
  if (locator < 0 || tail.readUInt32LE(locator) !== SIGNATURE.locator64) {
    return { count: tail.readUInt16LE(end + 10), at: tail.readUInt32LE(end + 16) };
  }
  const end64 = structureAt(source, Number(tail.readBigUInt64LE(locator + 8)), LENGTH.end64, SIGNATURE.end64);
  return { count: Number(end64.readBigUInt64LE(32)), at: Number(end64.readBigUInt64LE(48)) };
}

function recordOf(head: Buffer, extras: Map<number, Buffer>): Omit<ZipRecord, 'name' | 'isFolder'> {
  const wide = extras.get(EXTRA.zip64);
  let wideAt = 0;
  const [size, packedSize, headerAt] = [24, 20, 42].map((offset) => {
    const value = head.readUInt32LE(offset);
    if (value !== SEE_ZIP64) return value;
    if (!wide || wideAt + 8 > wide.length) throw damagedArchive();
    wideAt += 8;
    return Number(wide.readBigUInt64LE(wideAt - 8));
  });
  const unixFileType = head.readUInt16LE(40) & 0o170000;
  return {
    size,
    isLink: unixFileType === 0o120000,
    isEncrypted: (head.readUInt16LE(8) & 1) === 1,
    method: head.readUInt16LE(10),
    checksum: head.readUInt32LE(16),
    packedSize,
    headerAt,
  };
}

function extraFields(bytes: Buffer): Map<number, Buffer> {
  const fields = new Map<number, Buffer>();
  for (let at = 0; at + 4 <= bytes.length; at += 4 + bytes.readUInt16LE(at + 2)) {
    fields.set(bytes.readUInt16LE(at), bytes.subarray(at + 4, at + 4 + bytes.readUInt16LE(at + 2)));
  }
  return fields;
}

function structureAt(source: ZipSource, at: number, length: number, signature: number): Buffer {
  const bytes = bytesAt(source, at, length);
  if (bytes.readUInt32LE(0) !== signature) throw damagedArchive();
  return bytes;
}

function bytesAt(source: ZipSource, at: number, length: number): Buffer {
  if (at + length > source.size) throw damagedArchive();
  const bytes = source.read(at, length);
  if (bytes.length < length) throw damagedArchive();
  return Buffer.from(bytes.buffer, bytes.byteOffset, length);
}
