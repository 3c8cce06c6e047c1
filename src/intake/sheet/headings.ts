import { lettersOf } from '../file-kinds.js';
import { isOneSlipApart } from '../near-names.js';
import type { Wishes } from './types.js';

/** Shorter words are one letter away from too many others. */
const SHORTEST_TO_MISSPELL = 6;

/** What a column or key is about. A `remark` is for people and means nothing to the farm. */
export type Field = keyof Wishes | 'file' | 'remark';

const SPELLINGS: Record<Field, string> = {
  // In order of trust: where a sheet has both `file` and `name`, the first names the file.
  file: 'file filename filepath path modelfile stl stlfile datei dateiname fichier archivo bestand model modelname part partname item name',
  quantity:
    'quantity qty count copies amount pcs pieces qnty anzahl menge stück stückzahl stk quantité qté cantidad quantità quantidade aantal antal ilość',
  material: 'material filament filamenttype materialtype matériau materiale materiaal',
  colour: 'colour color filamentcolour filamentcolor farbe couleur colore kleur',
  quality: 'quality printquality preset qualität qualité calidad',
  infill: 'infill infillpercent infilldensity fill filldensity füllung remplissage relleno',
  nozzle: 'nozzle nozzlesize nozzlediameter',
  supports: 'supports support stützen',
  brim: 'brim',
  orient: 'pose orient orientation',
  unit: 'unit units einheit',
  priority: 'priority prio priorität priorité prioridad',
  due: 'due duedate dueby deadline neededby dateneeded requiredby deliverydate liefertermin termin fällig échéance',
  customer: 'customer customername client kunde',
  printers: 'printers printer',
  tags: 'tags tag',
  remark: 'note notes comment comments remark remarks description',
};

const CHECKABLE = [
  'material',
  'quantity',
  'colour',
  'quality',
  'infill',
  'nozzle',
  'supports',
  'brim',
  'orient',
  'unit',
  'priority',
  'due',
] as const;

const BY_SPELLING = new Map(
  Object.entries(SPELLINGS).flatMap(([field, spellings]) =>
    spellings.split(' ').map((spelling, rank) => [spelling, { field: field as Field, rank }] as const),
  ),
);

function lookUp(heading: string): { field: Field; rank: number } | undefined {
  return BY_SPELLING.get(lettersOf(heading.replace(/\([^(]*\)|\[[^[]*\]/g, '')));
}

/** The field that a heading names, whatever its case, spacing or unit in brackets. */
export function fieldOf(heading: string): Field | undefined {
  return lookUp(heading)?.field;
}

/** Which of these headings names the file, or -1. */
export function fileColumn(headings: string[]): number {
  const ranks = headings.map(lookUp).map((known) => (known?.field === 'file' ? known.rank : Infinity));
  const best = ranks.reduce((least, rank) => Math.min(least, rank), Infinity);
  return best === Infinity ? -1 : ranks.indexOf(best);
}

/** The field that an unknown heading probably meant: `quantitiy`, or `Qty needed`. */
export function likelyField(heading: string): Field | undefined {
  const letters = lettersOf(heading);
  const words = heading.split(/[\s_-]+/).map(lettersOf);
  for (const [spelling, { field, rank }] of BY_SPELLING) {
    if (field === 'file' || field === 'remark') continue;
    if (spelling.length >= SHORTEST_TO_MISSPELL && isOneSlipApart(letters, spelling)) return field;
    if (field === 'quantity' && (rank <= 1 || spelling === 'copies') && words.includes(spelling)) return field;
  }
  return undefined;
}

/**
 * The fields that an unknown heading's cell may be for, if it reads as their value: `Date due` and `Number`, or any
 * column of materials. Fields that take any text would make a question of every `Customer ref`.
 */
export function possibleFields(heading: string): (keyof Wishes)[] {
  const named = heading.split(/[^\p{L}]+/u).map(fieldOf);
  if (/^(number|needed|required|wanted)(required|needed|toprint|ofparts|ofprints)?$/.test(lettersOf(heading)))
    named.push('quantity');
  return CHECKABLE.filter((field) => field === 'material' || named.includes(field));
}

/** Whether a cell asks for another shape than the file's, which the farm does not make. */
export function asksToReshape(heading: string, text: string): boolean {
  const isReshaping = /^(scale|scaling|scalefactor|scalepercent|mirror|mirrored)$/.test(lettersOf(heading));
  const isAsItIs = /^mirror/i.test(heading) ? /^(no?|false|0)$/i : /^(1|100)([.,]0+)? ?%?$|^1:1$/;
  return isReshaping && !isAsItIs.test(text);
}

/** Whether a cell labels a row that sums up others. */
export function isTotal(text: string): boolean {
  return /^(grand)?(total|totals|sum|summe|gesamt|subtotal)$/.test(lettersOf(text));
}
