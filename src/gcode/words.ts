/** The numbers of one command by letter: index 0 is A, 25 is Z. NaN means absent; a bare letter counts as 0. */
export type Words = Float64Array;

/** The index of a letter in `Words`. */
export function letter(name: string): number {
  return name.charCodeAt(0) - 65;
}

const [ZERO, NINE, POINT, MINUS, PLUS, CHECKSUM] = [...'09.-+*'].map((character) => character.charCodeAt(0));

/**
 * Reads `G1 X1.5 Y-2`, `g1x1.5y-2` and the like into `words`. Written by hand and without allocation,
 * because it runs for every line of files with tens of millions. G-code has no exponents: `X1E3` is two words.
 */
export function readWords(command: string, words: Words): void {
  words.fill(Number.NaN);
  for (let at = 0; at < command.length; ) {
    const character = command.charCodeAt(at++);
    if (character === CHECKSUM) return;
    const index = (character | 32) - 97;
    if (index < 0 || index > 25) continue;
    const first = command.charCodeAt(at);
    if (first === MINUS || first === PLUS) at++;
    let digits = 0;
    let scale = 0;
    for (; at < command.length; at++) {
      const next = command.charCodeAt(at);
      if (next === POINT && scale === 0) scale = 1;
      else if (next < ZERO || next > NINE) break;
      else {
        digits = digits * 10 + (next - ZERO);
        scale *= 10;
      }
    }
    if (Number.isNaN(words[index])) words[index] = (first === MINUS ? -digits : digits) / (scale || 1);
  }
}
