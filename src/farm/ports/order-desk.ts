import type { Unit } from '../../mesh/model.js';
import type { OrientMode } from '../../orient/types.js';

export type AidChoice = 'auto' | 'always' | 'never';

/** What an operator can ask for a part; what is left out comes from the farm file. */
export interface PartWishes {
  quantity?: number;
  material?: string;
  colour?: string;
  quality?: string;
  /** Percent. */
  infill?: number;
  nozzle?: number;
  supports?: AidChoice;
  brim?: AidChoice;
  orient?: OrientMode;
  unit?: Unit;
  /** Higher goes first; 0 is normal. Absent means the order's. */
  priority?: number;
  /** Milliseconds since 1970. Absent means the order's. */
  due?: number;
}

/** One model or G-code file of an order. Archives are already unpacked. */
export interface FileRequest extends PartWishes {
  /** Its name within the order, with `/` between folders. */
  file: string;
  /** Where it can be read until the call returns. */
  path: string;
  /** A question that a person must answer before it is printed. */
  hold?: string;
}

export interface OrderWishes {
  customer?: string;
  priority?: number;
  /** Milliseconds since 1970. */
  due?: number;
  /** Only these printers may take it. */
  printers?: string[];
  /** A printer needs all of these. */
  tags?: string[];
}

export interface OrderRequest extends OrderWishes {
  /** The same key never makes a second order. */
  key: string;
  name: string;
  files: FileRequest[];
  /** Remarks for the operator, such as a sheet's row whose file is missing. */
  notes: string[];
}

export interface Refusal {
  file: string;
  /** The cause and, where there is one, the remedy. */
  reason: string;
}

export interface Receipt {
  /** Null if every file was refused. */
  orderId: string | null;
  refused: Refusal[];
  /** An earlier request had this key, and made the order. */
  repeated?: true;
}

/** Where the inbox and uploads hand in work. A call that rejects has stored nothing and may be repeated. */
export interface OrderDesk {
  /** A repeated key gives the first call's receipt again, refusals included. */
  submit(request: OrderRequest): Promise<Receipt>;
  /**
   * Restates an order after its sheet or more files arrived. Files that it already has (by `file`) take the new
   * wishes and holds, the others are added, and the notes are replaced. It may be repeated with the same effect.
   * It rejects with an InputError if the order is gone or cancelled; the new files then become an order of their own.
   * With the `earlier` request, only what differs from it is changed, and an operator's own changes stay.
   */
  amend(orderId: string, request: OrderRequest, earlier?: OrderRequest): Promise<Receipt>;
}
