import type { Database, Statement } from 'better-sqlite3';

type Value = string | number | null;
type Raw = Record<string, unknown>;

/** Rows of one table as records. `clause` is SQL that follows `FROM table`, with `?` for each value. */
export interface Table<Row extends { id: string | number }> {
  get(id: Row['id']): Row | undefined;
  select(clause?: string, ...values: Value[]): Row[];
  /** As `select`, without the cost of reading the rows. */
  ids(clause: string, ...values: Value[]): Row['id'][];
  insert(row: Omit<Row, 'id'> & Partial<Pick<Row, 'id'>>): Row;
  update(id: Row['id'], changes: Partial<Row>): void;
  remove(clause: string, ...values: Value[]): number;
}

/** Prepares each text of SQL once. */
export type Prepare = (sql: string) => Statement<unknown[], Raw>;

export function statementCache(database: Database): Prepare {
  const statements = new Map<string, Statement<unknown[], Raw>>();
  return (sql) => {
    const statement = statements.get(sql) ?? database.prepare<unknown[], Raw>(sql);
    statements.set(sql, statement);
    return statement;
  };
}

/** Maps a table whose columns are named as the record's fields; `json` and `flags` are those stored in another type. */
export function createTable<Row extends { id: string | number }>(
  prepare: Prepare,
  name: string,
  { json = [], flags = [] }: { json?: (keyof Row & string)[]; flags?: (keyof Row & string)[] } = {},
): Table<Row> {
  function decode(raw: Raw): Row {
    for (const column of json) if (raw[column] !== null) raw[column] = JSON.parse(String(raw[column]));
    for (const column of flags) raw[column] = raw[column] === 1;
    return raw as Row;
  }

  function encode(row: object): { columns: string[]; values: unknown[] } {
    const raw: Raw = { ...row };
    for (const column of json) if (raw[column] != null) raw[column] = JSON.stringify(raw[column]);
    for (const column of flags) if (raw[column] !== undefined) raw[column] = Number(raw[column]);
    const columns = Object.keys(raw).filter((column) => raw[column] !== undefined);
    return { columns, values: columns.map((column) => raw[column]) };
  }

  const select: Table<Row>['select'] = (clause = '', ...values) =>
    prepare(`SELECT ${name}.* FROM ${name} ${clause}`)
      .all(...values)
      .map(decode);

  return {
    select,
    ids: (clause, ...values) =>
      prepare(`SELECT ${name}.id FROM ${name} ${clause}`)
        .all(...values)
        .map(({ id }) => id as Row['id']),
    get: (id) => select('WHERE id = ?', id)[0],
    insert(row) {
      const { columns, values } = encode(row);
      const sql = `INSERT INTO ${name} (${columns}) VALUES (${columns.map(() => '?')})`;
      const { lastInsertRowid } = prepare(sql).run(...values);
      return { ...row, id: row.id ?? Number(lastInsertRowid) } as Row;
    },
    update(id, changes) {
      const { columns, values } = encode(changes);
      if (columns.length === 0) return;
      prepare(`UPDATE ${name} SET ${columns.map((column) => `${column} = ?`)} WHERE id = ?`).run(...values, id);
    },
    remove: (clause, ...values) => prepare(`DELETE FROM ${name} ${clause}`).run(...values).changes,
  };
}
