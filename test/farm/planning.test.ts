import { expect, test, vi } from 'vitest';
import { ACTOR, testFarm } from '../support/farm.js';
import { quickSlicer } from '../support/quick-slicer.js';

const HOUR = 3_600_000;
const PAIR = [{ id: 'a' }, { id: 'b' }];
const other = (id) => (id === 'a' ? 'b' : 'a');
const filesOf = (rig, job) => [...new Set(rig.farm.view.job(job.id).plate.map(({ file }) => file))];
const made = (rig) => rig.farm.context.store.jobs.select('').length;

async function replan(rig) {
  rig.farm.replan();
  await rig.settle();
}

test.each(['a', 'b'])('a part goes to %s, the only printer whose bed was cleared', async (id) => {
  const rig = await testFarm({ printers: PAIR });
  await rig.clear(id);
  await rig.order();
  await rig.settle();
  expect([rig.printer(other(id)).next, made(rig)]).toEqual([null, 1]);
  await rig.job('printing', id);
});

test('a plate that waits for a bed to be cleared goes to the printer that is cleared instead', async () => {
  const rig = await testFarm({ printers: PAIR });
  await rig.order();
  const { id } = await rig.until(() => rig.farm.view.printers().find(({ next }) => next?.state === 'ready'));
  await rig.clear(other(id));
  await rig.settle();
  expect([rig.printer(id).next, made(rig)]).toEqual([null, 2]);
  await rig.job('printing', other(id));
});

test('a bed that the operators pass over loses its plate to a busy printer, until it is cleared', async () => {
  const rig = await testFarm({ printers: PAIR });
  await rig.order([{ size: [150, 150, 4], quantity: 4 }]);
  const { id } = await rig.uploaded('a');
  await rig.print('b');
  await replan(rig);
  expect(rig.printer('a').next.id).toBe(id);
  rig.shift.wall += 2 * HOUR;
  await replan(rig);
  expect(rig.printer('a').next).toBeNull();
  await rig.print('a');
});

test('a part that slices past maxHours waits, and its overrun is not held against other parts', async () => {
  const seconds = ({ objects }) => (objects.some(({ label }) => label.startsWith('ODD')) ? 5 * 3600 : undefined);
  const slicer = quickSlicer((request) => seconds(request) && { seconds: seconds(request) });
  const rig = await testFarm({ slicer, settings: { plates: { maxHours: 2 } } });
  const order = await rig.order([
    { file: 'odd.stl', size: [15, 15, 3] },
    { file: 'plain.stl', size: [30, 30, 12] },
  ]);
  // Either may be the cause until each has been sliced alone, and a printer has only one sliced plate waiting.
  expect(filesOf(rig, await rig.print())).toEqual(['plain.stl']);
  await rig.settle();
  expect(rig.farm.view.order(order).parts.map(({ waitsFor }) => waitsFor)).toEqual([
    expect.stringContaining('takes 5.1 h'),
    null,
  ]);
  const count = made(rig);
  await rig.restart();
  await replan(rig);
  expect(made(rig)).toBe(count);
  await rig.farm.changePart(rig.farm.view.order(order).parts[1].id, { quantity: 3 }, ACTOR);
  await rig.settle();
  expect(rig.farm.view.job(rig.printer().next.id).plate).toHaveLength(2);
});

test.each([
  ['any shift', { seconds: 3 * 3600 }, /longest shift is 2 h/],
  ['what the running print leaves on the spool', { grams: 60 }, /load a new spool/],
])('a part that slices past %s is sliced once, and says why it waits', async (_, usage, reason) => {
  const slicer = quickSlicer(({ objects }) => (objects[0].label.startsWith('ODD') ? usage : { grams: 50 }));
  const operators = { hours: ['Mon-Sun 08:00-10:00'], timezone: 'UTC', printUnattended: false };
  const rig = await testFarm({ slicer, settings: { operators } });
  rig.shift.wall = new Date().setUTCHours(24 + 8, 10) - Date.now();
  rig.farm.loadFilament('a', { material: 'PLA', grams: 100 }, ACTOR);
  await rig.order();
  await rig.print();
  const order = await rig.order([{ file: 'odd.stl' }]);
  await rig.until(() => made(rig) > 2 || rig.farm.view.order(order).parts[0].waitsFor);
  await replan(rig);
  expect([made(rig), rig.farm.view.order(order).parts[0].waitsFor]).toEqual([2, expect.stringMatching(reason)]);
});

test('a print that ended in time keeps its forecast and cost, and is not late while it waits on the bed', async () => {
  const rig = await testFarm({ printers: [{ id: 'a', hourlyCost: 6 }] });
  const order = await rig.order([{}], { due: Date.now() + HOUR });
  await rig.print();
  rig.machines.a.finish();
  const { endedAt } = await rig.job('finished');
  rig.shift.wall += 2 * HOUR;
  await replan(rig);
  const { late, forecastAt, cost, spent } = rig.farm.view.order(order);
  expect([late, forecastAt, cost]).toEqual([false, endedAt, spent]);
});

test('the forecast is provisional, and counts the reprint, while a failed plate of it is unjudged', async () => {
  const rig = await testFarm({ printers: [{ id: 'a', hourlyCost: 6 }] });
  const order = await rig.order([{ size: [150, 150, 1], quantity: 2 }]);
  const { seconds } = await rig.print();
  rig.machines.a.fail('Heater fault');
  await rig.job('failed');
  await replan(rig);
  const { forecastAt, provisional, cost, spent } = rig.farm.view.order(order);
  expect(provisional).toBe(true);
  expect((Date.parse(forecastAt) - Date.now()) / (seconds * 1000)).toBeCloseTo(2, 1);
  expect((cost - spent) / ((6 * seconds) / 3600)).toBeCloseTo(2, 1);
});

test('an order that waits for approval has the cost that it will have, and is flagged if it cannot be on time', async () => {
  const rig = await testFarm({ printers: [{ id: 'a', hourlyCost: 6 }], settings: { scheduling: { approval: true } } });
  const order = await rig.order([{ quantity: 5 }], { due: Date.now() + 60_000 });
  await rig.settle();
  const asked = rig.farm.view.order(order);
  expect([asked.provisional, asked.late, made(rig)]).toEqual([true, true, 0]);
  rig.farm.setOrderState(order, 'active', ACTOR);
  await rig.settle();
  const { provisional, cost } = rig.farm.view.order(order);
  expect([provisional, asked.cost / cost, rig.events('order-late').length]).toEqual([false, expect.closeTo(1, 1), 1]);
});

test('an order has no forecast while the size of a part is in question', async () => {
  const rig = await testFarm();
  const order = await rig.order([{}, { size: [0.02, 0.02, 0.005] }]);
  await rig.settle();
  expect(rig.farm.view.order(order)).toMatchObject({ held: 1, forecastAt: null, provisional: false });
});

test('orders that are approved within the batch window share a plate', async () => {
  const rig = await testFarm({ settings: { scheduling: { approval: true, batchSeconds: 600 } } });
  await rig.clear();
  const orders = [await rig.order([{ file: 'one.stl' }]), await rig.order([{ file: 'two.stl' }])];
  rig.shift.steady += 600_000;
  await rig.settle();
  for (const order of orders) {
    const { schedule } = rig.farm.context;
    rig.farm.setOrderState(order, 'active', ACTOR);
    await rig.until(() => rig.farm.context.schedule !== schedule);
  }
  rig.shift.steady += 600_000;
  expect(filesOf(rig, await rig.job('printing')).sort()).toEqual(['one.stl', 'two.stl']);
});

test('an order keeps its waiting plate and its late flag while more files for it are awaited', async () => {
  const rig = await testFarm({ settings: { scheduling: { batchSeconds: 600 } } });
  const due = Date.now() + 120_000;
  const order = await rig.order([{ quantity: 5 }], { due });
  rig.shift.steady += 600_000;
  const { id } = await rig.uploaded();
  await rig.settle();
  const { schedule } = rig.farm.context;
  await rig.farm.desk.amend(String(order), { key: 'later', name: 'order', notes: [], files: [], due });
  await rig.until(() => rig.farm.context.schedule !== schedule);
  expect([rig.printer().next?.id, rig.farm.view.order(order).late]).toEqual([id, true]);
});

test('a done order cannot be cancelled, and a printer without a name cannot be asked for', async () => {
  const rig = await testFarm();
  const order = await rig.order();
  expect(() => rig.farm.changeOrder(order, { printers: ['a', ''] }, ACTOR)).toThrow('no printer with an empty name');
  await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear();
  expect(() => rig.farm.setOrderState(order, 'cancelled', ACTOR)).toThrow('has no copy left to cancel');
  expect(rig.farm.view.order(order).state).toBe('done');
});

test('an urgent order takes the place of a waiting plate, and nothing is sliced again after that', async () => {
  const rig = await testFarm();
  await rig.order([{ size: [150, 150, 2], quantity: 3 }]);
  await rig.print();
  await rig.settle();
  await rig.order([{ file: 'urgent.stl' }], { priority: 5 });
  await rig.settle();
  await replan(rig);
  expect([filesOf(rig, rig.printer().next), made(rig)]).toEqual([['urgent.stl'], 3]);
});

test.each([
  ['order', {}, { priority: 5 }],
  ['part', { priority: 5 }, {}],
])('an urgent %s cuts a long search short, and is planned with a short one', async (_, part, order) => {
  const rig = await testFarm({ settings: { scheduling: { searchSeconds: 600 } } });
  await rig.settle();
  const { workshop } = rig.farm.context;
  const { schedule } = workshop;
  const allowed = [];
  workshop.schedule = async (task) => {
    if (allowed.push(task.searchSeconds) === 1) await rig.until(() => Atomics.load(task.hurry, 0));
    return schedule(task);
  };
  await rig.order([{ size: [150, 150, 2] }]);
  await rig.until(() => allowed.length > 0);
  await rig.order([{ file: 'urgent.stl', size: [150, 150, 2], ...part }], order);
  await rig.settle();
  expect([allowed.slice(0, 2), filesOf(rig, rig.printer().next)]).toEqual([[600, 1], ['urgent.stl']]);
});

test('more copies of an order that was done long ago do not count as old work', async () => {
  const rig = await testFarm();
  const old = await rig.order([{ file: 'old.stl', size: [150, 150, 1] }]);
  await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear();
  rig.farm.setMaintenance('a', true, ACTOR);
  rig.shift.wall += 90 * 24 * HOUR;
  await rig.farm.changePart(rig.farm.view.order(old).parts[0].id, { quantity: 2 }, ACTOR);
  await rig.order([{ file: 'urgent.stl', size: [150, 150, 1] }], { priority: 5 });
  await rig.settle();
  rig.farm.setMaintenance('a', false, ACTOR);
  expect(filesOf(rig, await rig.uploaded())).toEqual(['urgent.stl']);
});

test('an order that could not be stored is forgotten, and the next is planned', async () => {
  const rig = await testFarm();
  const { store } = rig.farm.context;
  const { transaction } = store;
  const failing = vi.spyOn(store, 'transaction').mockImplementation((work) =>
    transaction(() => {
      work();
      throw new Error('disk I/O error');
    }),
  );
  await expect(rig.order()).rejects.toThrow('disk I/O error');
  failing.mockRestore();
  await rig.settle();
  const order = await rig.order();
  await rig.print();
  expect(rig.counts(order)).toEqual({ inProgress: 1 });
});
