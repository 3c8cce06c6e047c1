import type { Client } from '../shared/client.js';
import { nullOn } from '../shared/errors.js';
import { encodePath } from '../shared/protocol.js';
import { damagedUpload, describeFile, postFile } from '../shared/upload.js';

/** A file or folder as OctoPrint lists it. `prints` appears once an attempt has ended. */
export interface FileRecord {
  path?: string;
  size?: number;
  hash?: string;
  prints?: { last?: { success?: boolean; date?: number; printTime?: number } };
  children?: FileRecord[];
}

/** The route of a stored file. */
export function fileRoute(name: string): string {
  return `api/files/local/${encodePath(name)}`;
}

/** Null if there is no such file. */
export async function readRecord(client: Client, name: string): Promise<FileRecord | null> {
  return client.get<FileRecord>(fileRoute(name)).catch(nullOn(404));
}

/** Deleting a file also deletes OctoPrint's record of its prints. */
export async function removeFile(client: Client, name: string): Promise<void> {
  await client.send({ method: 'DELETE', path: fileRoute(name) }).catch(nullOn(404));
}

/** Stores a file and compares the host's record with it; a damaged copy is taken away again. */
export async function uploadFile(client: Client, name: string, path: string): Promise<string> {
  const file = await describeFile(path, 'sha1');
  const form = { path: 'api/files/local', name, file, fields: { select: 'false', print: 'false' } };
  const stored = (await postFile<{ files?: { local?: FileRecord } }>(client, form)).files?.local?.path;
  if (!stored) throw new Error(`${client.address} did not say where it stored ${name}`);
  const record = await readRecord(client, stored);
  // OctoPrint 2 gives no hash.
  if (record?.size === file.size && (record.hash ?? file.digest) === file.digest) return stored;
  await removeFile(client, stored).catch(() => {});
  throw damagedUpload(name);
}
