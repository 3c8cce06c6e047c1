import { rm } from 'node:fs/promises';
import { messageOf } from '../../common/errors.js';
import type { CollectOptions } from '../collect.js';
import type { Claim } from './claims.js';
import { overdueSheets } from './follow-up.js';
import type { HandIn } from './hand-in.js';
import { handInFolder } from './hand-in-folder.js';
import { handInLooseFile, handInLooseSheet } from './hand-in-loose.js';
import type { History, Outcome } from './history.js';
import { placeOf } from './places.js';
import { isLooseSheet } from './queue.js';
import { shelve } from './shelve.js';
import type { InboxOptions, RefusedDrop } from './types.js';

/** Enough to recognise a sheet by. */
const MOST_ROWS_LISTED = 10;

/** What the farm file says about reading a drop. */
export function farmOptions({
  config,
  materials,
  qualities,
}: InboxOptions): Omit<CollectOptions, 'key' | 'scratchFolder'> {
  const { limits, printers, print, operators } = config();
  const colours = printers.flatMap((printer) => printer.colour ?? []);
  return {
    limits,
    materials,
    usualMaterial: print.material,
    qualities,
    colours,
    timezone: operators?.timezone ?? 'UTC',
  };
}

/** Tells the log and the listener of a refusal. */
export function reportRefusal({ log, onRefused }: InboxOptions, drop: RefusedDrop): void {
  for (const { file, reason } of drop.refusals)
    log.warn({ drop: drop.name, keptAt: drop.keptAt }, `${file} is refused: ${reason}`);
  try {
    onRefused?.(drop);
  } catch (error) {
    log.error({ drop: drop.name }, `The refusal could not be shown: ${messageOf(error)}`);
  }
}

/** Names, once, the rows of loose sheets whose files have not come. They belong to no order that could show them. */
export async function remindOfRows(inbox: InboxOptions, history: History, now: number): Promise<void> {
  for (const { sheet, rows } of overdueSheets(history.all(), now)) {
    await history.add({ ...sheet, reminded: true });
    const listed = rows.slice(0, MOST_ROWS_LISTED).map((row) => `"${row}"`);
    if (rows.length > listed.length) listed.push(`${rows.length - listed.length} more`);
    const file = `What ${sheet.name} asks for ${listed.join(', ')}`;
    const reason =
      'No loose file of that name has arrived. If one comes within a day, its row still applies. ' +
      'Otherwise check the name, or put the sheet in the folder of its models.';
    const keptAt = placeOf(inbox.keepFolder, sheet.kept, sheet.id);
    reportRefusal(inbox, { name: sheet.name, refusals: [{ file, reason }], keptAt });
  }
}

/** Hands in a secured claim, unless its outcome is known already, and puts it away. It may be repeated after a failure. */
export async function take(claim: Claim, inbox: InboxOptions, history: History, coming: string[]): Promise<void> {
  const { keepFolder, desk, log } = inbox;
  const scratchFolder = placeOf(keepFolder, 'scratch', claim.id);
  const options = { ...farmOptions(inbox), key: `inbox:${claim.id}`, scratchFolder };
  let outcome = history.all().find(({ id }) => id === claim.id);
  try {
    outcome ??= await handIn({ claim, keepFolder, desk, history, options, coming });
  } finally {
    await rm(scratchFolder, { recursive: true, force: true });
  }
  const keptAt = await shelve(keepFolder, outcome);
  const { name, orderId, awaited, refused } = outcome;
  if (outcome.kept === 'accepted') log.info({ orderId, awaited }, `Took ${name} from the inbox`);
  if (refused.length > 0) reportRefusal(inbox, { name, refusals: refused, keptAt });
}

function handIn(context: HandIn): Promise<Outcome> {
  if (context.claim.isFolder) return handInFolder(context);
  return isLooseSheet(context.claim) ? handInLooseSheet(context) : handInLooseFile(context);
}
