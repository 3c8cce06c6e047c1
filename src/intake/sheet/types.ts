import type { OrderWishes, PartWishes } from '../../farm/ports/order-desk.js';
import type { Filaments } from '../filaments.js';

/** A longer sheet is refused. */
export const MOST_ROWS = 5000;

/** The text of a YAML value that holds keys of its own. */
export const NESTED = '{…}';

/** Everything that a sheet can ask for. */
export type Wishes = PartWishes & OrderWishes;

/** A heading or key with its text, as written. */
export type Cell = [heading: string, text: string];

/** A row before its cells are understood. */
export interface RawRow {
  /** Where a person finds it: `row 4` or `line 12`. */
  place: string;
  cells: Cell[];
  /** Why its cells cannot be trusted. */
  fault?: string;
}

/** What CSV and YAML are both read into. */
export interface RawSheet {
  /** What applies to every file. */
  general: RawRow[];
  rows: RawRow[];
  /** Between the cells of a table. */
  delimiter?: string;
}

/** Wishes, and the questions about those that could not be read. */
export interface Asked {
  wishes: Wishes;
  questions: string[];
}

export interface SheetRow extends Asked {
  place: string;
  file: string;
}

export interface Sheet {
  /** Applies to every file. A sheet that cannot be read at all has only a question here. */
  general: Asked;
  rows: SheetRow[];
  notes: string[];
}

/** What the farm adds to the meaning of a cell. */
export interface SheetContext extends Filaments {
  timezone: string;
  qualities?: string[];
  /** The sheet shows that 03.04.2027 is in April. */
  dotsAreDayFirst?: boolean;
}
