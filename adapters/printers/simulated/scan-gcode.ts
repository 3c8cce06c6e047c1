import { createHash } from 'node:crypto';

/** All that a simulated printer keeps of a file. */
export interface Gcode {
  size: number;
  sha1: string;
  sha256: string;
  /** The slicer's print time. */
  seconds: number;
  nozzle: number;
  bed: number;
  /** Labels in the order that `M486` numbers them; an object without one is named by its number. */
  objects: string[];
}

/** For a file that does not say how long it takes. */
const DEFAULT_SECONDS = 600;
/** Longer lines are none of those that we look for. */
const MAX_LINE = 1000;
const TELLING_LINE = /^(?:;TIME:|; estimated printing time|M1(?:04|09|40|90) |M486 |EXCLUDE_OBJECT_DEFINE ).*/gm;
const UNIT_SECONDS: Record<string, number> = { d: 86_400, h: 3600, m: 60, s: 1 };

/** Reads G-code as it streams past, keeping none of it. */
export async function scanGcode(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<Gcode> {
  const hashes = [createHash('sha1'), createHash('sha256')];
  const found = { size: 0, seconds: 0, nozzle: 0, bed: 0, objects: [] as string[] };
  let numbered = -1;
  let rest = '';

  function read(line: string): void {
    const value = Number(/ S(-?[\d.]+)/.exec(line)?.[1] ?? Number.NaN);
    // Copied, because a slice of a string keeps the whole chunk alive.
    const label = Buffer.from(/(?:NAME=| A"?)([^\s"]+)/.exec(line)?.[1] ?? '').toString();
    if (line.startsWith(';TIME:')) found.seconds ||= Number(line.slice(';TIME:'.length));
    else if (line.startsWith(';')) found.seconds ||= durationIn(line);
    else if (/^M10/.test(line)) found.nozzle ||= value;
    else if (/^M1/.test(line)) found.bed ||= value;
    else if (line.startsWith('EXCLUDE')) found.objects.push(label.toUpperCase());
    else {
      if (Number.isInteger(value)) numbered = value;
      if (numbered >= 0) found.objects[numbered] = label || (found.objects[numbered] ?? String(numbered));
    }
  }

  for await (const chunk of chunks) {
    for (const hash of hashes) hash.update(chunk);
    found.size += chunk.length;
    const text = rest + chunk.toString('latin1');
    const end = text.lastIndexOf('\n') + 1;
    for (const [line] of text.slice(0, end).matchAll(TELLING_LINE)) read(line);
    rest = text.slice(end, end + MAX_LINE);
  }
  for (const [line] of rest.matchAll(TELLING_LINE)) read(line);
  const [sha1, sha256] = hashes.map((hash) => hash.digest('hex'));
  const { size, seconds, nozzle, bed, objects } = found;
  return { size, sha1, sha256, seconds: seconds || DEFAULT_SECONDS, nozzle: nozzle || 0, bed: bed || 0, objects };
}

/** PrusaSlicer's form: `= 1d 2h 3m 4s`. */
function durationIn(line: string): number {
  return [...line.matchAll(/(\d+)([dhms])\b/g)].reduce((sum, [, count, unit]) => sum + +count * UNIT_SECONDS[unit], 0);
}

/** A file that somebody else brought to the printer. */
export function strangersGcode(seconds = DEFAULT_SECONDS): Gcode {
  return { size: 100_000, sha1: '0'.repeat(40), sha256: '0'.repeat(64), seconds, nozzle: 215, bed: 60, objects: [] };
}
