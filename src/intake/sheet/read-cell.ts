import { InputError, isInputError } from '../../common/errors.js';
import { farmColour, farmMaterial } from '../filaments.js';
import { lettersOf } from '../file-kinds.js';
import { readDate } from './read-date.js';
import type { SheetContext, Wishes } from './types.js';

/** What people and exports write in a cell that they mean to leave empty. */
const EMPTY = /^(|[-–—~]|n\/?a|null|default)$/i;
/** No name, number or date is longer; the limit also bounds the work of reading one. */
const LONGEST_CELL = 200;
const YES = 'yes y true on 1 x ja oui si sí wahr vrai';
const NO = 'no n false off 0 none nein non falsch faux';
const AID = { auto: 'auto automatic ifneeded', always: `always ${YES}`, never: `never ${NO}` };
const POSE = { auto: 'auto automatic', always: `always best ${YES}`, never: `never keep asis original fixed ${NO}` };
const UNIT = {
  mm: 'mm millimetre millimetres millimeter millimeters',
  cm: 'cm centimetre centimetres centimeter centimeters',
  inch: 'inch inches in',
  m: 'm metre metres meter meters',
};
const PRIORITY = new Map(Object.entries({ low: -1, normal: 0, medium: 0, standard: 0, high: 1, urgent: 2, rush: 2 }));

function oneOf<Choice extends string>(text: string, choices: Record<Choice, string>): Choice {
  const names = Object.keys(choices) as Choice[];
  const choice = names.find((name) => choices[name].split(' ').includes(lettersOf(text)));
  if (!choice) throw new InputError(`is not one of ${names.join(', ')}`);
  return choice;
}

/** A number with a decimal point or comma, or NaN. */
function numberOf(text: string): number {
  const plain = text.replace('−', '-').trim();
  return /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]\d+)?$/i.test(plain) ? Number(plain.replace(',', '.')) : Number.NaN;
}

function readQuantity(text: string): number {
  const bare = text.replace(/^[x×] ?| ?([x×]|pcs?\.?|pieces?|copies|stk\.?|stück)$/gi, '');
  if (/^[1-9]\d{0,2}[.,]000$/.test(bare)) {
    const units = Number.parseInt(bare, 10);
    throw new InputError(`could be ${units} or ${units * 1000}. Write it without a separator`);
  }
  // Copies are whole, so three digits after a separator can only be thousands.
  const grouped = /^[1-9]\d{0,2}([.,' ’]\d{3})+([.,]0{1,2})?$/.test(bare);
  const quantity = grouped ? Number(bare.replace(/[.,]0{1,2}$|\D/g, '')) : numberOf(bare);
  if (!Number.isSafeInteger(quantity) || quantity < 0) throw new InputError('is not a whole number of copies');
  return quantity;
}

function readInfill(text: string): number {
  const infill = numberOf(text.replace(/%$/, ''));
  if (!(infill >= 0 && infill <= 100)) throw new InputError('is not a percentage from 0 to 100');
  if (infill > 0 && infill <= 1 && !text.endsWith('%')) {
    throw new InputError(`could be ${infill}% or ${Math.round(infill * 100)}%. Write it with a percent sign`);
  }
  return infill;
}

function readNozzle(text: string): number {
  const nozzle = numberOf(text.replace(/mm$/i, ''));
  if (!(nozzle >= 0.1 && nozzle <= 2)) throw new InputError('is not a diameter from 0.1 to 2 mm');
  return nozzle;
}

function readPriority(text: string): number {
  const priority = PRIORITY.get(lettersOf(text)) ?? numberOf(text);
  if (!Number.isSafeInteger(priority)) throw new InputError('is not a whole number or low, normal, high or urgent');
  return priority;
}

function readMaterial(text: string, context: SheetContext): string {
  const material = farmMaterial(text, context);
  if (!material) throw new InputError(`is not one of this farm's materials: ${context.materials.join(', ')}`);
  return material;
}

function readQuality(text: string, { qualities }: SheetContext): string {
  const quality = qualities ? qualities.find((name) => lettersOf(name) === lettersOf(text)) : text.toLowerCase();
  if (!quality) throw new InputError(`is not one of this farm's qualities: ${qualities?.join(', ')}`);
  return quality;
}

function readNames(text: string): string[] {
  return text.split(/[\s,;]+/).filter((name) => name !== '');
}

const READERS: { [Field in keyof Wishes]-?: (text: string, context: SheetContext) => Wishes[Field] } = {
  quantity: readQuantity,
  material: readMaterial,
  colour: (text, context) => (/^any$/i.test(text) ? undefined : farmColour(text, context)),
  quality: readQuality,
  infill: readInfill,
  nozzle: readNozzle,
  supports: (text) => oneOf(text, AID),
  brim: (text) => oneOf(text, AID),
  orient: (text) => oneOf(text, POSE),
  unit: (text) => oneOf(text, UNIT),
  priority: readPriority,
  due: (text, { timezone, dotsAreDayFirst }) => readDate(text, timezone, dotsAreDayFirst),
  customer: (text) => text,
  printers: readNames,
  tags: readNames,
};

/** Whether a cell asks for nothing. */
export function isEmptyCell(text: string): boolean {
  return EMPTY.test(text);
}

/** The value of a cell. The message of its InputError completes a sentence that begins with the cell. */
export function readCell(field: keyof Wishes, text: string, context: SheetContext): Wishes[keyof Wishes] {
  if (text.length > LONGEST_CELL) throw new InputError(`is longer than ${LONGEST_CELL} characters`);
  if (/^#[A-Z/0]+[!?]$|^#N\/A$|^##+$|^=|^\{…\}$|\ufffd/.test(text)) throw new InputError('is not a plain value');
  return READERS[field](field === 'customer' ? text : text.normalize('NFKC'), context);
}

/** Whether a cell is a value of this field. */
export function readsAs(field: keyof Wishes, text: string, context: SheetContext): boolean {
  try {
    return readCell(field, text, context) !== undefined;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return false;
  }
}
