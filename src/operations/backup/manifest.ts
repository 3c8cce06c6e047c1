import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf, InputError } from '../../common/errors.js';

export const MANIFEST_FILE = 'backup.json';

/** A path inside the backup, with `/` between folders. */
const innerPath = z.string().refine((name) => name.split(/[/\\]/).every((step) => step !== '' && step !== '..'));

const entrySchema = z.object({
  name: innerPath,
  bytes: z.number(),
  /** Of the original, so that the next backup can tell that it has not changed. */
  modifiedAt: z.number(),
  sha256: z.string(),
});

const manifestSchema = z.object({
  version: z.string(),
  createdAt: z.iso.datetime(),
  /** The farm file's entry; its profiles lie around it as they did around the original. */
  farmFile: innerPath.nullable(),
  files: z.array(entrySchema),
});

export type Entry = z.infer<typeof entrySchema>;

/** The list of a backup's files. It is written last, so a folder that has one is whole. */
export type Manifest = z.infer<typeof manifestSchema>;

export function readManifest(backup: string): Manifest {
  try {
    return manifestSchema.parse(JSON.parse(readFileSync(join(backup, MANIFEST_FILE), 'utf8')));
  } catch (error) {
    if (codeOf(error) === 'EACCES') {
      throw new InputError(`${backup} is closed to this user. Give it to the daemon's user with chown -R.`);
    }
    throw new InputError(
      `${backup} is not a whole backup: its ${MANIFEST_FILE} is missing or damaged. ` +
        'Give a folder that `plateherd backup` made.',
    );
  }
}

/** "2027-01-04T080000Z", for a folder's name. */
export function stampOf(time: number): string {
  return new Date(time).toISOString().replace(/:|\.\d+/g, '');
}
