import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { inspectDatabase } from '../../src/store/inspect.js';
import { lockDataFolder } from '../../src/store/lock.js';
import { formatOf, migrate } from '../../src/store/migrate.js';
import { DATABASE_FILE, openStore } from '../../src/store/store.js';
import { tempFolder } from '../support/temp.js';

/** A database of format 1 whose only row is still in its write-ahead log. */
function firstVersion() {
  const folder = tempFolder();
  const steps = join(folder, 'steps');
  mkdirSync(steps);
  const add = (name, sql) => writeFileSync(join(steps, name), sql);
  const database = new Database(join(folder, 'test.db'));
  onTestFinished(() => void database.close());
  database.pragma('journal_mode = WAL');
  add('001-first.sql', 'CREATE TABLE things (name TEXT);');
  migrate(database, steps);
  database.exec("INSERT INTO things VALUES ('one')");
  return { folder, database, add, migrate: () => migrate(database, steps) };
}

const contentOf = (database) => [formatOf(database), database.prepare('SELECT * FROM things').all()];

it('copies the database before a migration, and only then', () => {
  const { folder, database, add, migrate } = firstVersion();
  migrate();
  expect(existsSync(join(folder, 'backups'))).toBe(false);
  add('002-second.sql', 'ALTER TABLE things ADD size INTEGER;');
  add('010-third.sql', 'UPDATE things SET size = 3;');
  migrate();
  expect(contentOf(database)).toEqual([10, [{ name: 'one', size: 3 }]]);
  const copy = join(folder, 'backups', 'before-migration-1-to-10.db');
  expect(inspectDatabase(copy, contentOf)).toEqual([1, [{ name: 'one' }]]);
});

it('leaves the old format whole when any migration fails', () => {
  const { database, add, migrate } = firstVersion();
  add('002-second.sql', 'DELETE FROM things;');
  add('003-third.sql', 'UPDATE absent SET size = 3;');
  expect(migrate).toThrow(/no such table/);
  expect(contentOf(database)).toEqual([1, [{ name: 'one' }]]);
});

it('does not migrate when the copy cannot be made', () => {
  const { folder, database, add, migrate } = firstVersion();
  writeFileSync(join(folder, 'backups'), 'a file in the way');
  add('002-second.sql', 'DELETE FROM things;');
  expect(migrate).toThrow(/EEXIST/);
  expect(contentOf(database)).toEqual([1, [{ name: 'one' }]]);
});

it('refuses a database from a newer version, and leaves it as it is', () => {
  const folder = tempFolder();
  const store = openStore(folder);
  store.database.pragma(`user_version = ${formatOf(store.database) + 1}`);
  store.close();
  const before = readFileSync(join(folder, DATABASE_FILE));
  expect(() => openStore(folder)).toThrow(/written by a newer Plateherd.*Install the newer version/);
  expect(readFileSync(join(folder, DATABASE_FILE)).equals(before)).toBe(true);
});

it('says what to do about a damaged database', () => {
  const folder = tempFolder();
  writeFileSync(join(folder, DATABASE_FILE), 'not a database'.repeat(100));
  expect(() => openStore(folder)).toThrow(/is damaged.*plateherd restore/);
});

it('lets one holder have a data folder at a time', () => {
  const folder = tempFolder();
  const unlock = lockDataFolder(folder);
  expect(() => lockDataFolder(folder)).toThrow(/Another Plateherd is running/);
  unlock();
  lockDataFolder(folder)();
});
