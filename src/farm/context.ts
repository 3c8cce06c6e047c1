import { NotFoundError } from '../common/errors.js';
import type { Log } from '../common/log.js';
import type { FarmConfig, PrinterConfig } from '../config/schema.js';
import type { Presets } from '../prepare/wishes.js';
import type { Calendar } from '../schedule/calendar.js';
import type { Schedule } from '../schedule/types.js';
import type { FileStore } from '../store/files.js';
import type { Store } from '../store/store.js';
import type { Table } from '../store/table.js';
import type { Station } from './dispatch/station.js';
import type { Slicer } from './ports/slicer.js';
import type { Workshop } from './ports/workshop.js';
import type { EventKind, EventRecord } from './records.js';

/** Both in milliseconds. Waits are timed by `steady`, which a jump of the wall clock does not move. */
export interface Clock {
  now(): number;
  steady(): number;
}

export const systemClock: Clock = { now: () => Date.now(), steady: () => performance.now() };

/** What every part of the farm works with. */
export interface Context {
  store: Store;
  files: FileStore;
  slicer: Slicer;
  presets: Presets;
  workshop: Workshop;
  clock: Clock;
  log: Log;
  config: FarmConfig;
  calendar: Calendar;
  /** One for each printer in the farm file. */
  stations: Map<string, Station>;
  /** The latest plan; all but the waiting plates are a forecast. */
  schedule: Schedule | null;
  /** When the batch window of each newly arrived order opened, by the steady clock. */
  arrivals: Map<number, number>;
  /** Lasting faults of the daemon itself, by what they concern. */
  troubles: Map<string, string>;
  /** Grows whenever stored state or the plan changes. */
  version(): number;
  /** Says that stored state changed: the farm plans again and tells its listeners. Safe inside a transaction. */
  changed(): void;
  /** Tells the listeners that something live, such as a temperature, changed. */
  refreshed(): void;
}

type EventLinks = Partial<Pick<EventRecord, 'actor' | 'printerId' | 'orderId' | 'jobId' | 'unread'>>;

/** Adds a line to the history, and calls `changed`. */
export function record(context: Context, kind: EventKind, text: string, links: EventLinks = {}): void {
  const none = { actor: null, printerId: null, orderId: null, jobId: null, unread: false };
  context.store.events.insert({ ...none, ...links, at: context.clock.now(), kind, text });
  context.log.info({ kind, ...links }, text);
  context.changed();
}

/** The row with this id; `what` names it in the error if there is none. */
export function found<Row extends { id: string | number }>(table: Table<Row>, id: Row['id'], what: string): Row {
  const row = table.get(id);
  if (!row) throw new NotFoundError(`There is no ${what} ${id}.`);
  return row;
}

export function stationOf(context: Context, id: string): Station {
  const station = context.stations.get(id);
  if (!station) throw new NotFoundError(`There is no printer ${id} in the farm file.`);
  return station;
}

/** Whether the farm file has a printer that really prints. */
export function hasRealPrinter({ printers }: { printers: PrinterConfig[] }): boolean {
  return printers.some((printer) => !printer.simulated);
}
