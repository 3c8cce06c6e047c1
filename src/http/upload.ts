import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { Busboy } from '@fastify/busboy';
import { codeOf, messageOf } from '../common/errors.js';
import type { FarmConfig } from '../config/schema.js';
import { HttpError } from './errors.js';

/** Far more than any route has names for. */
const MOST_FIELDS = 100;

export interface Upload {
  fields: Record<string, string>;
  /** Paths below the folder, with `/` between their parts. */
  files: string[];
}

/** A sent name as a path that stays inside its folder. Browsers and curl write a quotation mark as %22. */
function safePath(name: string): string {
  const parts = name
    .replaceAll('%22', '"')
    .split(/[/\\]/)
    .filter((part) => part !== '' && part !== '.');
  if (parts.length === 0 || parts.some((part) => part === '..' || /\p{Cc}/u.test(part))) {
    throw new HttpError(400, `${JSON.stringify(name)} cannot be a file's name.`);
  }
  return parts.join('/');
}

function malformed(error: unknown): HttpError {
  return new HttpError(400, `The upload is cut off or malformed: ${messageOf(error)}`);
}

function parserFor(type: string, { fileMegabytes, archiveEntries }: FarmConfig['limits']): ReturnType<typeof Busboy> {
  const limits = { fileSize: fileMegabytes * 2 ** 20, files: archiveEntries, fields: MOST_FIELDS };
  try {
    return Busboy({ headers: { 'content-type': type }, preservePath: true, limits });
  } catch (error) {
    throw malformed(error);
  }
}

/** Streams a multipart form's files into a folder, within the farm's limits. */
export async function receiveUpload(request: Request, folder: string, limits: FarmConfig['limits']): Promise<Upload> {
  const type = request.headers.get('content-type') ?? '';
  if (!request.body || !/^multipart\/form-data/i.test(type)) {
    throw new HttpError(400, 'Send the files as multipart/form-data.');
  }
  const upload: Upload = { fields: {}, files: [] };
  const parser = parserFor(type, limits);
  const source = Readable.fromWeb(request.body as ReadableStream);
  const stop = new AbortController();
  const writes: Promise<void>[] = [];
  const tooLarge = (what: string): void => stop.abort(new HttpError(413, what));
  let bytes = 0;
  source.on('data', (chunk: Uint8Array) => {
    bytes += chunk.length;
    const most = Math.max(limits.unpackedMegabytes, limits.fileMegabytes);
    if (bytes > most * 2 ** 20) tooLarge(`The files are more than ${most} MB together (limits.unpackedMegabytes).`);
  });
  parser.on('filesLimit', () =>
    tooLarge(`There are more than ${limits.archiveEntries} files (limits.archiveEntries).`),
  );
  parser.on('fieldsLimit', () => tooLarge(`The form has more than ${MOST_FIELDS} fields.`));
  parser.on('field', (name, value) => {
    if (value === '') return;
    // To let the last one win would quietly drop a tag or a printer.
    if (Object.hasOwn(upload.fields, name)) {
      stop.abort(new HttpError(400, `The field ${name} is sent twice. Give a list in one field, separated by commas.`));
    }
    upload.fields[name] = value;
  });
  parser.on('file', (_field, content, name) => {
    content.on('limit', () => tooLarge(`${name} is more than ${limits.fileMegabytes} MB (limits.fileMegabytes).`));
    content.on('error', (error) => stop.abort(malformed(error)));
    const write = async (): Promise<void> => {
      const file = safePath(name ?? '');
      upload.files.push(file);
      await mkdir(dirname(join(folder, file)), { recursive: true });
      // Its own fault must be the first reason given, before the pipeline passes it on to the content.
      const target = createWriteStream(join(folder, file), { flags: 'wx' });
      target.on('error', (error) => stop.abort(nameFault(error, name)));
      await pipeline(content, target, { signal: stop.signal });
    };
    writes.push(write().catch((error) => stop.abort(nameFault(error, name))));
  });
  await pipeline(source, parser, { signal: stop.signal }).catch((error) => stop.abort(malformed(error)));
  await Promise.all(writes);
  stop.signal.throwIfAborted();
  if (upload.files.length === 0) throw new HttpError(400, 'The form holds no file.');
  return upload;
}

function nameFault(error: unknown, name: string): unknown {
  const code = codeOf(error) ?? '';
  if (code === 'ENAMETOOLONG') return new HttpError(400, `The name ${name} is too long.`);
  return ['EEXIST', 'ENOTDIR', 'EISDIR'].includes(code) ? new HttpError(400, `${name} is sent twice.`) : error;
}
