import { open } from 'node:fs/promises';
import type { Values } from './values.js';

/** Figures and settings stand in comments within this many bytes of the file's start or end. */
const WINDOW = 256 * 1024;
const UNITS: Record<string, number> = { d: 86_400, h: 3600, m: 60, s: 1 };

/** What a slicer says of its own G-code. */
export interface Report {
  seconds: number;
  /** Of filament. */
  millimetres: number;
  /** The `; name = value` comments, among them every setting that it used. */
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
  const notes = new Map([...text.matchAll(/^; ([^=\n]+?) = ?(.*)$/gm)].map(([, name, value]) => [name, value]));
  const time = notes.get('estimated printing time (normal mode)') ?? /total estimated time: (.*)/.exec(text)?.[1] ?? '';
  const parts = [...time.matchAll(/(\d+)([dhms])/g)].map(([, count, unit]) => Number(count) * UNITS[unit]);
  return {
    seconds: parts.length > 0 ? parts.reduce((sum, part) => sum + part) : Number.NaN,
    millimetres: Number.parseFloat(notes.get('filament used [mm]') ?? ''),
    notes,
  };
}
