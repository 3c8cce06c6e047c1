import { posix } from 'node:path';
import { composeOrder } from '../compose-order.js';
import { isPrintable, isSheet, stemOf } from '../file-kinds.js';
import type { Gathered } from '../gather.js';
import { readSheet } from '../sheet/read-sheet.js';
import type { SheetContext } from '../sheet/types.js';
import type { Claim } from './claims.js';
import { orderForModels, orderForSheet } from './follow-up.js';
import { amend, gatherClaim, gatherKept, type HandIn, submit, summary } from './hand-in.js';
import type { History, Outcome } from './history.js';

/** Hands in a folder, as a new order or as more of an earlier one. */
export async function handInFolder(context: HandIn): Promise<Outcome> {
  const { claim, history, options } = context;
  const fresh = await gatherClaim(context);
  const within = (name: string): string => name.slice(claim.name.length + 1);
  const earlier = await earlierOrder(context, fresh);
  if (!earlier || earlier.orderId === null) return submit(context, fresh);

  const follows = [...earlier.follows, earlier.id];
  const drops: Gathered[] = [];
  for (const outcome of follows.flatMap((id) => history.all().filter((one) => one.id === id))) {
    drops.push(await gatherKept(context, outcome));
  }
  const whole = [...drops, fresh].reduce(overlay);
  const composed = await composeOrder(whole, {
    ...options,
    rootName: claim.name,
    isFolder: true,
    taken: earlier.files,
  });
  const receipt = await amend(context, earlier.orderId, composed);
  if (!receipt)
    return submit(context, {
      ...fresh,
      found: whole.found.filter((file) => isSheet(file.name) || fresh.found.includes(file)),
    });
  const result = summary(composed, receipt, whole);
  const isUsed = fresh.found.some(({ name }) => !result.refused.some(({ file }) => file === within(name)));
  return history.add({
    ...claim,
    ...result,
    files: [...new Set([...earlier.files, ...result.files])],
    follows,
    requests: { [earlier.orderId]: composed.request },
    replaced: earlier.hasSheet && fresh.found.every(({ name }) => isSheet(name)) ? earlier.files : [],
    orderId: earlier.orderId,
    kept: isUsed ? 'accepted' : 'rejected',
  });
}

async function earlierOrder({ claim, history, options }: HandIn, fresh: Gathered): Promise<Outcome | undefined> {
  const files = fresh.found.flatMap(({ name }) => (isPrintable(name) ? [name.slice(claim.name.length + 1)] : []));
  if (files.length > 0) return orderForModels(history.all(), { ...claim, files });
  // A sheet that came with models of its own, all refused, was not meant for an earlier order.
  if (fresh.found.length === 0 || fresh.refused.length > 0 || fresh.foreign.length > 0) return undefined;
  return orderAmendedBy(fresh.found[0], claim, history, options);
}

/** The order that a sheet, alone in a folder, restates. */
export async function orderAmendedBy(
  sheet: { name: string; path: Buffer | string },
  folder: Pick<Claim, 'name' | 'at'>,
  history: History,
  context: SheetContext,
): Promise<Outcome | undefined> {
  const earlier = history.all().filter(({ name }) => name === folder.name);
  if (earlier.length === 0) return undefined;
  const { rows } = await readSheet(sheet, { ...context, stems: earlier[0].files.map(stemOf) });
  return orderForSheet(earlier, { ...folder, rows: rows.map((row) => row.file) });
}

/** Lays a later drop over an earlier one: its files replace those of the same name, and its sheet the folder's sheet. */
function overlay(earlier: Gathered, later: Gathered): Gathered {
  const slotOf = ({ name }: { name: string }): string => (isSheet(name) ? `${posix.dirname(name)}/` : name);
  const replaced = new Set(later.found.map(slotOf));
  return {
    found: [...earlier.found.filter((file) => !replaced.has(slotOf(file))), ...later.found],
    refused: later.refused,
    foreign: [...earlier.foreign, ...later.foreign],
  };
}
