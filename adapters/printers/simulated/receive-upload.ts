import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import { type Gcode, scanGcode } from './scan-gcode.js';
import type { Reply, Request, Scene } from './scene.js';

export interface Upload {
  name: string;
  gcode: Gcode;
  fields: Record<string, string>;
}

/** Reads an uploaded form and hands it to `store`, unless a fault gets in the way. */
export async function receiveUpload(
  { faults }: Scene,
  { raw }: Request,
  store: (upload: Upload) => Reply,
): Promise<Reply> {
  if (faults.take('upload-cut')) return 'cut';
  if (faults.take('upload-stalled')) return 'hang';
  const fields: Record<string, string> = {};
  const files: Promise<{ name: string; gcode: Gcode } | null>[] = [];
  const form = new Busboy({ headers: { 'content-type': raw.headers['content-type'] ?? '' } });
  form.on('field', (field, value) => {
    fields[field] = value;
  });
  form.on('file', (_field, stream, name) => {
    const scan = scanGcode(faults.take('upload-damaged') ? damage(stream) : stream);
    files.push(scan.then((gcode) => ({ name, gcode })).catch(() => null));
  });
  await pipeline(raw, form);
  const [file] = await Promise.all(files);
  if (faults.take('upload-too-large')) return { status: 413 };
  if (!file) return { status: 400 };
  const name = faults.take('upload-renamed') ? file.name.replace(/(\.\w+)?$/, '_1$1') : file.name;
  return store({ name, gcode: file.gcode, fields });
}

async function* damage(stream: Readable): AsyncGenerator<Buffer> {
  let first = true;
  for await (const chunk of stream) {
    if (first) chunk[0] ^= 1;
    first = false;
    yield chunk;
  }
}
