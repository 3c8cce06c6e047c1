import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** An accent or two at a time among Latin letters. */
const WESTERN = /^(?!.*[^ -~]{4})(?=.*[a-z][^ -~]|.*[^ -~]+[a-z])[ -~À-ÖØ-öø-ÿ°º²³µ]*$/i;
/** Whole words of Cyrillic, in capitals or with at most the first letter so. */
const CYRILLIC = /^(?:[ -~]|(?<!\p{L})(?:[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+)(?![\p{L}\\[\]^`{|}@]))*$/u;
/** Kana and kanji, but not the half-width kana that other encodings' bytes turn into. */
const JAPANESE = /^[ -~\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]*$/;
/** Each of these alone also reads as an accent and a letter. */
const KANA = /[\u3041-\u30fc]{2}/;
const KOREAN = /^[ -~가-힣]*$/;
/** Most Chinese names of fewer letters read as Korean too. */
const FEWEST_KOREAN_LETTERS = 4;

/** Enough to tell by; they also bound the work. */
const SAMPLES = 100;
const LONGEST_SAMPLE = 1024;
/** The common letters of Korean and of simplified Chinese are two bytes, both from this one up. */
const FIRST_COMMON_BYTE = 0xa1;

/** The code page in which all the names read as words. Windows packs in its country's and does not say which. */
function codePageOf(names: Buffer[]): string {
  const samples = names.slice(0, SAMPLES).filter((name) => name.length <= LONGEST_SAMPLE);
  const readAs = (page: string, pattern: RegExp): boolean =>
    samples.every((name) => pattern.test(iconv.decode(name, page)));
  const high = Buffer.concat(samples).filter((byte) => byte >= 0x80);
  const isJapanese = readAs('shift_jis', JAPANESE);
  if (isJapanese && samples.some((name) => KANA.test(iconv.decode(name, 'shift_jis')))) return 'shift_jis';
  if (readAs('cp850', WESTERN)) return 'cp850';
  if (readAs('cp866', CYRILLIC)) return 'cp866';
  const isCommon = high.every((byte) => byte >= FIRST_COMMON_BYTE);
  if (!isCommon && isJapanese) return 'shift_jis';
  if (isCommon && high.length >= 2 * FEWEST_KOREAN_LETTERS && readAs('euc-kr', KOREAN)) return 'euc-kr';
  const isPaired = samples.every((name) => !/[\x80-\xff]/.test(name.toString('latin1').replace(/[\xa1-\xfe]{2}/g, '')));
  return isPaired ? 'gbk' : 'cp437';
}

/** The names of an archive's entries. UTF-8 is tried whatever an entry's flag says, because macOS does not set it. */
export function decodeNames(names: Buffer[]): string[] {
  const others = names.filter((name) => !isUtf8(name));
  const page = others.length > 0 ? codePageOf(others) : 'utf8';
  return names.map((name) => (isUtf8(name) ? name.toString() : iconv.decode(name, page)));
}
