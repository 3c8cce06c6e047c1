import { lstat } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { isInputError } from '../../common/errors.js';
import type { OrderDesk, Receipt } from '../../farm/ports/order-desk.js';
import type { CollectOptions } from '../collect.js';
import { type Composed, composeOrder } from '../compose-order.js';
import { isPrintable, isSheet } from '../file-kinds.js';
import { type Gathered, gather } from '../gather.js';
import { type Claim, placeOf } from './claims.js';
import { unlessMissing } from './durable.js';
import { orderForModels, orderOfClaimedSheet } from './follow-up.js';
import type { History, Outcome } from './history.js';

/** What handing in one claim needs. */
export interface HandIn {
  claim: Claim;
  keepFolder: string;
  desk: OrderDesk;
  history: History;
  options: CollectOptions;
  /** The names of the loose files that have arrived and not been taken yet. */
  coming: string[];
}

/** Gathers the claim itself. */
export function gatherClaim({ claim, keepFolder, options }: HandIn): Promise<Gathered> {
  return gather({ name: claim.name, path: join(placeOf(keepFolder, 'taking', claim.id), claim.name) }, options);
}

/** Where a finished drop is, unless somebody has tidied it away. */
export async function keptPath(keepFolder: string, { id, name, kept }: Outcome): Promise<string | undefined> {
  for (const stage of [kept, 'taking'] as const) {
    const path = join(placeOf(keepFolder, stage, id), name);
    if (await unlessMissing(lstat(path))) return path;
  }
  return undefined;
}

/** Gathers a finished drop again, without what was refused then. */
export async function gatherKept({ keepFolder, options }: HandIn, outcome: Outcome): Promise<Gathered> {
  const path = await keptPath(keepFolder, outcome);
  if (!path) return { found: [], refused: [], foreign: [] };
  const { found, foreign } = await gather({ name: outcome.name, path }, options);
  const refused = new Set(outcome.refused.map(({ file }) => `${outcome.name}/${file}`));
  return { found: found.filter(({ name }) => !refused.has(name)), refused: [], foreign };
}

/** Restates an order; gives nothing if the order is gone. */
export async function amend(desk: OrderDesk, orderId: string, { request }: Composed): Promise<Receipt | undefined> {
  try {
    return request.files.length > 0 ? await desk.amend(orderId, request) : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

function summary(
  composed: Composed,
  receipt: Receipt,
  gathered: Gathered,
): Pick<Outcome, 'refused' | 'files' | 'hasSheet' | 'awaited'> {
  const refusedNames = new Set(receipt.refused.map(({ file }) => file));
  return {
    refused: [...composed.refused, ...receipt.refused],
    files: composed.request.files.map(({ file }) => file).filter((file) => !refusedNames.has(file)),
    hasSheet: gathered.found.some(({ name }) => isSheet(name)),
    awaited: composed.awaited,
  };
}

/** Makes a new order of what was gathered. */
export async function submit(
  { claim, desk, history, options }: HandIn,
  gathered: Gathered,
  extra: { notes?: string[]; served?: Outcome['served'] } = {},
): Promise<Outcome> {
  const composed = await composeOrder(gathered, { ...options, rootName: claim.name, isFolder: claim.isFolder });
  composed.request.notes.push(...(extra.notes ?? []));
  const receipt =
    composed.request.files.length > 0 ? await desk.submit(composed.request) : { orderId: null, refused: [] };
  const { orderId } = receipt;
  const kept = orderId === null ? 'rejected' : 'accepted';
  return history.add({ ...claim, ...summary(composed, receipt, gathered), orderId, kept, served: extra.served });
}

/** Hands in a folder, as a new order or as more of an earlier one. */
export async function handInFolder(context: HandIn): Promise<Outcome> {
  const { claim, desk, history, options } = context;
  const fresh = await gatherClaim(context);
  const within = (name: string): string => name.slice(claim.name.length + 1);
  const files = fresh.found.filter(({ name }) => isPrintable(name)).map(({ name }) => within(name));
  const earlier =
    files.length > 0
      ? orderForModels(history.all(), { ...claim, files })
      : fresh.found.length > 0 && orderOfClaimedSheet(history.all(), claim.name);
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
  const receipt = await amend(desk, earlier.orderId, composed);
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
    orderId: earlier.orderId,
    kept: isUsed ? 'accepted' : 'rejected',
  });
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
