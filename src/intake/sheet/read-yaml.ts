import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Pair,
  parseAllDocuments,
  visit,
} from 'yaml';
import { InputError } from '../../common/errors.js';
import { isWork, lettersOf } from '../file-kinds.js';
import { fieldOf } from './headings.js';
import { type Cell, NESTED, type RawRow, type RawSheet } from './types.js';

const LISTS = new Set(['files', 'parts', 'items', 'models']);
/** Keys that only wrap what applies to every file. */
const WRAPPERS = new Set(['order', 'defaults', 'default']);
/** Merge keys and wrappers may nest this deep, which also ends an alias that holds itself. */
const DEEPEST = 4;
/** Aliases can multiply a small file; no real sheet has this many values. */
const MOST_VALUES = 200_000;

/** Reads a YAML sheet. Every value stays text, so that `no` and `1.10` mean what they would in a CSV cell. */
export function readYaml(text: string): RawSheet {
  const lineCounter = new LineCounter();
  const spaced = text.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  const sheet: RawSheet = { general: [], rows: [] };
  for (const document of parseAllDocuments(spaced, { schema: 'failsafe', uniqueKeys: false, lineCounter })) {
    const [error] = document.errors;
    if (error) throw new InputError(`it is not valid YAML: ${error.message.split('\n')[0].replace(/:$/, '')}`);
    checkSlips(document, lineCounter);
    readDocument(document, lineCounter, sheet);
  }
  return sheet;
}

/** Throws for valid YAML that would lose what its writer meant: `{ quantity:4 }`, or a row without its dash. */
function checkSlips(document: Document, lines: LineCounter): void {
  visit(document, {
    Map(_key, { items }) {
      const files = new Set<string>();
      for (const { key, value } of items) {
        if (!isScalar(key)) continue;
        const [name, place] = [String(key.value), `line ${lines.linePos(key.range?.[0] ?? 0).line}`];
        if (value === null && !isWork(name)) {
          throw new InputError(`"${name}" on ${place} has no value. Put a space after ":", and no comma in a number`);
        }
        if (files.has(name)) throw new InputError(`${place} names a second file in one entry. Begin each with "- "`);
        if (fieldOf(name) === 'file') files.add(name);
      }
    },
  });
}

/** Finds them all in one pass; the library would search the document for each alias. */
function aliasTargets(document: Document): Map<unknown, unknown> {
  const anchors = new Map<string, unknown>();
  const targets = new Map<unknown, unknown>();
  visit(document, {
    Node(_key, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

function readDocument(document: Document, lines: LineCounter, sheet: RawSheet): void {
  const targets = aliasTargets(document);
  let values = 0;

  function resolve(node: unknown): unknown {
    if (++values > MOST_VALUES) throw new InputError('it holds too many values. Split the order');
    if (!isAlias(node)) return node;
    const target = targets.get(node);
    if (!target) throw new InputError(`the alias on ${placeOf(node)} has no anchor. Write the value out`);
    return target;
  }

  function placeOf(node: unknown): string {
    return `line ${lines.linePos(isNode(node) ? (node.range?.[0] ?? 0) : 0).line}`;
  }

  function textOf(given: unknown, inList = false): string {
    const node = resolve(given);
    if (isSeq(node) && !inList) return node.items.map((item) => textOf(item, true)).join(', ');
    if (isMap(node) || isSeq(node)) return NESTED;
    if (!isScalar(node)) return '';
    // `colour: #ff0000` is a comment to YAML, but not to the person who wrote it.
    if (node.value === '' && /^[\da-f]{6}$/i.test(node.comment ?? '')) return `#${node.comment}`;
    return String(node.value ?? '').trim();
  }

  function pairsOf(given: unknown, depth = 0): Pair[] {
    const node = resolve(given);
    if (depth > DEEPEST) throw new InputError(`${placeOf(node)} is nested too deeply. Write the values out`);
    if (isSeq(node)) return node.items.flatMap((item) => pairsOf(item, depth + 1));
    if (!isMap(node)) return [];
    const own = node.items.filter((pair) => textOf(pair.key) !== '<<');
    const keys = new Set(own.map((pair) => textOf(pair.key)));
    const merged = node.items.flatMap((pair) => (textOf(pair.key) === '<<' ? pairsOf(pair.value, depth + 1) : []));
    return [...merged.filter((pair) => !keys.has(textOf(pair.key))), ...own];
  }

  function cellOf(pair: Pair): Cell {
    return [textOf(pair.key), textOf(pair.value)];
  }

  /** `clip.stl: 4`, or `clip.stl:` with its wishes below. */
  function keyedRow({ key, value }: Pair): RawRow {
    const wishes = isScalar(resolve(value)) ? [['quantity', textOf(value)] as Cell] : pairsOf(value).map(cellOf);
    return { place: placeOf(key), cells: [['file', textOf(key)], ...wishes] };
  }

  function listedRow(item: unknown): RawRow {
    if (!isMap(resolve(item))) return { place: placeOf(item), cells: [['file', textOf(item)]] };
    const pairs = pairsOf(item);
    if (
      pairs.length === 0 ||
      pairs.some((pair) => fieldOf(textOf(pair.key)) === 'file') ||
      fieldOf(textOf(pairs[0].key))
    ) {
      return { place: placeOf(item), cells: pairs.map(cellOf) };
    }
    const row = keyedRow(pairs[0]);
    return { ...row, cells: [...row.cells, ...pairs.slice(1).map(cellOf)] };
  }

  function readList(given: unknown): void {
    const node = resolve(given);
    if (isSeq(node)) for (const item of node.items) sheet.rows.push(listedRow(item));
    else if (isMap(node)) for (const pair of pairsOf(node)) sheet.rows.push(keyedRow(pair));
    else if (textOf(node) !== '') throw new InputError(`${placeOf(node)} is no list of files. Write "- file: NAME"`);
  }

  function readTop(given: unknown, depth: number): void {
    const node = resolve(given);
    if (!isMap(node)) {
      readList(node);
      return;
    }
    const pairs = pairsOf(node, depth);
    if (pairs.map(cellOf).some(([key, text]) => fieldOf(key) === 'file' && isWork(text))) {
      sheet.rows.push(listedRow(node));
      return;
    }
    for (const pair of pairs) {
      const key = textOf(pair.key);
      if (isWork(key)) sheet.rows.push(keyedRow(pair));
      else if (LISTS.has(lettersOf(key))) readList(pair.value);
      else if (WRAPPERS.has(lettersOf(key)) && !isScalar(resolve(pair.value))) readTop(pair.value, depth + 1);
      else if (!fieldOf(key) && !isScalar(resolve(pair.value)) && pair.value !== null && !isAnchored(pair.value)) {
        throw new InputError(`"${key}" on ${placeOf(pair.key)} is not a known key. List the files under "parts"`);
      } else if (!isAnchored(pair.value)) sheet.general.push({ place: placeOf(pair.key), cells: [cellOf(pair)] });
    }
  }

  readTop(document.contents, 0);
}

/** A block that is only there for aliases to use. */
function isAnchored(node: unknown): boolean {
  return isMap(node) && node.anchor !== undefined;
}
