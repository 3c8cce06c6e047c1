import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { InputError } from '../common/errors.js';

export interface Dialogue {
  /** An empty answer gives `usual`. A secret is not shown as it is typed. */
  ask(question: string, options?: { usual?: string; secret?: boolean }): Promise<string>;
  close(): void;
}

/** Questions on the terminal, whose answers may also be piped in. */
export function openDialogue(): Dialogue {
  let hidden = false;
  const output = new Writable({
    write(chunk, _encoding, done) {
      if (!hidden) process.stderr.write(chunk);
      done();
    },
  });
  const reader = createInterface({ input: process.stdin, output, terminal: process.stdin.isTTY });
  const lines = reader[Symbol.asyncIterator]();
  return {
    async ask(question, { usual = '', secret = false } = {}) {
      process.stderr.write(`${question}${usual ? ` [${usual}]` : ''}: `);
      hidden = secret;
      const { value, done } = await lines.next();
      hidden = false;
      if (secret || !process.stdin.isTTY) process.stderr.write('\n');
      if (done) throw new InputError(`There was no answer to "${question}".`);
      return (secret ? value : value.trim()) || usual;
    },
    close: () => reader.close(),
  };
}
