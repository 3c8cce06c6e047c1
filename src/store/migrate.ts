import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { InputError } from '../common/errors.js';
import { packagePath } from '../common/paths.js';
import { flushSync } from './disk.js';

interface Step {
  name: string;
  version: number;
}

/** The migrations that the database has not seen. One from a newer version is an `InputError`. */
export function pendingMigrations(database: Database, folder = packagePath('migrations')): Step[] {
  const steps = readdirSync(folder)
    .filter((name) => /^\d+-.*\.sql$/.test(name))
    .map((name) => ({ name, version: Number.parseInt(name, 10) }))
    .sort((a, b) => a.version - b.version);
  const current = formatOf(database);
  const latest = steps.at(-1)?.version ?? 0;
  if (current > latest) {
    throw new InputError(
      `${database.name} was written by a newer Plateherd (format ${current}; this one knows ${latest}). ` +
        'Install the newer version, or restore a backup from before the upgrade.',
    );
  }
  return steps.filter(({ version }) => version > current);
}

/** The number of the last migration that the database has seen. */
export function formatOf(database: Database): number {
  return Number(database.pragma('user_version', { simple: true }));
}

/** Copies the database to `backups` beside it, then runs the pending migrations: all of them, or none. */
export function migrate(database: Database, folder = packagePath('migrations')): void {
  const steps = pendingMigrations(database, folder);
  const [current, latest] = [formatOf(database), steps.at(-1)?.version];
  if (latest === undefined) return;
  if (current > 0) {
    copyDatabase(database, join(dirname(database.name), 'backups', `before-migration-${current}-to-${latest}.db`));
  }
  database.transaction(() => {
    for (const { name } of steps) database.exec(readFileSync(join(folder, name), 'utf8'));
    database.pragma(`user_version = ${latest}`);
  })();
}

/** Writes the database as it is at one moment, whoever else is writing to it. The file is whole or absent. */
export function copyDatabase(database: Database, path: string): void {
  const draft = `${path}.part`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  rmSync(draft, { force: true });
  try {
    database.prepare('VACUUM INTO ?').run(draft);
    flushSync(draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
