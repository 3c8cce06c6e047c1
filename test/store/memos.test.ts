import { expect, it } from 'vitest';
import { testFarm } from '../support/farm.js';

it("reads again after any change to a printer's rows, or a rollback, and not after another's", async () => {
  const rig = await testFarm({ printers: [{ id: 'a' }, { id: 'b' }] });
  await rig.order([{}], { printers: ['a'] });
  await rig.uploaded();
  const { store } = rig.farm.context;
  let reads = 0;
  const after = (sql) => {
    store.database.exec(sql);
    return store.ofPrinter('a', 'test', () => ++reads);
  };
  const changes = [
    "UPDATE printers SET failures = 1 WHERE id = 'a'",
    'UPDATE jobs SET grams = 1',
    'UPDATE copies SET share = 1',
  ];
  expect(['', "UPDATE printers SET failures = 1 WHERE id = 'b'", ...changes].map(after)).toEqual([1, 1, 2, 3, 4]);
  expect(['BEGIN; DELETE FROM jobs', 'ROLLBACK', ''].map(after)).toEqual([5, 6, 6]);
});
