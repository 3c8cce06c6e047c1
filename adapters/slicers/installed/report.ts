import { open } from 'node:fs/promises';
import { InputError } from '../../../src/common/errors.js';
import { noComments, noteComment } from '../../../src/gcode/ready/comments.js';
import { statedSeconds } from '../../../src/gcode/ready/statement.js';
import { suggestion } from '../suggest.js';
import type { Values } from './values.js';

/** Figures and settings stand in comments within this many bytes of the file's start or end. */
const WINDOW = 256 * 1024;

/** What a slicer says of its own G-code. */
export interface Report {
  seconds: number;
  /** Of filament. */
  millimetres: number;
  /** The `; name = value` comments by their names in lower case, among them every setting that it used. */
  notes: Values;
}

/** Reads both ends of a G-code file. A figure that is missing is NaN. */
export async function readReport(path: string): Promise<Report> {
  const file = await open(path);
  let text = '';
  try {
    const { size } = await file.stat();
    for (const position of [0, Math.max(0, size - WINDOW)]) {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(WINDOW), 0, WINDOW, position);
      text += `${buffer.toString('utf8', 0, bytesRead)}\n`;
    }
  } finally {
    await file.close();
  }
  const comments = noComments();
  for (const [, comment] of text.matchAll(/^;(.*)$/gm)) noteComment(comments, comment);
  return {
    seconds: statedSeconds(comments) ?? Number.NaN,
    millimetres: Number.parseFloat(comments.values.get('filament used [mm]') ?? ''),
    notes: comments.values,
  };
}

/** The slicer passes over a name or a choice that it does not know, but its report lists what it did use. */
export function checkTaken(chosen: ReadonlyMap<string, unknown>, profile: Values, notes: Values, slicer: string): void {
  for (const [name, value] of chosen) {
    const used = notes.get(name.toLowerCase());
    if (used === undefined && !profile.has(name)) {
      throw new InputError(`There is no ${slicer} setting "${name}".${suggestion(name, notes.keys())}`);
    }
    const isChoice = typeof value === 'string' && /^[a-z_]+$/.test(value);
    if (isChoice && used !== undefined && !used.includes(value)) {
      throw new InputError(`${slicer} does not know "${value}" for ${name}, and used "${used}" instead.`);
    }
  }
}
