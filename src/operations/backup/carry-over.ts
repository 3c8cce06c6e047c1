import { join } from 'node:path';
import { inspectDatabase } from '../../store/inspect.js';
import { DATABASE_FILE, type Store } from '../../store/store.js';

/** What the replaced data knew, and the backup does not. */
export interface Later {
  /** By name. */
  laterOrders: string[];
  /** Copies for the backup's orders, printed or begun on plates that it cannot ask a host about. */
  laterCopies: Omit<Made, 'jobId' | 'key'>[];
}

interface Made {
  jobId: number;
  key: string;
  order: string;
  file: string;
  copies: number;
}

const MADE_SINCE = `SELECT jobId, orders.key, orders.name AS "order", parts.file, count(*) AS copies
  FROM jobs JOIN copies ON jobId = jobs.id JOIN parts ON parts.id = partId JOIN orders ON orders.id = orderId
  WHERE jobs.startedAt >= ? AND copies.result IN ('pending', 'held', 'good') AND orders.sample = 0
  GROUP BY jobId, partId ORDER BY orderId, partId`;

/** Learns from the database that is being replaced, if it can still be read. Numbers that it gave out are not given again. */
export function carryOver(store: Store, data: string, savedAt: string): Later {
  let present: { counters: { name: string; seq: number }[]; orders: { key: string; name: string }[]; made: Made[] };
  try {
    present = inspectDatabase(join(data, DATABASE_FILE), (database) => ({
      counters: database.prepare<[], { name: string; seq: number }>('SELECT name, seq FROM sqlite_sequence').all(),
      orders: database
        .prepare<[], { key: string; name: string }>('SELECT key, name FROM orders WHERE sample = 0 ORDER BY id')
        .all(),
      made: database.prepare<[number], Made>(MADE_SINCE).all(Date.parse(savedAt)),
    }));
  } catch {
    return { laterOrders: [], laterCopies: [] };
  }
  for (const { name, seq } of present.counters) {
    const { changes } = store.prepare('UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?').run(seq, name);
    if (changes === 0) store.prepare('INSERT INTO sqlite_sequence (name, seq) VALUES (?, ?)').run(name, seq);
  }
  const known = store.prepare('SELECT 1 FROM orders WHERE key = ?');
  const byFile = new Map<string, Later['laterCopies'][number]>();
  for (const { jobId, key, order, file, copies } of present.made) {
    if (!known.get(key) || store.jobs.get(jobId)?.hostFile) continue;
    const id = JSON.stringify([key, file]);
    byFile.set(id, { order, file, copies: copies + (byFile.get(id)?.copies ?? 0) });
  }
  return {
    laterOrders: present.orders.flatMap(({ key, name }) => (known.get(key) ? [] : name)),
    laterCopies: [...byFile.values()],
  };
}
