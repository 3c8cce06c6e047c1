import { open } from 'node:fs/promises';
import { posix } from 'node:path';
import { kindOf } from './file-kinds.js';

/** A ZIP's end record lies within its last 65,557 bytes; the marks of other formats lie nearer the end. */
const TAIL_BYTES = 66_000;
const STL = { header: 84, countAt: 80, triangle: 50 };
/** An exporter may write a few empty triangles; a whole disk sector of zeros is space that was never filled. */
const SECTOR_BYTES = 512;
const ZIP_END = Buffer.from('PK\x05\x06', 'latin1');
/** Heaters or motors off, an end macro, or the settings and sums that slicers append. */
const GCODE_END =
  /^(M10[49] .*S0\b|M140 S0\b|M84|M18\b|TURN_OFF_HEATERS|\w*(PRINT_END|END_PRINT)|; \w+ = |;End|;SETTING_3|;Material#1 Cost)/im;

/** The two ends of a file, which show whether it is whole. */
export interface FileEnds {
  size: number;
  head: Buffer;
  tail: Buffer;
}

/** Reads the ends of an ordinary file. */
export async function readEnds(path: Buffer | string): Promise<FileEnds> {
  const handle = await open(path);
  try {
    const { size } = await handle.stat();
    const readAt = async (position: number, length: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
    };
    const tailBytes = Math.min(size, TAIL_BYTES);
    return { size, head: await readAt(0, SECTOR_BYTES), tail: await readAt(size - tailBytes, tailBytes) };
  } finally {
    await handle.close();
  }
}

/** Whether a file was given its full length first and not filled to the end. */
export function endsUnwritten(name: string, { size, head, tail }: FileEnds): boolean {
  if (/\.(3mf|zip)$/i.test(name)) return false;
  // Padding after the last triangle or after `endsolid` is harmless.
  if (/\.stl$/i.test(name) && head.length >= STL.header) {
    const triangles = head.readUInt32LE(STL.countAt);
    const padding = size - STL.header - triangles * STL.triangle;
    if (triangles > 0 && padding > 0) return isBlank(tail.subarray(0, Math.max(0, tail.length - padding)));
    if (closesSolid(tail)) return false;
  }
  return isBlank(tail);
}

/** Whether an ASCII STL has closed its solid since its last facet. */
function closesSolid(tail: Buffer): boolean {
  const text = tail.toString('latin1').toLowerCase();
  return text.lastIndexOf('endsolid') > text.lastIndexOf('vertex ');
}

function isBlank(bytes: Buffer): boolean {
  return bytes.length >= SECTOR_BYTES && bytes.subarray(-SECTOR_BYTES).every((byte) => byte === 0);
}

/** Whether a file looks like the first part of a longer one. This only earns it time; its reader is the judge. */
export function looksUnfinished(name: string, ends: FileEnds): boolean {
  const { size, tail } = ends;
  if (size === 0 || endsUnwritten(name, ends)) return true;
  const text = tail.toString('latin1');
  const extension = posix.extname(name).toLowerCase();
  if (extension === '.stl') return isUnfinishedStl(ends);
  if (extension === '.zip' || extension === '.3mf') return isUnfinishedZip(ends);
  // Copies stall between blocks, so a file that has no closing mark and stops at a block's end is suspect.
  const stopsAtBlock = size % SECTOR_BYTES === 0;
  if (extension === '.obj') return stopsAtBlock || isUnfinishedObj(text);
  if (extension === '.step' || extension === '.stp') return /^(#\d+ ?=|ISO-)/m.test(text) && !text.includes('END-ISO');
  if (kindOf(name) === 'gcode' && extension !== '.bgcode') return !GCODE_END.test(text.slice(-8 * SECTOR_BYTES));
  return stopsAtBlock;
}

/** Faces follow their vertices, so a whole OBJ has a complete face after its last vertex. */
function isUnfinishedObj(text: string): boolean {
  const last = text.split(/[\r\n]+/).findLast((line) => /^(v[nt]?|f)(\s|$)/.test(line));
  return last !== undefined && !/^f(\s+-?\d[\d/-]*){3}/.test(last);
}

function isUnfinishedZip({ head, tail }: FileEnds): boolean {
  const end = tail.lastIndexOf(ZIP_END);
  return head.toString('latin1', 0, 2) === 'PK' && (end < 0 || end + 22 > tail.length);
}

function isUnfinishedStl({ size, head, tail }: FileEnds): boolean {
  const isText = head.every((byte) => byte >= 0x09);
  if (isText) {
    // A binary file that is cut within its header is text too.
    if (!/^(\xef\xbb\xbf)?\s*solid/i.test(head.toString('latin1'))) return size === STL.countAt;
    return !closesSolid(tail);
  }
  if (size < STL.header) return true;
  const triangles = head.readUInt32LE(STL.countAt);
  // Some exporters write the count last.
  return triangles === 0 ? size > STL.header : size < STL.header + triangles * STL.triangle;
}
