import { excerpt } from './wording.js';

const BYTE = {
  lineFeed: 10,
  carriageReturn: 13,
  space: 32,
  plus: 43,
  comma: 44,
  minus: 45,
  point: 46,
  zero: 48,
  e: 101,
};
/** Set in the code of a small letter and clear in that of its capital. */
const SMALL_LETTER_BIT = 32;
/** A longer word is no number; the cap keeps a file without spaces from becoming one huge string. */
const LONGEST_WORD = 400;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The bytes of a text as UTF-8 without a byte-order mark; Windows tools also write UTF-16. */
export function plainText(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8') return bytes;
  const decoder = new TextDecoder(encoding);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += 2 ** 20) {
    pieces.push(Buffer.from(decoder.decode(bytes.subarray(at, at + 2 ** 20), { stream: true })));
  }
  return Buffer.concat(pieces);
}

/** The encoding that a text's byte-order mark names. */
export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
}

/** Walks through a text word by word without making strings, which is several times faster and has no size limit. */
export class Scanner {
  /** The current word runs from `start` up to `end`. */
  start = 0;
  end = 0;
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** Moves to the next word; false at the end of the text. */
  nextWord(): boolean {
    let at = this.end;
    while (at < this.bytes.length && this.bytes[at] <= BYTE.space) at++;
    return this.takeWord(at);
  }

  /** Moves to the next word of this line; false at the line's end. */
  nextOnLine(): boolean {
    let at = this.end;
    while (at < this.bytes.length && this.bytes[at] <= BYTE.space && !isLineEnd(this.bytes[at])) at++;
    return this.takeWord(at);
  }

  skipLine(): void {
    while (this.end < this.bytes.length && !isLineEnd(this.bytes[this.end])) this.end++;
  }

  /** Whether the word is this one, given in small letters, in any case. */
  is(word: string): boolean {
    if (this.end - this.start !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      if ((this.bytes[this.start + i] | SMALL_LETTER_BIT) !== word.charCodeAt(i)) return false;
    }
    return true;
  }

  /** The word, up to `end`, as a number; NaN if it is none. A decimal comma counts as a point. */
  number(end = this.end): number {
    const { bytes } = this;
    if (end - this.start > LONGEST_WORD) return Number.NaN;
    let at = this.start;
    const sign = bytes[at] === BYTE.minus ? -1 : 1;
    if (bytes[at] === BYTE.minus || bytes[at] === BYTE.plus) at++;
    let value = 0;
    let digits = 0;
    let whole = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - BYTE.zero;
      if (digit >= 0 && digit <= 9) {
        value = 10 * value + digit;
        digits++;
      } else if (whole < 0 && (bytes[at] === BYTE.point || bytes[at] === BYTE.comma)) whole = digits;
      else break;
    }
    const power = (whole < 0 ? 0 : whole - digits) + (at < end ? exponentAt(bytes, at, end) : 0);
    if (digits === 0 || Number.isNaN(power)) return Number.NaN;
    const scale = POWERS_OF_TEN[Math.abs(power)] ?? 10 ** Math.abs(power);
    return sign * (power < 0 ? value / scale : value * scale);
  }

  /** The word, fit for a message. */
  text(): string {
    return excerpt(
      new TextDecoder().decode(this.bytes.subarray(this.start, Math.min(this.end, this.start + LONGEST_WORD))),
    );
  }

  /** The number of the word's line. It counts from the top, so keep it for messages. */
  line(): number {
    let line = 1;
    for (let at = 0; at < this.start; at++) {
      const isPair = this.bytes[at] === BYTE.carriageReturn && this.bytes[at + 1] === BYTE.lineFeed;
      if (isLineEnd(this.bytes[at]) && !isPair) line++;
    }
    return line;
  }

  private takeWord(start: number): boolean {
    let end = start;
    while (end < this.bytes.length && this.bytes[end] > BYTE.space) end++;
    this.start = start;
    this.end = end;
    return end > start;
  }
}

export function isLineEnd(byte: number): boolean {
  return byte === BYTE.lineFeed || byte === BYTE.carriageReturn;
}

function exponentAt(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | SMALL_LETTER_BIT) !== BYTE.e) return Number.NaN;
  const isSigned = bytes[start + 1] === BYTE.minus || bytes[start + 1] === BYTE.plus;
  let at = start + (isSigned ? 2 : 1);
  let value = at < end ? 0 : Number.NaN;
  for (; at < end; at++) {
    const digit = bytes[at] - BYTE.zero;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN;
  }
  return bytes[start + 1] === BYTE.minus ? -value : value;
}
