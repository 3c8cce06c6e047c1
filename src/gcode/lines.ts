import { InputError } from '../common/errors.js';

/** Far beyond any real line, a slicer's settings block included; it bounds memory on a file that is not text. */
const LONGEST_LINE = 4_000_000;

/** Splits a stream of bytes into lines without their ends, a batch for each chunk. Any line end will do. */
export async function* lineBatches(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of chunks) {
    const text = rest + decoder.decode(chunk, { stream: true });
    // A final CR may be the first half of a CRLF.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.includes('\r') ? text.slice(0, text.length - held.length).split(/\r\n?|\n/) : text.split('\n');
    rest = lines.pop() + held;
    if (rest.length > LONGEST_LINE) throw new InputError('This is not G-code: it has a line of several megabytes.');
    yield lines;
  }
  rest += decoder.decode();
  if (rest) yield [rest.replace(/\r$/, '')];
}

/** A line without its comment and outer spaces. */
export function commandOf(line: string): string {
  const comment = line.indexOf(';');
  return (comment < 0 ? line : line.slice(0, comment)).trim();
}
