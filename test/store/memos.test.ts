import { expect, it } from 'vitest';
import { ACTOR, testFarm } from '../support/farm.js';

it("reads again after any change to a printer's rows, or a rollback, and not after another's", async () => {
  const rig = await testFarm({ printers: [{ id: 'a' }, { id: 'b' }] });
  await rig.order([{}], { printers: ['a'] });
  await rig.uploaded();
  const { store } = rig.farm.context;
  let reads = 0;
  const after = (sql) => {
    store.database.exec(sql);
    return store.memo('printer', 'a', 'test', () => ++reads);
  };
  const changes = [
    "UPDATE printers SET failures = 1 WHERE id = 'a'",
    'UPDATE jobs SET grams = 1',
    'UPDATE copies SET share = 1',
  ];
  expect(['', "UPDATE printers SET failures = 1 WHERE id = 'b'", ...changes].map(after)).toEqual([1, 1, 2, 3, 4]);
  expect(['BEGIN; DELETE FROM jobs', 'ROLLBACK', ''].map(after)).toEqual([5, 6, 6]);
});

it('lists a closed order as it is now, after a change to it or to the defaults', async () => {
  const rig = await testFarm();
  const id = await rig.order();
  const listed = () => rig.farm.view.orders({ limit: 1 })[0];
  rig.farm.setOrderState(id, 'cancelled', ACTOR);
  expect(listed()).toMatchObject({ closedAt: expect.any(String), customer: null, parts: [{ quality: 'standard' }] });
  const { store, config } = rig.farm.context;
  store.orders.update(id, { wishes: { customer: 'Stores' } });
  store.parts.update(listed().parts[0].id, { file: 'other.stl' });
  expect(listed()).toMatchObject({ customer: 'Stores', parts: [{ file: 'other.stl' }] });
  rig.farm.context.config = { ...config, print: { ...config.print, quality: 'fine' } };
  expect(listed().parts[0].quality).toBe('fine');
});

it('gives a setting as last stored, and not as a transaction that failed left it', async () => {
  const { store } = (await testFarm()).farm.context;
  expect(store.setting('test')).toBeUndefined();
  store.setSetting('test', 1);
  const failing = () => {
    store.setSetting('test', store.setting('test') + 1);
    throw new Error(`It is ${store.setting('test')}`);
  };
  expect(() => store.transaction(failing)).toThrow('It is 2');
  expect(store.setting('test')).toBe(1);
});

it('lists a job as it is now, after a change to it or to its copies', async () => {
  const rig = await testFarm();
  await rig.order([{ quantity: 2 }]);
  await rig.uploaded();
  const listed = () => rig.farm.view.jobs({ limit: 1 })[0];
  const { id, copies } = listed();
  expect(copies).toBe(2);
  expect(listed()).toBe(listed());
  const { store } = rig.farm.context;
  store.jobs.update(id, { grams: 12.5 });
  expect(listed().grams).toBe(12.5);
  store.copies.remove('WHERE jobId = ? AND position = 1', id);
  expect(listed().copies).toBe(1);
});
