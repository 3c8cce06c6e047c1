import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { openZip, type ZipEntry } from '../../src/mesh/zip.js';
import { bytesOf, LIMITS, refusalOf } from './shapes.js';

const CONTENT = 'layer '.repeat(200_000);
const archive = (level: 0 | 6 = 6) => Buffer.from(zipSync({ 'kit/月.txt': bytesOf(CONTENT) }, { level }));
const [STORED, DEFLATED] = [archive(0), archive(6)];

async function contentOf(entry: ZipEntry, chunks: Uint8Array[] = []) {
  for await (const chunk of entry.chunks()) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

/** The archive with its directory record changed. */
function withRecord(change: (record: Buffer) => unknown) {
  const bytes = Buffer.from(DEFLATED);
  change(bytes.subarray(bytes.lastIndexOf('PK\x01\x02')));
  return bytes;
}

/** The same archive as a ZIP64 writer leaves it. */
function asZip64(bytes: Buffer) {
  const [recordAt, endAt] = ['PK\x01\x02', 'PK\x05\x06'].map((mark) => bytes.lastIndexOf(mark));
  const [record, end] = [Buffer.from(bytes.subarray(recordAt, endAt)), Buffer.from(bytes.subarray(endAt))];
  const extra = Buffer.alloc(28);
  extra.writeUInt32LE(0x0018_0001);
  for (const [i, offset] of [24, 20, 42].entries()) {
    extra.writeUInt32LE(record.readUInt32LE(offset), 4 + 8 * i);
    record.writeUInt32LE(0xffffffff, offset);
  }
  record.writeUInt16LE(extra.length, 30);
  const end64 = Buffer.alloc(76);
  end64.write('PK\x06\x06');
  end64.writeUInt32LE(1, 32);
  end64.writeUInt32LE(recordAt, 48);
  end64.write('PK\x06\x07', 56);
  end64.writeUInt32LE(endAt + extra.length, 64);
  return Buffer.concat([bytes.subarray(0, recordAt), record, extra, end64, end.fill(0xff, 8, 20)]);
}

describe('ZIP', () => {
  it.each([
    ['stored', STORED],
    ['deflated', DEFLATED],
    ['ZIP64', asZip64(DEFLATED)],
    [
      'read in pieces',
      { size: DEFLATED.length, read: (at: number, length: number) => DEFLATED.subarray(at, at + length) },
    ],
  ])('%s', async (_, source) => {
    const [entry] = openZip(source, LIMITS);
    expect(entry).toMatchObject({ name: 'kit/月.txt', size: CONTENT.length, isFolder: false, isLink: false });
    expect((await contentOf(entry)) === CONTENT).toBe(true);
  });

  it('tells a link, and reads a name in the old code page', () => {
    expect(
      openZip(
        withRecord((record) => record.writeUInt16LE(0o120777, 40)),
        LIMITS,
      )[0].isLink,
    ).toBe(true);
    expect(
      openZip(
        withRecord((record) => record.write('\\B\x81c', 49, 'latin1')),
        LIMITS,
      )[0].name,
    ).toBe('kit/Büc.txt');
  });

  it('gives no more than an entry declares', async () => {
    const [entry] = openZip(
      withRecord((record) => record.writeUInt32LE(300_000, 24)),
      LIMITS,
    );
    const chunks: Uint8Array[] = [];
    expect(await refusalOf(() => contentOf(entry, chunks))).toMatch(/damaged/);
    expect(Buffer.concat(chunks).length).toBeLessThanOrEqual(300_000);
  });

  it.each<[RegExp, (record: Buffer) => unknown]>([
    [/password/, (record) => record.writeUInt16LE(1, 8)],
    [/unusual way/, (record) => record.writeUInt16LE(14, 10)],
    [/damaged/, (record) => record.writeUInt32LE(1, 16)],
    [/damaged/, (record) => record.writeUInt32LE(100, 20)],
    [/limits.unpackedMegabytes/, (record) => record.writeUInt32LE(0xf000_0000, 24)],
  ])('refuses: %s', async (cause, change) => {
    expect(await refusalOf(() => contentOf(openZip(withRecord(change), LIMITS)[0]))).toMatch(cause);
  });
});
