import Database from 'better-sqlite3';
import { codeOf, InputError, messageOf } from '../common/errors.js';

/** Looks into a database without changing it, also while a daemon has it open. Damage is an `InputError`. */
export function inspectDatabase<Result>(path: string, look: (database: Database.Database) => Result): Result {
  const database = new Database(path, { readonly: true, fileMustExist: true });
  try {
    return look(database);
  } catch (error) {
    throw explainDamage(path, error);
  } finally {
    database.close();
  }
}

/** Reads every page. */
export function checkSound(database: Database.Database): void {
  const verdict = String(database.pragma('quick_check(1)', { simple: true }));
  if (verdict !== 'ok') throw damaged(database.name, verdict.replaceAll('\n', ' '));
}

/** Words SQLite's complaints about a broken file for an operator, and leaves any other error as it is. */
export function explainDamage(path: string, error: unknown): unknown {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? '') ? damaged(path, messageOf(error)) : error;
}

function damaged(path: string, cause: string): InputError {
  return new InputError(`${path} is damaged (${cause}). Put an earlier backup in place with \`plateherd restore\`.`);
}
