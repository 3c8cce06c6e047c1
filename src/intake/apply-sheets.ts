import { posix } from 'node:path';
import { foldName, isSheet, kindOf, lettersOf, stemOf } from './file-kinds.js';
import type { Found } from './gather.js';
import { isOneSlipApart } from './near-names.js';
import { quantityInName } from './quantity-in-name.js';
import { isTotal } from './sheet/headings.js';
import { createMatcher, type Match } from './sheet/match-rows.js';
import { readSheet, unreadableSheet } from './sheet/read-sheet.js';
import type { Asked, Sheet, SheetContext, SheetRow } from './sheet/types.js';

/** More than one for every material and colour of a farm. */
const MOST_ROWS_A_FILE = 50;

/** A sheet with the folder that it speaks for. */
export interface PlacedSheet extends Sheet {
  name: string;
  /** With a closing slash; empty for a sheet that lies beside the drop. */
  folder: string;
}

/** What the sheets ask for one file. */
export interface Claims {
  /** For every file, or for a folder or archive that it is in; outermost first. */
  shared: Asked[];
  /** How many times the folders and archives that it is in are wanted. */
  sets?: number;
  /** Each row that names the file is a part of its own. */
  rows: SheetRow[];
}

/** Reads the sheets of a drop, outermost first. Two in one folder are a question. */
export async function readSheets(found: Found[], context: SheetContext): Promise<PlacedSheet[]> {
  const stems = found.flatMap((file) => file.name.split('/').map(stemOf));
  const folderOf = (file: Found): string => file.name.slice(0, file.name.lastIndexOf('/') + 1);
  const files = found.filter((file) => isSheet(file.name));
  const sheets: PlacedSheet[] = [];
  for (const folder of [...new Set(files.map(folderOf))].sort((one, other) => one.length - other.length)) {
    const here = files.filter((file) => folderOf(file) === folder);
    const [first = here[0], second] = here.filter((file) => kindOf(file.name) === 'sheet');
    const sheet = second
      ? unreadableSheet(first.name, `${posix.basename(second.name)} lies beside it. Send only the one that counts`)
      : await readSheet(first, { ...context, stems: [...new Set(stems)] });
    sheets.push({ ...sheet, name: posix.basename(first.name), folder });
  }
  return sheets;
}

function matchRows(sheet: PlacedSheet, names: string[]): { row: SheetRow; match?: Match }[] {
  const match = createMatcher(
    names.flatMap((name) => (name.startsWith(sheet.folder) ? [name.slice(sheet.folder.length)] : [])),
  );
  const own = `${posix.basename(sheet.folder)}/`;
  return sheet.rows.map((row) => {
    const found = match(row.file) ?? (row.file.startsWith(own) ? match(row.file.slice(own.length)) : undefined);
    return { row, match: found && { ...found, names: found.names.map((name) => sheet.folder + name) } };
  });
}

/** The files that a row names in full, extension and all. */
export function namedInFull(sheets: PlacedSheet[], names: string[]): Set<string> {
  const matches = sheets.flatMap((sheet) => matchRows(sheet, names));
  return new Set(matches.flatMap(({ match }) => (match?.by === 'exact' ? match.names : [])));
}

/** The remark for a row whose file is not there. */
export function missingNote(sheetName: string, row: SheetRow): string {
  return `${sheetName}, ${row.place} names "${row.file}", which is missing.`;
}

/** Whether a row only sums up the others. */
export function isTotalRow(row: SheetRow): boolean {
  return isTotal(row.file);
}

/** Shares the sheets' rows among the files. `others` are names that arrived but will not be printed. */
export function applySheets(
  sheets: PlacedSheet[],
  names: string[],
  others: string[],
): { claims: Map<string, Claims>; notes: string[]; awaited: string[] } {
  const claims = new Map<string, Claims>(names.map((name) => [name, { shared: [], rows: [] }]));
  const notes: string[] = [];
  const awaited: string[] = [];
  for (const sheet of sheets) {
    const governed = [...claims].filter(([name]) => name.startsWith(sheet.folder));
    for (const [, claim] of governed) claim.shared.push(sheet.general);
    const arrived = createMatcher(others);
    const listed = new Set<string>();
    const missing: SheetRow[] = [];
    for (const { row, match } of matchRows(sheet, names)) {
      if (!match && !isTotalRow(row) && !arrived(row.file)) missing.push(row);
      for (const name of match?.names ?? []) {
        listed.add(name);
        const claim = claims.get(name);
        if (match && claim) addRow(claim, row, match, sheet.name);
      }
    }
    notes.push(...sheet.notes);
    // The other rows of a sheet that lies loose belong to other orders.
    if (sheet.folder === '' || sheet.rows.length === 0) continue;
    for (const row of missing) {
      notes.push(missingNote(sheet.name, row));
      awaited.push(row.file);
    }
    const missingLetters = missing.map((row) => lettersOf(stemOf(row.file)));
    const missingWords = missing.map((row) => foldName(row.file).split(/[\s,;:|]+/));
    const missingBare = missing.map((row) => bareName(row.file));
    for (const [name, claim] of governed.filter(([name]) => !listed.has(name))) {
      const letters = lettersOf(stemOf(name));
      const [bare, base] = [bareName(name), foldName(posix.basename(name))];
      // A cell that holds the name and more, as `clip.stl;4` does, was split wrongly.
      const near = missing.find(
        (_row, at) =>
          isOneSlipApart(missingLetters[at], letters) || missingBare[at] === bare || missingWords[at].includes(base),
      );
      if (near) claim.shared.push({ wishes: {}, questions: [`${missingNote(sheet.name, near)} Is this the file?`] });
      else
        notes.push(`${sheet.name} has no row for ${name.slice(sheet.folder.length)}, which is printed all the same.`);
    }
  }
  return { claims, notes, awaited };
}

function bareName(name: string): string {
  return lettersOf(quantityInName(stemOf(name)).rest);
}

function addRow(claim: Claims, row: SheetRow, match: Match, sheetName: string): void {
  if (match.by === 'group') {
    const { quantity, ...wishes } = row.wishes;
    claim.shared.push({ wishes, questions: row.questions });
    if (quantity !== undefined) claim.sets = (claim.sets ?? 1) * quantity;
    return;
  }
  const where = `${sheetName}, ${row.place}`;
  if (claim.rows.length >= MOST_ROWS_A_FILE) {
    claim.rows[0].questions = [`${sheetName} has more than ${MOST_ROWS_A_FILE} rows for it. Give it one with the sum.`];
    return;
  }
  const questions = [...row.questions];
  if (match.names.length > 1) questions.push(`${where} fits ${match.names.length} files. Which is meant?`);
  const same = claim.rows.find((other) => JSON.stringify(other.wishes) === JSON.stringify(row.wishes));
  if (same) questions.push(`${where} repeats ${same.place}. Are both wanted?`);
  claim.rows.push({ ...row, questions });
}
