import type { Database } from 'better-sqlite3';

type Subject = 'printer' | 'job' | 'order' | 'setting';

/** For each table, the ids of the subjects that a changed row concerns. */
const WATCHED: Record<string, Partial<Record<Subject, string>>> = {
  printers: { printer: 'ROW.id' },
  jobs: { printer: 'ROW.printerId', job: 'ROW.id' },
  copies: {
    printer: '(SELECT printerId FROM jobs WHERE id = ROW.jobId)',
    job: 'ROW.jobId',
    order: '(SELECT orderId FROM parts WHERE id = ROW.partId)',
  },
  orders: { order: 'ROW.id' },
  parts: { order: 'ROW.orderId' },
  settings: { setting: 'ROW.id' },
};

/** Of each subject, so that paging through a long history does not keep it all. */
const MOST_IDS = 2500;

/**
 * Gives what `read` gave last time under this name, unless the subject's rows have changed since: a printer's own, its
 * jobs and their copies; a job's own and its copies; an order's own, its parts and their copies. `read` must depend on
 * nothing else, and its result is shared, so nobody may change it.
 */
export type Memo = <Value>(subject: Subject, id: string | number, name: string, read: () => Value) => Value;

/** Triggers of this connection do the forgetting, so no way of writing can leave a memo stale. */
export function createMemos(database: Database): Memo {
  const memos: Record<Subject, Map<unknown, Map<string, unknown>>> = {
    printer: new Map(),
    job: new Map(),
    order: new Map(),
    setting: new Map(),
  };
  database.function('forget', (subject: Subject, id: unknown) => Number(memos[subject].delete(id)));
  for (const [table, subjects] of Object.entries(WATCHED)) {
    const calls = Object.entries(subjects).map(([subject, id]) => `forget('${subject}', ${id})`);
    for (const [event, row] of Object.entries({ INSERT: 'NEW', UPDATE: 'NEW', DELETE: 'OLD' })) {
      database.exec(`CREATE TEMP TRIGGER ${table}_${event} AFTER ${event} ON ${table}
        BEGIN SELECT ${calls.join().replaceAll('ROW', row)}; END`);
    }
  }
  return <Value>(subject: Subject, id: string | number, name: string, read: () => Value): Value => {
    const byId = memos[subject];
    const known = byId.get(id);
    if (known?.has(name)) return known.get(name) as Value;
    const value = read();
    // What a transaction sees may yet be rolled back.
    if (database.inTransaction) return value;
    byId.set(id, (byId.get(id) ?? new Map()).set(name, value));
    if (byId.size > MOST_IDS) byId.delete(byId.keys().next().value);
    return value;
  };
}
