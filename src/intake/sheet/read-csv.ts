import { parse } from 'csv-parse/sync';
import { InputError } from '../../common/errors.js';
import { isWork } from '../file-kinds.js';
import { fieldOf, fileColumn } from './headings.js';
import { type Cell, MOST_ROWS, type RawRow, type RawSheet } from './types.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** How far down the header may be, below a title and an address. */
const TITLE_ROWS = 50;
const MOST_COLUMNS = 100;

function split(text: string, delimiter: string, rows?: number): string[][] {
  const options = { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, to: rows };
  const padded = new RegExp(`(^|[${delimiter}]) +(?=")`, 'gm');
  const table: string[][] = parse(text.replace(padded, '$1'), {
    ...options,
    skip_records_with_error: rows !== undefined,
  });
  return table.map((cells) => cells.map(unwrap));
}

/** Also takes off what keeps a spreadsheet from converting a cell: `="007"` and `'007`. */
function unwrap(cell: string): string {
  return cell
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2');
}

/** The row and delimiter that give the most known headings, one of them for the file. */
function findHeader(text: string): { delimiter: string; at: number } {
  let best = { delimiter: '', at: -1, known: 0 };
  for (const delimiter of DELIMITERS) {
    for (const [at, cells] of split(text, delimiter, TITLE_ROWS).entries()) {
      const known = fileColumn(cells) < 0 ? 0 : cells.filter(fieldOf).length;
      if (known > best.known) best = { delimiter, at, known };
    }
  }
  if (best.at < 0) throw new InputError('it has no header with a "file" column. Add a first row such as file,quantity');
  return best;
}

/** Reads a table as spreadsheets save it. Rows are numbered as a spreadsheet shows them. */
export function readCsv(text: string): RawSheet {
  const { delimiter, at } = findHeader(text);
  let table: string[][];
  try {
    table = split(text, delimiter);
  } catch {
    throw new InputError('a quotation mark is opened and never closed. Close or remove it');
  }
  const width = (table[at] ?? []).findLastIndex((heading) => heading !== '') + 1;
  if (width > MOST_COLUMNS) throw new InputError(`it has more than ${MOST_COLUMNS} columns. Remove those not needed`);
  const header = table[at]?.slice(0, width) ?? [];
  const sheet: RawSheet = { general: [], rows: [], delimiter };
  for (const [index, cells] of table.entries()) {
    const place = `row ${index + 1}`;
    if (index < at) sheet.general.push(titleRow(place, cells, header));
    if (
      index <= at ||
      cells.every((cell) => cell === '') ||
      header.every((heading, column) => heading === cells[column])
    )
      continue;
    if (cells[0].startsWith('#') && !cells.some(isWork)) continue;
    const row: RawRow = { place, cells: header.map((heading, column): Cell => [heading, cells[column] ?? '']) };
    if (cells.slice(width).some((cell) => cell !== '')) {
      row.fault = `it has more cells than the header. Put quotes around any cell that holds "${delimiter}"`;
    }
    if (sheet.rows.push(row) > MOST_ROWS) break;
  }
  return sheet;
}

/** Above the header, `Customer: Acme` in one cell or two applies to the whole order. The rest is decoration. */
function titleRow(place: string, cells: string[], header: string[]): RawRow {
  const filled = cells.filter((cell) => cell !== '');
  const pairs = filled.map((cell, at): Cell => {
    const [heading, ...rest] = cell.split(':');
    const next = filled[at + 1] ?? '';
    return [heading, rest.join(':').trim() || (next.endsWith(':') ? '' : next)];
  });
  const row = {
    place,
    cells: pairs.filter(([heading]) => !['file', 'quantity', undefined].includes(fieldOf(heading))),
  };
  // Above a column of quantities, a count is their sum.
  const count = pairs.find(([heading, text]) => fieldOf(heading) === 'quantity' && /^\d+$/.test(text) && text !== '1');
  if (!count || header.some((heading) => fieldOf(heading) === 'quantity')) return row;
  return { ...row, fault: `${count[1]} could be the copies of each file or of all. Give each row its quantity` };
}
