import type { Database } from 'better-sqlite3';

/** For each table, the printer that a changed row concerns. */
const WATCHED = {
  printers: 'ROW.id',
  jobs: 'ROW.printerId',
  copies: '(SELECT printerId FROM jobs WHERE id = ROW.jobId)',
};

/**
 * Gives what `read` gave last time under this name, unless the printer's row, jobs or copies have changed since.
 * `read` must depend on nothing else, and its result is shared, so nobody may change it.
 */
export type OfPrinter = <Value>(printerId: string, name: string, read: () => Value) => Value;

/** Triggers of this connection do the forgetting, so no way of writing can leave a memo stale. */
export function createPrinterMemos(database: Database): OfPrinter {
  const memos = new Map<unknown, Map<string, unknown>>();
  database.function('forgetPrinter', (id: unknown) => Number(memos.delete(id)));
  for (const [table, printer] of Object.entries(WATCHED)) {
    for (const [event, row] of Object.entries({ INSERT: 'NEW', UPDATE: 'NEW', DELETE: 'OLD' })) {
      database.exec(`CREATE TEMP TRIGGER ${table}_${event} AFTER ${event} ON ${table}
        BEGIN SELECT forgetPrinter(${printer.replace('ROW', row)}); END`);
    }
  }
  return <Value>(printerId: string, name: string, read: () => Value): Value => {
    const known = memos.get(printerId) ?? new Map<string, unknown>();
    if (known.has(name)) return known.get(name) as Value;
    const value = read();
    // What a transaction sees may yet be rolled back.
    if (!database.inTransaction) memos.set(printerId, known.set(name, value));
    return value;
  };
}
