import { expect, test } from 'vitest';
import { createSight } from '../../src/farm/dispatch/observe.js';
import { withoutAddresses } from '../../src/farm/views/addresses.js';
import { createPaceKeeper } from '../../src/farm/views/pace.js';
import { testApi } from '../support/api.js';

const HOUR = 3_600_000;

test.each([
  ['http://10.0.0.7:5000/octo did not answer in time', 'Its host did not answer in time'],
  ['Cannot reach https://left.local: it refuses.', 'Cannot reach its host: it refuses.'],
  ['Not sent. http://[::1]:80 redirects to http://b/; look', 'Not sent. Its host redirects to another address; look'],
  ['connect EHOSTUNREACH 10.0.0.7:80 - Local (10.0.0.2:5123).', 'connect EHOSTUNREACH.'],
  ['Heater fault at 10:30', 'Heater fault at 10:30'],
])('"%s" is shown without an address', (said, shown) => {
  expect(withoutAddresses(said)).toBe(shown);
});

test('a print over midnight gives each day its hours, and days and printers agree', async () => {
  const api = await testApi({ printers: [{ id: 'a' }, { id: 'b', material: 'PETG' }] });
  const order = await api.order();
  const { id } = await api.print();
  api.machines.a.finish();
  await api.job('finished');
  const { store } = api.farm.context;
  const midnight = Date.parse('2020-03-10T00:00:00Z');
  store.orders.update(order, { createdAt: midnight - 12 * HOUR });
  store.jobs.update(id, { startedAt: midnight - 6 * HOUR, endedAt: midnight + 2 * HOUR, usedSeconds: 8 * 3600 });
  api.shift.wall = midnight + 4 * HOUR - Date.now();
  const figures = async (query) =>
    (await api.call('GET', `statistics?${query}`)).rows.map((row) => [
      row.jobs,
      row.printSeconds / 3600,
      row.utilisation,
    ]);
  const share = (value) => expect.closeTo(value, 2);

  // Two printers, for the 12 hours of the first day and the 4 of the second.
  expect(await figures('by=day&days=3')).toEqual([
    [0, 0, 0],
    [0, 6, share(6 / 24)],
    [1, 2, share(2 / 8)],
  ]);
  expect((await figures('by=printer&days=3'))[0]).toEqual([1, 8, share(8 / 16)]);
  expect((await figures('by=printer&days=1'))[0]).toEqual([1, 2, share(2 / 4)]);
  expect(await figures('by=order&days=1')).toEqual([[1, 2, share(2 / 8)]]);
  expect(await api.call('GET', `jobs/${id}`)).toMatchObject({ usedSeconds: 8 * 3600 });
});

test("the time left of someone else's print comes from its pace, pauses left out", () => {
  const secondsLeft = createPaceKeeper();
  const sight = createSight(0, true);
  const report = (seconds, progress, print = {}) => {
    sight.status = { ...sight.status, state: 'printing', file: 'vase.gcode', progress };
    sight.print = { file: 'vase.gcode', movedAt: seconds * 1000, unbroken: true, printedMs: null, ...print };
    return secondsLeft(sight);
  };
  expect([report(0, 0.5), report(10, 0.51), report(100, 0.6)]).toEqual([null, null, expect.closeTo(400)]);
  sight.stateSince = 5_000_000;
  expect([report(5000, 0.6), report(5100, 0.8)]).toEqual([null, expect.closeTo(100)]);
  expect(report(5200, 0.9, { printedMs: 1_800_000 })).toBeCloseTo(200);
});

test("someone else's print brings a visit, and no plate of ours on the timeline", async () => {
  const api = await testApi();
  api.machines.a.startPrint({ seconds: 600 });
  await api.until(() => api.printer().secondsLeft !== null);
  expect((await api.call('GET', 'attention')).nextVisit).toMatchObject({ printerId: 'a' });
  expect((await api.call('GET', 'schedule')).printers[0].plates).toEqual([]);
});

test('an order whose date has passed is not said to be late only in the future', async () => {
  const api = await testApi();
  for (const [name, hours] of Object.entries({ old: -1, tight: 1 })) {
    await api.order([{ size: [150, 150, 100] }], { name, due: Date.now() + hours * HOUR });
  }
  await api.until(() => api.tasks('late').length === 2);
  expect(
    api
      .tasks('late')
      .map(({ text }) => text)
      .sort(),
  ).toEqual(['Order old is past its date.', 'Order tight will be late.']);
});

test('a long history, added up in turns, counts each job once', async () => {
  const api = await testApi();
  await api.order();
  const { id } = await api.print();
  const { store } = api.farm.context;
  const [job, [copy]] = [store.jobs.get(id), store.copies.select()];
  store.transaction(() => {
    for (let index = 0; index < 2500; index++) {
      // Seven end at each instant, so that a turn's last job has company.
      const endedAt = Date.now() - (Date.now() % HOUR) - HOUR - Math.floor(index / 7) * HOUR;
      const past = { startedAt: endedAt - 60_000, endedAt, clearedAt: endedAt, usedSeconds: 60, usedGrams: 2, cost: 3 };
      const state = index % 10 === 0 ? 'failed' : 'finished';
      const added = store.jobs.insert({ ...job, ...past, state, id: undefined, gcode: null, hostFile: null });
      store.copies.insert({ ...copy, id: undefined, jobId: added.id, result: 'good' });
    }
  });
  for (const by of ['printer', 'order', 'day']) {
    const { rows } = await api.call('GET', `statistics?by=${by}&days=30`);
    const sum = (key) => Math.round(rows.reduce((total, row) => total + row[key], 0));
    expect(['jobs', 'failed', 'printSeconds', 'grams', 'cost'].map(sum)).toEqual([2500, 250, 150_000, 5000, 7500]);
  }
});
