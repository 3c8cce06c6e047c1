import { expect, test } from 'vitest';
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

test('an order has no forecast while a failed plate of it is unjudged', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ size: [150, 150, 1], quantity: 2 }]);
  await rig.print();
  rig.machines.a.fail('Heater fault');
  await rig.job('failed');
  await replan(rig);
  expect(rig.farm.view.order(order).forecastAt).toBeNull();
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
