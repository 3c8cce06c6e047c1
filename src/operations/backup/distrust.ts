import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FARM_PAUSED } from '../../farm/dispatch/gates.js';
import { waitingJobs } from '../../farm/jobs/queries.js';
import type { Store } from '../../store/store.js';

/** What an operator must do after a restore. */
export const AFTER_RESTORE =
  'Dispatch is paused. Check the filament in each printer, lower or cancel the orders that were printed or ' +
  'cancelled since the backup, clear each bed, and then resume dispatch.';

/**
 * Takes out of a restored database what may have stopped being true since it was saved. Running jobs, and waiting
 * plates that had reached their host, stay: the host is asked about each by its file's name before anything starts.
 */
export function distrust(store: Store, savedAt: string, filesFolder: string): void {
  const now = Date.now();
  store.transaction(() => {
    store
      .prepare("UPDATE printers SET bed = 'occupied', activityMark = NULL, bedReason = ?")
      .run('A backup was restored, which cannot know what is on it now.');
    for (const { id, hostFile } of waitingJobs(store)) {
      if (hostFile !== null) continue;
      store.jobs.update(id, { state: 'withdrawn', message: 'a backup was restored', endedAt: now });
      store.prepare("UPDATE copies SET result = 'returned' WHERE jobId = ?").run(id);
    }
    for (const { id, gcode } of store.prepare('SELECT id, gcode FROM jobs WHERE gcode IS NOT NULL').all()) {
      if (!existsSync(join(filesFolder, String(gcode)))) store.jobs.update(Number(id), { gcode: null });
    }
    // No host knows which filament is loaded now, or which orders are still wanted.
    store.setSetting(FARM_PAUSED, true);
    const text = `The backup of ${savedAt} was restored. ${AFTER_RESTORE}`;
    const links = { actor: 'command line', printerId: null, orderId: null, jobId: null };
    store.events.insert({ at: now, kind: 'action', text, unread: true, ...links });
  });
}
