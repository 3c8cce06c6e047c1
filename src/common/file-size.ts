import { stat } from 'node:fs/promises';
import { InputError } from './errors.js';

/** Refuses a file past `limits.fileMegabytes` before anything reads it. */
export async function checkFileSize(path: string, maxMegabytes: number): Promise<void> {
  const megabytes = (await stat(path)).size / 2 ** 20;
  if (megabytes <= maxMegabytes) return;
  const limit = `limits.fileMegabytes allows ${maxMegabytes}`;
  throw new InputError(`it is ${Math.ceil(megabytes)} MB, and ${limit}; make it smaller or raise the limit`);
}
