import { isUtf8 } from 'node:buffer';
import { stripVTControlCharacters } from 'node:util';
import iconv from 'iconv-lite';
import { InputError } from '../../common/errors.js';
import { foldName } from '../file-kinds.js';

/** Longest first, because the mark of UTF-32LE begins with that of UTF-16LE. */
const MARKS: [hex: string, encoding: string][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
/** What Excel's plain, MS-DOS and Macintosh CSV use around the world. The first is taken if nothing tells. */
const CODE_PAGES = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map((page) => `windows-${page}`),
  ...['shift_jis', 'gbk', 'big5', 'euc-kr', 'cp850', 'cp866', 'macintosh'],
];

/** The text of a sheet. An unmarked code page is told by which one spells the names of the files beside it. */
export function decodeSheet(bytes: Buffer, names: string[]): { text: string; assumed?: string } {
  const start = bytes.toString('hex', 0, 4);
  if (/^(504b0304|d0cf11e0)/.test(start)) throw new InputError('it is a workbook. Save it as CSV');
  const encoding = MARKS.find(([hex]) => start.startsWith(hex))?.[1] ?? unmarkedEncoding(bytes);
  if (encoding) return { text: tidy(iconv.decode(bytes, encoding)) };
  const accented = names.map(foldName).filter((name) => /[^ -~]/.test(name));
  const readings = [...(isMostlyUtf8(bytes) ? ['utf-8'] : []), ...CODE_PAGES].map((page) => {
    const text = tidy(iconv.decode(bytes, page));
    const folded = foldName(text);
    return { page, text, matches: accented.filter((name) => folded.includes(name)).length };
  });
  const { page, text, matches } = readings.reduce((best, reading) => (reading.matches > best.matches ? reading : best));
  return matches > 0 ? { text } : { text, assumed: page };
}

function unmarkedEncoding(bytes: Buffer): string | undefined {
  // Headings are Latin letters, which UTF-16 pads with a zero on one side.
  const zeros = [0, 0];
  for (const [at, byte] of bytes.entries()) if (byte === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) > bytes.length / 8) return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** UTF-8 with a stray byte: the cell with that byte becomes a question, and the others keep their accents. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString('utf8').replace(/[\p{ASCII}]/gu, '');
  return beyondAscii.replaceAll('\ufffd', '').length >= beyondAscii.length / 2;
}

/** One kind of line end and of space, without invisible marks, a terminal's colours or a pasted code fence. */
function tidy(text: string): string {
  return stripVTControlCharacters(text)
    .normalize('NFC')
    .replace(/\r*\n|\r/g, '\n')
    .replace(/[\ufeff\u200b\u200e\u200f]/g, '')
    .replace(/(?![\t\n])\p{Cc}|^```\w*$/gmu, '')
    .replace(/[\u00a0\u202f]/g, ' ');
}
