import { readFileSync } from 'node:fs';
import { LineCounter, parseDocument } from 'yaml';
import { codeOf, InputError, messageOf } from '../common/errors.js';
import type { FarmConfig } from './schema.js';
import { mendSlips } from './slips.js';
import { validateFarm } from './validate.js';
import { expandVariables } from './variables.js';

export interface LoadOptions {
  env?: NodeJS.ProcessEnv;
  /** False lets a host's variables be unset, since nothing will be sent to it. */
  hostsNeeded?: boolean;
  /** Further checks, such as the slicer's; each problem is a line that begins with its key. */
  check?: (config: FarmConfig) => string[];
}

/** Reads a farm file. Every problem found is in one `InputError`, with the file and the key. */
export function loadFarm(path: string, options: LoadOptions = {}): FarmConfig {
  return parseFarm(readFarmText(path), path, options);
}

/** The text of a farm file, which Windows editors may have saved as UTF-16. */
export function readFarmText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new InputError(`Cannot read the farm file ${path}: ${cause}`);
  }
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}

/** The parser quotes the file after a colon, and the file may hold a key. */
function withoutQuotes({ message }: Error): string {
  return message
    .split('\n')[0]
    .replace(/:$/, '')
    .replace(/: .*(?= at line \d)/, '');
}

/** Like `loadFarm`, for YAML or JSON text; `name` is for messages. */
export function parseFarm(text: string, name: string, options: LoadOptions = {}): FarmConfig {
  const refuse = (problems: string[]): never => {
    throw new InputError([`The farm file ${name} is wrong:`, ...problems.map((line) => `  ${line}`)].join('\n'));
  };
  // No-break spaces come with text that is copied from a web page.
  const plain = text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  const lineCounter = new LineCounter();
  const document = parseDocument(plain, { merge: true, lineCounter });
  if (document.errors.length > 0) refuse([withoutQuotes(document.errors[0])]);
  const slips = mendSlips(document, plain, lineCounter);
  if (slips.length > 0) refuse(slips);
  let data: unknown;
  try {
    data = document.toJS();
  } catch (error) {
    refuse([messageOf(error)]);
  }
  // A failed save leaves an empty file, which must not take every printer out of the farm.
  if (data === null) refuse(['it is empty; a farm with no printers is written "printers: []"']);
  const expanded = expandVariables(data, options.env ?? process.env, options.hostsNeeded ?? true);
  if (expanded.problems.length > 0) refuse(expanded.problems);
  const result = validateFarm(expanded.data);
  if ('problems' in result) return refuse(result.problems);
  const problems = options.check?.(result.config) ?? [];
  return problems.length > 0 ? refuse(problems) : result.config;
}
