/**
 * Makes every change to a store fail with SQLite's own SQLITE_FULL, until the function that it gives is called.
 * A page limit alone would stop only the few changes that need a new page, so each is made to need one.
 */
export function fillDatabase({ database }) {
  const tables = database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'");
  const triggers = tables.all().flatMap(({ name }) => ['INSERT', 'UPDATE', 'DELETE'].map((change) => [name, change]));
  database.exec('CREATE TEMP TABLE IF NOT EXISTS ballast (weight BLOB)');
  database.pragma('temp.max_page_count = 1000000');
  for (const [table, change] of triggers) {
    database.exec(`CREATE TEMP TRIGGER IF NOT EXISTS full_${table}_${change} AFTER ${change} ON main.${table}
      BEGIN INSERT INTO ballast VALUES (zeroblob(1000000)); END`);
  }
  database.pragma('temp.max_page_count = 50');
  return () => {
    for (const [table, change] of triggers) database.exec(`DROP TRIGGER IF EXISTS full_${table}_${change}`);
  };
}
