import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { Client } from './client.js';

/** A host reads a file through before it answers, which on a Raspberry Pi takes far longer than any other call. */
const UPLOAD_PATIENCE = 6;

export interface LocalFile {
  path: string;
  size: number;
  /** In hexadecimal. */
  digest: string;
}

/** Measures a file without holding it in memory. */
export async function describeFile(path: string, algorithm: 'sha1' | 'sha256'): Promise<LocalFile> {
  const hash = createHash(algorithm);
  let size = 0;
  for await (const chunk of createReadStream(path)) {
    hash.update(chunk);
    size += chunk.length;
  }
  if (size === 0) throw new Error(`${path} is empty, so there is nothing to print`);
  return { path, size, digest: hash.digest('hex') };
}

/** Streams a file as a form. It may take any time, but not stand still. */
export async function postFile<T>(
  client: Client,
  { path, name, file, fields }: { path: string; name: string; file: LocalFile; fields: Record<string, string> },
): Promise<T> {
  const boundary = `plateherd-${randomUUID()}`;
  const part = (field: string): string => `--${boundary}\r\nContent-Disposition: form-data; name="${field}"`;
  const head = Buffer.from(
    Object.entries(fields)
      .map(([field, value]) => `${part(field)}\r\n\r\n${value}\r\n`)
      .concat(`${part('file')}; filename="${name}"\r\nContent-Type: application/octet-stream\r\n\r\n`)
      .join(''),
  );
  const tail = Buffer.from(`\r\n--${boundary}--\r\n`);
  const stalled = new AbortController();
  const watchdog = setTimeout(() => stalled.abort(), UPLOAD_PATIENCE * client.timeoutMs);

  async function* form(): AsyncGenerator<Buffer> {
    yield head;
    for await (const chunk of createReadStream(file.path, { end: file.size - 1 })) {
      watchdog.refresh();
      yield chunk;
    }
    yield tail;
  }

  const body = Readable.from(form(), { objectMode: false });
  const headers = {
    'Content-Type': `multipart/form-data; boundary=${boundary}`,
    'Content-Length': String(head.length + file.size + tail.length),
  };
  try {
    return await client.json<T>({ method: 'POST', path, body, headers, signal: stalled.signal });
  } finally {
    clearTimeout(watchdog);
    body.destroy();
  }
}

/** The error for a file that the host holds in another form than we sent. */
export function damagedUpload(name: string): Error {
  return new Error(`${name} did not arrive whole; check the network and the free space on the host`);
}
