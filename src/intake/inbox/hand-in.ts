import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { isInputError } from '../../common/errors.js';
import type { OrderDesk, OrderRequest, Receipt } from '../../farm/ports/order-desk.js';
import type { CollectOptions } from '../collect.js';
import { type Composed, composeOrder } from '../compose-order.js';
import { isSheet } from '../file-kinds.js';
import { type Gathered, gather } from '../gather.js';
import type { Claim } from './claims.js';
import { unlessMissing } from './durable.js';
import { sheetJustReplaced } from './follow-up.js';
import type { History, Outcome } from './history.js';
import { placeOf } from './places.js';

const SHEET_WENT_ELSEWHERE =
  'The sheet that came just before it was taken as a correction to the earlier order of this name. ' +
  'If it was meant for this one, check that order, and drop the sheet again.';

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

/** What was last asked of an order. */
export function lastRequest(history: History, orderId: string | null): OrderRequest | undefined {
  return orderId === null ? undefined : history.all().find(({ requests }) => orderId in requests)?.requests[orderId];
}

/** Restates an order; gives nothing if the order is gone. */
export async function amend(
  { desk, history }: HandIn,
  orderId: string,
  { request }: Composed,
): Promise<Receipt | undefined> {
  try {
    return request.files.length > 0 ? await desk.amend(orderId, request, lastRequest(history, orderId)) : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** What an outcome remembers of a request and its receipt. */
export function summary(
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
  const names = composed.request.files.map(({ file }) => file);
  if (!gathered.found.some(({ name }) => isSheet(name)) && sheetJustReplaced(history.all(), claim, names)) {
    for (const file of composed.request.files) file.hold ??= SHEET_WENT_ELSEWHERE;
  }
  const receipt =
    composed.request.files.length > 0 ? await desk.submit(composed.request) : { orderId: null, refused: [] };
  const { orderId } = receipt;
  const kept = orderId === null ? 'rejected' : 'accepted';
  const requests = orderId === null ? {} : { [orderId]: composed.request };
  const { served } = extra;
  return history.add({ ...claim, ...summary(composed, receipt, gathered), orderId, kept, served, requests });
}
