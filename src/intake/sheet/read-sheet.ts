import { readFile, stat } from 'node:fs/promises';
import { posix } from 'node:path';
import { InputError, isInputError } from '../../common/errors.js';
import { kindOf } from '../file-kinds.js';
import { isFileFault } from '../walk.js';
import { decodeSheet } from './decode.js';
import { asksToReshape, fieldOf, fileColumn, isTotal, likelyField, possibleFields } from './headings.js';
import { isEmptyCell, readCell, readsAs } from './read-cell.js';
import { readCsv } from './read-csv.js';
import { dottedDateRemark, showsDayFirst } from './read-date.js';
import { readYaml } from './read-yaml.js';
import {
  type Asked,
  MOST_ROWS,
  NESTED,
  type RawRow,
  type RawSheet,
  type Sheet,
  type SheetContext,
  type SheetRow,
} from './types.js';

/** Several thousand full rows. A sheet is parsed on the event loop, so it has to be small. */
const LARGEST_SHEET_BYTES = 512 * 1024;
const LONGEST_NAME = 1024;
/** As much of a cell as a message quotes. */
const QUOTED_CHARACTERS = 40;

export interface SheetOptions extends SheetContext {
  /** The names of the files beside it, without extensions, which tell its code page. */
  stems: string[];
}

/** A sheet that holds every file with one question. */
export function unreadableSheet(name: string, cause: string): Sheet {
  const question = `${posix.basename(name)} cannot be read: ${cause}.`;
  return { general: { wishes: {}, questions: [question] }, rows: [], notes: [question] };
}

/** Reads a sheet from disk. */
export async function readSheet(file: { name: string; path: Buffer | string }, options: SheetOptions): Promise<Sheet> {
  if (kindOf(file.name) === 'workbook') return unreadableSheet(file.name, 'it is a workbook. Save it as order.csv');
  try {
    if ((await stat(file.path)).size > LARGEST_SHEET_BYTES) {
      return unreadableSheet(file.name, `it is larger than ${LARGEST_SHEET_BYTES / 1024} KB. Split the order`);
    }
    return parseSheet(await readFile(file.path), posix.basename(file.name), options);
  } catch (error) {
    if (!isFileFault(error)) throw error;
    return unreadableSheet(file.name, 'it cannot be opened. Check its permissions');
  }
}

/** Understands a CSV or YAML sheet. Whatever is unclear becomes a question, so it never throws for its content. */
export function parseSheet(bytes: Buffer, name: string, options: SheetOptions): Sheet {
  try {
    const { text, assumed } = decodeSheet(bytes, options.stems);
    if (text.trim() === '') throw new InputError('it is empty. Fill it in or leave it out');
    const sheet = interpret(/\.ya?ml(\.txt)?$/i.test(name) ? readYaml(text) : readCsv(text), name, options);
    if (assumed) sheet.notes.push(`${name} was read as ${assumed}. If a name looks wrong, save it as UTF-8.`);
    return sheet;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return unreadableSheet(name, error.message);
  }
}

function quote(text: string): string {
  return `"${text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text}"`;
}

function interpret(raw: RawSheet, name: string, farm: SheetContext): Sheet {
  if (raw.rows.length > MOST_ROWS) throw new InputError(`it has more than ${MOST_ROWS} rows. Split the order`);
  const dates = [...raw.general, ...raw.rows].flatMap(({ cells }) =>
    cells.filter(([heading]) => fieldOf(heading) === 'due'),
  );
  const context = {
    ...farm,
    dotsAreDayFirst: showsDayFirst(
      dates.map(([, text]) => text),
      raw.delimiter,
    ),
  };
  const unknown = new Set<string>();
  const remarks = new Set<string>();

  function read({ place, cells, fault }: RawRow, asked: Asked = { wishes: {}, questions: [] }): Asked {
    const ask = (problem: string): number => asked.questions.push(`${name}, ${place}: ${problem}.`);
    if (fault) ask(fault);
    for (const [heading, text] of fault ? [] : cells) {
      const field = fieldOf(heading);
      if (isEmptyCell(text) || field === 'file' || field === 'remark') continue;
      if (!field) {
        const likely = likelyField(heading) ?? possibleFields(heading).find((field) => readsAs(field, text, context));
        if (asksToReshape(heading, text)) ask(`${quote(heading)} is not applied. Export the model as it is wanted`);
        else if (text === NESTED) ask(`what is under ${quote(heading)} is not read. Move it up beside the file`);
        else if (!likely || cells.some(([other]) => fieldOf(other) === likely)) unknown.add(heading);
        else ask(`${quote(heading)} is not a known heading. If it means "${likely}", write that`);
        continue;
      }
      try {
        const [before, value] = [asked.wishes[field], readCell(field, text, context)];
        if (before !== undefined && String(before) !== String(value))
          throw new InputError('contradicts an earlier one');
        if (value !== undefined) Object.assign(asked.wishes, { [field]: value });
        const remark = field === 'due' && dottedDateRemark(text);
        if (remark) remarks.add(`${name}: ${remark}.`);
      } catch (error) {
        if (!isInputError(error)) throw error;
        ask(`the ${heading.toLowerCase()} ${quote(text)} ${error.message}`);
      }
    }
    return asked;
  }

  const sheet: Sheet = { general: { wishes: {}, questions: [] }, rows: [], notes: [] };
  for (const row of raw.general) read(row, sheet.general);
  for (const row of raw.rows) {
    const file = row.cells[fileColumn(row.cells.map(([heading]) => heading))]?.[1] ?? '';
    if (file.length > LONGEST_NAME)
      throw new InputError(`${row.place} is too long to name a file. Check its quotation marks`);
    if (file !== '') sheet.rows.push({ place: row.place, file, ...read(row) });
    else if (row.cells.some(([, text]) => text !== '')) {
      const note = `${name}, ${row.place} names no file.`;
      sheet.notes.push(note);
      const above = sheet.rows.at(-1);
      if (above?.questions.length === 0 && asksForMore(row, sheet.rows, context)) {
        above.questions.push(`${note} If it is for this one too, write the name there.`);
      }
    }
  }
  const { wishes, questions } = sheet.general;
  if (sheet.rows.length + questions.length + Object.keys(wishes).length === 0) {
    throw new InputError('it names no file and asks for nothing. Fill it in or leave it out');
  }
  sheet.notes.push(...remarks);
  if (unknown.size > 0) sheet.notes.push(`${name}: not known and passed over: ${[...unknown].map(quote).join(', ')}.`);
  return sheet;
}

/** Whether a row without a file asks for copies, as under a merged cell, rather than sums up the rows above. */
function asksForMore({ cells }: RawRow, above: SheetRow[], context: SheetContext): boolean {
  const text = cells.find(([heading]) => fieldOf(heading) === 'quantity')?.[1] ?? '';
  if (!readsAs('quantity', text, context) || cells.some(([, other]) => isTotal(other))) return false;
  const quantity = readCell('quantity', text, context);
  const hasFilament = cells.some(
    ([heading, other]) => other !== '' && ['material', 'colour'].includes(fieldOf(heading) ?? ''),
  );
  return (
    quantity !== 0 && (hasFilament || quantity !== above.reduce((sum, row) => sum + (row.wishes.quantity ?? 0), 0))
  );
}
