import { readdir, rm, stat } from 'node:fs/promises';
import type { Shelf } from '../store/files.js';
import type { Context } from './context.js';
import { isPrinting } from './dispatch/observe.js';

const DAY_MS = 86_400_000;

/** A file that the database does not know may belong to work that is not stored yet. */
const STRAY_AFTER_MS = DAY_MS;

/** Looks again at every printer that has something going on, in case an event was missed or a wait is over. */
export function reconcile(context: Context): void {
  const sql = `SELECT printerId FROM jobs WHERE state IN ('slicing', 'ready')
    UNION SELECT printerId FROM jobs INDEXED BY jobsOnBeds WHERE startedAt IS NOT NULL AND clearedAt IS NULL
    UNION SELECT printerId FROM jobs INDEXED BY jobsToRevoke WHERE revoke = 1`;
  const active = new Set(
    context.store
      .prepare(sql)
      .all()
      .map(({ printerId }) => printerId),
  );
  for (const [id, station] of context.stations) if (active.has(id) || isPrinting(station.sight.status)) station.poke();
}

/** Removes G-code past its retention, here and on the hosts, and files that nothing refers to. */
export async function tidy(context: Context): Promise<void> {
  const { store } = context;
  const now = context.clock.now();
  // A started job whose file is yet to leave its host keeps its G-code: that is what makes it bar the next start.
  const expired = `(gcode IS NOT NULL OR hostFile IS NOT NULL) AND asks = 0 AND (revoke = 0 OR startedAt IS NULL)
    AND (state = 'withdrawn' OR (clearedAt IS NOT NULL AND endedAt < ?))`;
  const before = now - context.config.retention.gcodeDays * DAY_MS;
  const old = store.jobs.select(`INDEXED BY jobsWithFiles WHERE ${expired}`, before);
  store.transaction(() => {
    // Only names that we uploaded are ever removed from a host; its station does that when the printer is idle.
    for (const job of old) store.jobs.update(job.id, { gcode: null, revoke: job.hostFile !== null });
    const withdrawn = "WHERE endedAt < ? AND state = 'withdrawn' AND hostFile IS NULL";
    store.jobs.remove(`${withdrawn} AND endedAt > ?`, now - DAY_MS, now - 30 * DAY_MS);
  });
  for (const { gcode, printerId } of old) {
    if (gcode?.startsWith('gcode/')) await rm(context.files.path(gcode), { force: true });
    context.stations.get(printerId)?.poke();
  }
  await removeStrays(context, 'scratch', null);
  await removeStrays(context, 'gcode', 'SELECT gcode AS name FROM jobs WHERE gcode IS NOT NULL');
  await removeStrays(context, 'sources', 'SELECT DISTINCT source AS name FROM parts');
}

async function removeStrays({ store, files }: Context, shelf: Shelf, usedSql: string | null): Promise<void> {
  const names = (await readdir(files.path(shelf))).map((name) => `${shelf}/${name}`);
  const used = new Set(
    usedSql
      ? store
          .prepare(usedSql)
          .all()
          .map(({ name }) => name)
      : [],
  );
  // A clock that is put forward, as at a Raspberry Pi's boot, must not age the files of an order being read.
  const now = Math.min(Date.now(), performance.timeOrigin + performance.now());
  for (const name of names.filter((each) => !used.has(each))) {
    const changed = await stat(files.path(name)).then(
      ({ mtimeMs }) => mtimeMs,
      () => Infinity,
    );
    if (now - changed > STRAY_AFTER_MS) await rm(files.path(name), { force: true, recursive: true });
  }
}
