import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { ACTOR, testFarm } from '../support/farm.js';
import { quickSlicer } from '../support/quick-slicer.js';

const sliceError = (message) => Object.assign(new Error(message), { name: 'SliceError' });

test('work for a filament that is not loaded says so, and goes on once it is', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ material: 'PETG', colour: 'red' }]);
  await rig.until(() => rig.tasks('filament').length > 0);
  expect(rig.tasks('filament')).toMatchObject([{ printerId: 'a', filament: { material: 'PETG', colour: 'red' } }]);
  expect(rig.farm.view.order(order).parts[0].waitsFor).toMatch(/red PETG/);

  rig.farm.loadFilament('a', { material: 'petg', colour: 'Red' }, ACTOR);
  await rig.uploaded();
  rig.farm.loadFilament('a', { material: 'PETG', colour: 'blue' }, ACTOR);
  await rig.clear();
  await rig.settle();
  expect([rig.printer().next, rig.machines.a.record.starts]).toEqual([null, []]);
  await rig.restart();
  expect(rig.printer().filament).toMatchObject({ material: 'PETG', colour: 'blue' });
});

test('changes of filament are listed most pressing first, and say when each can be made', async () => {
  const rig = await testFarm();
  await rig.order();
  await rig.print();
  await rig.order([{ material: 'PETG', colour: 'red' }]);
  await rig.order([{ material: 'ABS' }], { due: Date.now() });
  await rig.settle();
  expect(rig.tasks('filament').map(({ text }) => text)).toEqual([
    'Load ABS in a to free 1 part, once its print has ended.',
    'Load red PETG in a to free 1 part, once the work in ABS is printed.',
  ]);
});

test('no plate starts that the spool cannot finish, and prints use the spool up', async () => {
  const rig = await testFarm({ slicer: quickSlicer(({ objects }) => ({ grams: 10 * objects.length })) });
  rig.farm.loadFilament('a', { material: 'PLA', grams: 25 }, ACTOR);
  const order = await rig.order([{ quantity: 3 }]);
  for (let done = 0; done < 2; done = rig.counts(order).done) {
    await rig.print();
    rig.machines.a.finish();
    await rig.job('finished');
    await rig.clear();
  }
  await rig.settle();
  expect([rig.counts(order), rig.printer().filament.grams]).toEqual([{ done: 2, waiting: 1 }, 5]);
  expect(rig.farm.view.order(order).parts[0].waitsFor).toMatch(/spool/);
});

test.each([
  ['goes offline', (rig, id) => rig.machines[id].inject('network-down')],
  ['goes into maintenance', (rig, id) => rig.farm.setMaintenance(id, true, ACTOR)],
  ["is taken by someone else's print", (rig, id) => rig.machines[id].startPrint()],
  ['leaves the farm file', (rig, id) => rig.configure([{ id: id === 'a' ? 'b' : 'a' }])],
])('a printer that %s loses its waiting plate to another', async (_, happen) => {
  const rig = await testFarm({ printers: [{ id: 'a' }, { id: 'b' }] });
  const order = await rig.order();
  const { id } = await rig.until(() => rig.farm.view.printers().find(({ next }) => next?.state === 'ready'));
  await happen(rig, id);
  await rig.uploaded(id === 'a' ? 'b' : 'a');
  expect([rig.counts(order), rig.jobs().length]).toEqual([{ inProgress: 1 }, 1]);
});

test('a printer and a part that fail again and again are held, until released', async () => {
  const rig = await testFarm({ settings: { scheduling: { printerFailures: 2, partFailures: 2 } } });
  const order = await rig.order();
  for (const _ of [1, 2]) {
    await rig.print();
    rig.machines.a.fail('Heater fault');
    await rig.job('failed');
  }
  await rig.clear();
  const [part] = rig.farm.view.order(order).parts;
  expect(rig.printer().hold).toMatch(/failed 2 times.*Heater fault/);
  expect(part).toMatchObject({ held: 1, hold: expect.stringContaining('failed 2 times') });
  rig.farm.releasePrinter('a', ACTOR);
  rig.farm.releasePart(part.id, ACTOR);
  await rig.job('printing');
});

test('a part that breaks the slicer is found and held, and its plate-mates go on', async () => {
  const slicer = quickSlicer(({ objects }) => {
    if (objects.some(({ label }) => label.startsWith('BAD'))) throw sliceError('the engine crashed');
  });
  const rig = await testFarm({ slicer });
  const order = await rig.order([{ quantity: 2 }, { file: 'bad.stl', size: [9, 9, 9] }, { size: [12, 12, 4] }]);
  expect((await rig.print()).copies).toBe(3);
  const holds = rig.farm.view.order(order).parts.map(({ hold }) => hold);
  expect(holds).toEqual([null, 'It breaks the slicer: the engine crashed', null]);
});

test.each([sliceError('nozzle too hot'), new InputError('nozzle too hot')])(
  'a printer that can slice nothing is held, and no part is blamed',
  async (error) => {
    const rig = await testFarm({ slicer: quickSlicer(() => Promise.reject(error)) });
    const order = await rig.order();
    expect(await rig.until(() => rig.printer().hold)).toContain('nozzle too hot');
    expect(rig.counts(order)).toEqual({ waiting: 1 });
  },
);

test('a plate that slices longer than maxHours is made again, smaller', async () => {
  const slicer = quickSlicer(({ objects }) => ({ seconds: 1500 * objects.length }));
  const rig = await testFarm({ slicer, settings: { plates: { maxHours: 1 } } });
  await rig.order([{ size: [10, 10, 2], quantity: 4 }]);
  expect((await rig.print()).seconds).toBeLessThanOrEqual(3600);
});

test('sample parts never reach a real printer, and real parts stay off simulated ones', async () => {
  const rig = await testFarm({ printers: [{ id: 'real' }, { id: 'pretend', simulated: {} }] });
  const samples = await rig.order([{ file: 'sample.stl', quantity: 6 }], {}, { sample: true });
  await rig.order([{ file: 'work.stl', quantity: 6 }]);
  const filesOn = async (id) => new Set(rig.farm.view.job((await rig.uploaded(id)).id).plate.map(({ file }) => file));
  await rig.settle();
  expect([await filesOn('real'), await filesOn('pretend')]).toEqual([new Set(['work.stl']), new Set(['sample.stl'])]);
  await rig.configure([{ id: 'real' }]);
  await rig.settle();
  expect([rig.counts(samples), rig.farm.view.attention().tasks.map(({ kind }) => kind)]).toEqual([
    { cancelled: 6 },
    ['bed'],
  ]);
});

test('a plate is sliced again when its printer changes in the farm file, but not for a new price', async () => {
  const rig = await testFarm();
  await rig.order();
  const first = await rig.uploaded();
  await rig.configure([{ id: 'a', hourlyCost: 3 }]);
  expect(rig.printer().next.id).toBe(first.id);
  await rig.configure([{ id: 'a', nozzle: 0.6 }]);
  expect((await rig.uploaded()).id).not.toBe(first.id);
});

test('old G-code goes, here and on the host, and files that are not ours stay', async () => {
  const rig = await testFarm();
  rig.machines.a.startPrint({ name: 'theirs.gcode' });
  rig.machines.a.finish();
  await rig.order();
  await rig.uploaded();
  const job = await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear();
  const path = rig.farm.gcodePath(job.id);
  await rig.farm.tidy();
  await rig.settle();
  expect([existsSync(path), rig.machines.a.files().length]).toEqual([true, 2]);

  rig.shift.wall += 31 * 86_400_000;
  await rig.farm.tidy();
  await rig.until(() => rig.machines.a.files().length === 1);
  expect([existsSync(path), rig.machines.a.files()]).toEqual([false, ['theirs.gcode']]);
  expect(() => rig.farm.gcodePath(job.id)).toThrow('no G-code any more');
});
