import { join } from 'node:path';
import Database from 'better-sqlite3';
import type { CopyRecord, EventRecord, JobRecord, OrderRecord, PartRecord, PrinterRecord } from '../farm/records.js';
import type { PartGeometry } from '../schedule/types.js';
import { explainDamage } from './inspect.js';
import { createMemos, type Memo } from './memos.js';
import { migrate } from './migrate.js';
import { createTable, type Prepare, statementCache, type Table } from './table.js';

export const DATABASE_FILE = 'plateherd.db';

export interface Store {
  database: Database.Database;
  prepare: Prepare;
  printers: Table<PrinterRecord>;
  orders: Table<OrderRecord>;
  parts: Table<PartRecord>;
  geometries: Table<{ id: string; value: PartGeometry }>;
  jobs: Table<JobRecord>;
  copies: Table<CopyRecord>;
  events: Table<EventRecord>;
  memo: Memo;
  setting<Value>(id: string): Value | undefined;
  setSetting(id: string, value: unknown): void;
  /** All of `work` is stored, or none. Calls may nest. */
  transaction<Result>(work: () => Result): Result;
  close(): void;
}

/** Opens the data folder's database, creating or migrating it as needed. */
export function openStore(folder: string): Store {
  const database = new Database(join(folder, DATABASE_FILE));
  try {
    database.pragma('journal_mode = WAL');
    // The intent to start a print must survive a power cut.
    database.pragma('synchronous = FULL');
    database.pragma('foreign_keys = ON');
    migrate(database);
    // The memos' triggers must not need a temporary file, which a full disk would refuse.
    database.pragma('temp_store = MEMORY');
  } catch (error) {
    database.close();
    throw explainDamage(database.name, error);
  }
  const prepare = statementCache(database);
  const settings = createTable<{ id: string; value: unknown }>(prepare, 'settings', { json: ['value'] });
  const atomically = database.transaction((work: () => unknown) => work());
  const printers = createTable<PrinterRecord>(prepare, 'printers', { flags: ['maintenance', 'paused'] });
  const memo = createMemos(database);
  return {
    database,
    prepare,
    printers: { ...printers, get: (id) => memo('printer', id, 'row', () => printers.get(id)) },
    orders: createTable(prepare, 'orders', { json: ['wishes', 'notes', 'refused'], flags: ['sample', 'late'] }),
    parts: createTable(prepare, 'parts', { json: ['wishes', 'facts', 'hold'], flags: ['alone'] }),
    geometries: createTable(prepare, 'geometries', { json: ['value'] }),
    jobs: createTable(prepare, 'jobs', { json: ['plate'], flags: ['revoke', 'asks'] }),
    copies: createTable(prepare, 'copies', { json: ['layout'] }),
    events: createTable(prepare, 'events', { flags: ['unread'] }),
    memo,
    setting: <Value>(id: string) => memo('setting', id, 'value', () => settings.get(id)?.value as Value | undefined),
    setSetting(id, value) {
      prepare('INSERT OR REPLACE INTO settings (id, value) VALUES (?, ?)').run(id, JSON.stringify(value));
    },
    transaction: <Result>(work: () => Result) => atomically(work) as Result,
    close: () => database.close(),
  };
}
