import { isTotalRow } from '../apply-sheets.js';
import { composeOrder } from '../compose-order.js';
import { isPrintable, kindOf, stemOf } from '../file-kinds.js';
import { readSheet } from '../sheet/read-sheet.js';
import { hadSheet, looseNames, looseOrdersFor, looseSheetFor, rowsNaming } from './follow-up.js';
import { amend, gatherClaim, gatherKept, type HandIn, keptPath, lastRequest, submit } from './hand-in.js';
import type { Outcome } from './history.js';

function notArrived(sheetName: string, rows: string[], coming: string[]): string[] {
  const here = new Set(rowsNaming(rows, coming));
  const unless = coming.some((name) => kindOf(name) === 'archive') ? ', unless in an archive' : '';
  return rows
    .filter((row) => !here.has(row))
    .map((row) => `${sheetName} also names "${row}", which had not arrived${unless}.`);
}

/** Hands in a loose file or archive as an order of its own, with its row from a loose sheet if there is one. */
export async function handInLooseFile(context: HandIn): Promise<Outcome> {
  const { claim, history, keepFolder, coming } = context;
  const gathered = await gatherClaim(context);
  const files = gathered.found.map(({ name }) => name).filter(isPrintable);
  const match = files.length > 0 ? looseSheetFor(history.all(), { at: claim.at, files }) : undefined;
  const path = match && (await keptPath(keepFolder, match.sheet));
  if (!match || !path) return submit(context, gathered);
  gathered.found.push({ name: match.sheet.name, path });
  return submit(context, gathered, {
    notes: notArrived(match.sheet.name, match.left, coming),
    served: { sheetId: match.sheet.id, rows: match.used },
  });
}

/** Restates the recent loose orders that a loose sheet names, and keeps its other rows for files yet to come. */
export async function handInLooseSheet(context: HandIn): Promise<Outcome> {
  const { claim, history, options, coming } = context;
  const { found, refused } = await gatherClaim(context);
  if (found.length === 0) return history.add({ ...claim, orderId: null, kept: 'rejected', refused });
  const stems = [...coming, ...history.all().map(({ name }) => name)].map(stemOf);
  const sheet = await readSheet(found[0], { ...options, stems });
  const rows = sheet.rows.filter((row) => !isTotalRow(row)).map((row) => row.file);
  const orders = looseOrdersFor(history.all(), { at: claim.at, rows }, coming);
  const used = new Set(rowsNaming(rows, orders.flatMap(looseNames)));
  const awaited = rows.filter((row) => !used.has(row));
  const requests: Outcome['requests'] = {};
  const replaced = orders.filter((order) => hadSheet(history.all(), order)).flatMap(({ files }) => files);
  for (const order of orders) {
    const gathered = await gatherKept(context, order);
    gathered.found.push(found[0]);
    const composed = await composeOrder(gathered, {
      ...options,
      rootName: order.name,
      isFolder: false,
      taken: lastRequest(history, order.orderId)?.files.map(({ file }) => file) ?? order.files,
    });
    composed.request.notes.push(...notArrived(claim.name, awaited, coming));
    const receipt = order.orderId === null ? undefined : await amend(context, order.orderId, composed);
    if (receipt?.orderId) requests[receipt.orderId] = composed.request;
    const gone = { file: order.name, reason: 'Its order can no longer be changed. Drop the file and the sheet again.' };
    refused.push(...(receipt ? [...composed.refused, ...receipt.refused] : [gone]));
  }
  // Even a sheet that cannot be read is remembered, so that the files which came with it are held.
  const questions = rows.length === 0 ? sheet.general.questions : [];
  refused.push(...questions.map((reason) => ({ file: claim.name, reason })));
  const kept = questions.length > 0 ? 'rejected' : 'accepted';
  return history.add({ ...claim, orderId: null, kept, refused, rows, awaited, requests, replaced });
}
