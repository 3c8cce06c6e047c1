import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { InputError } from '../common/errors.js';
import { packagePath } from '../common/paths.js';

/** Runs the numbered SQL files that the database has not seen, after copying it to `backups` beside it. */
export function migrate(database: Database, folder = packagePath('migrations')): void {
  const steps = readdirSync(folder)
    .filter((name) => /^\d+-.*\.sql$/.test(name))
    .map((name) => ({ name, version: Number.parseInt(name, 10) }))
    .sort((a, b) => a.version - b.version);
  const current = Number(database.pragma('user_version', { simple: true }));
  const latest = steps.at(-1)?.version ?? 0;
  if (current > latest) {
    throw new InputError(
      `${database.name} was written by a newer Plateherd (format ${current}; this one knows ${latest}). ` +
        'Install the newer version, or restore a backup.',
    );
  }
  if (current > 0 && current < latest) {
    const copy = join(dirname(database.name), 'backups', `before-migration-${current}-to-${latest}.db`);
    mkdirSync(dirname(copy), { recursive: true });
    rmSync(copy, { force: true });
    database.prepare('VACUUM INTO ?').run(copy);
  }
  for (const { name, version } of steps.filter((step) => step.version > current)) {
    database.transaction(() => {
      database.exec(readFileSync(join(folder, name), 'utf8'));
      database.pragma(`user_version = ${version}`);
    })();
  }
}
