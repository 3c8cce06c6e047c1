import { lstat, mkdir, rename, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import type { Refusal } from '../../farm/ports/order-desk.js';
import { isFileFault, walk } from '../walk.js';
import { fitName } from './claims.js';
import { unlessMissing } from './durable.js';
import type { Outcome } from './history.js';
import { placeOf } from './places.js';

/** Writes the reason beside where a file is kept. */
async function writeReason(rejected: string, name: string, refusals: Refusal[], closing: string): Promise<void> {
  const path = join(rejected, posix.dirname(name), fitName(`${posix.basename(name)}.reason.txt`));
  const lines = [...refusals.map(({ file, reason }) => `${file}: ${reason}`), '', closing, ''];
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, lines.join('\n'));
}

/**
 * Moves a drop from `taking` to where it is kept, and gives the folder that holds its reasons. The last step empties
 * `taking`, and every step before it can be repeated.
 */
export async function shelve(keepFolder: string, outcome: Outcome): Promise<string> {
  const { id, name, refused } = outcome;
  const [taking, accepted, rejected] = (['taking', 'accepted', 'rejected'] as const).map((stage) =>
    placeOf(keepFolder, stage, id),
  );
  if (outcome.kept === 'rejected') {
    await writeReason(
      rejected,
      name,
      refused,
      'Nothing of it will be printed. Mend it and drop it in the inbox again.',
    );
    await unlessMissing(rename(join(taking, name), join(rejected, name)));
    // An empty claim is cleared at the next start.
    await rmdir(taking).catch(() => {});
    return rejected;
  }
  if (refused.length > 0) {
    const closing = `The rest of ${name} was accepted, and is kept in ${accepted}.`;
    await writeReason(rejected, name, refused, closing);
    if (outcome.isFolder) await moveRefusedFiles(taking, rejected, outcome, closing);
  }
  await mkdir(dirname(accepted), { recursive: true });
  await rename(taking, accepted);
  return rejected;
}

/** A refused entry of an archive stays in its archive, and a file stays if any row of it is printed. */
async function moveRefusedFiles(taking: string, rejected: string, outcome: Outcome, closing: string): Promise<void> {
  const { name: root, refused, files } = outcome;
  for (const { name, path } of await walk({ name: root, path: Buffer.from(join(taking, root)) })) {
    const file = name.slice(root.length + 1);
    const refusals = refused.filter((refusal) => refusal.file === file);
    if (refusals.length === 0 || files.includes(file)) continue;
    try {
      if (await unlessMissing(lstat(join(rejected, name)))) continue;
      await writeReason(rejected, name, refusals, closing);
      await rename(path, join(rejected, name));
    } catch (error) {
      // One in a read-only folder stays with the rest; the folder's reason still names it.
      if (!isFileFault(error)) throw error;
    }
  }
}
