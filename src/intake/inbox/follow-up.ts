import { createMatcher } from '../sheet/match-rows.js';
import type { Outcome } from './history.js';

const MINUTE = 60_000;
/** A loose sheet without rows speaks for the loose files that came with it. */
const TOGETHER = MINUTE;
/** Models that follow a sheet this closely may be what it was sent for. */
const CLOSE_BEHIND = 10 * MINUTE;
/** More files, or a corrected sheet, belong to an order for this long after its last drop. */
const SOON = 60 * MINUTE;
/** What an order or sheet still waits for may come this much later. */
export const AWAITED = 24 * SOON;

function isWithin(span: number, outcome: Outcome, at: number): boolean {
  return Math.abs(at - outcome.at) <= span;
}

/** Those of the rows that name one of the files. */
export function rowsNaming(rows: string[], files: string[]): string[] {
  const match = createMatcher(files);
  return rows.filter((row) => match(row));
}

/** The names by which a loose sheet can refer to the files of a loose drop. */
export function looseNames({ name, files }: Outcome): string[] {
  return files.map((file) => (file === name ? name : `${name}/${file}`));
}

function latestFolder(history: Outcome[], name: string): Outcome | undefined {
  return history.find((outcome) => outcome.isFolder && outcome.name === name && outcome.kept === 'accepted');
}

/** The order that a folder of models adds to. One that repeats a model of that order is a new order. */
export function orderForModels(
  history: Outcome[],
  drop: { name: string; at: number; files: string[] },
): Outcome | undefined {
  const latest = latestFolder(history, drop.name);
  if (!latest || drop.files.some((file) => latest.files.includes(file))) return undefined;
  const isAwaited = isWithin(AWAITED, latest, drop.at) && rowsNaming(latest.awaited, drop.files).length > 0;
  return isAwaited || isWithin(SOON, latest, drop.at) ? latest : undefined;
}

/** The order that a folder with only a sheet restates. Without one, the sheet waits for its models. */
export function orderForSheet(
  history: Outcome[],
  drop: { name: string; at: number; rows: string[] },
): Outcome | undefined {
  const latest = latestFolder(history, drop.name);
  if (!latest || !isWithin(latest.hasSheet ? SOON : AWAITED, latest, drop.at)) return undefined;
  if (drop.rows.length === 0) return isWithin(SOON, latest, drop.at) ? latest : undefined;
  return rowsNaming(drop.rows, [...latest.files, ...looseNames(latest)]).length > 0 ? latest : undefined;
}

/** The orders of loose files that a loose sheet restates: for each name the latest, unless that name is coming again. */
export function looseOrdersFor(history: Outcome[], sheet: { at: number; rows: string[] }, coming: string[]): Outcome[] {
  const passed = new Set(coming);
  return history.filter((outcome) => {
    if (outcome.isFolder || outcome.orderId === null || passed.has(outcome.name)) return false;
    passed.add(outcome.name);
    if (sheet.rows.length === 0) return isWithin(TOGETHER, outcome, sheet.at);
    return isWithin(SOON, outcome, sheet.at) && rowsNaming(sheet.rows, looseNames(outcome)).length > 0;
  });
}

/** The loose sheet for a loose drop, with the rows that it uses up and those that are left. A row is used once. */
export function looseSheetFor(
  history: Outcome[],
  drop: { at: number; files: string[] },
): { sheet: Outcome; used: string[]; left: string[] } | undefined {
  const sheet = history.find((outcome) => {
    if (!outcome.rows) return false;
    if (outcome.rows.length === 0) return isWithin(TOGETHER, outcome, drop.at);
    return isWithin(AWAITED, outcome, drop.at) && rowsNaming(outcome.rows, drop.files).length > 0;
  });
  if (!sheet) return undefined;
  const open = openRows(history, sheet);
  const used = rowsNaming(open, drop.files);
  if (used.length === 0 && sheet.rows?.length !== 0) return undefined;
  return { sheet, used, left: open.filter((row) => !used.includes(row)) };
}

/** The rows of a loose sheet that no file has used yet. */
function openRows(history: Outcome[], sheet: Outcome): string[] {
  const spent = new Set(
    history.flatMap(({ served, kept }) => (kept === 'accepted' && served?.sheetId === sheet.id ? served.rows : [])),
  );
  return sheet.awaited.filter((row) => !spent.has(row));
}

/** The loose sheets whose files should have come by now, each with the rows that still wait. */
export function overdueSheets(history: Outcome[], now: number): { sheet: Outcome; rows: string[] }[] {
  return history
    .filter((outcome) => outcome.rows && !outcome.reminded && !isWithin(TOGETHER, outcome, now))
    .map((sheet) => ({ sheet, rows: openRows(history, sheet) }))
    .filter(({ rows }) => rows.length > 0);
}

/** Whether a sheet has spoken for the order of a loose file. */
export function hadSheet(history: Outcome[], { hasSheet, orderId }: Outcome): boolean {
  return hasSheet || history.some(({ rows, requests }) => rows && orderId !== null && orderId in requests);
}

/** Whether a repeated order's sheet may have come first, and been taken for a correction of the one before. */
export function sheetJustReplaced(
  history: Outcome[],
  drop: { name: string; at: number; isFolder: boolean },
  files: string[],
): boolean {
  return history.some(
    (outcome) =>
      (drop.isFolder ? outcome.name === drop.name : !outcome.isFolder) &&
      isWithin(CLOSE_BEHIND, outcome, drop.at) &&
      files.some((file) => outcome.replaced.includes(file)),
  );
}
