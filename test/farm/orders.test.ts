import { expect, test } from 'vitest';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { ACTOR, testFarm } from '../support/farm.js';

const partOf = (rig, order, index = 0) => rig.farm.view.order(order).parts[index];
const nextCopies = (rig, copies, id = 'a') => rig.until(() => rig.printer(id).next?.copies === copies);

test('a file that is no model and a part too big are refused with the cause, and the rest goes on', async () => {
  const rig = await testFarm();
  const { orderId, refused } = await rig.submit([
    { file: 'page.stl', bytes: '<!doctype html><html></html>' },
    { file: 'mast.stl', size: [900, 20, 20] },
    { file: 'odd.stl', material: 'cheese' },
    { file: 'clip.stl' },
  ]);
  expect(refused).toEqual([
    { file: 'page.stl', reason: expect.stringMatching(/web page|HTML/i) },
    { file: 'mast.stl', reason: expect.stringMatching(/fits no printer.*900/) },
    { file: 'odd.stl', reason: expect.stringMatching(/no material "cheese".*PLA/) },
  ]);
  expect(rig.farm.view.order(Number(orderId)).parts).toMatchObject([{ file: 'clip.stl' }]);
  await nextCopies(rig, 1);
});

test('one key makes one order, even when sent twice at once', async () => {
  const rig = await testFarm();
  const receipts = await Promise.all([rig.submit([{}], { key: 'k' }), rig.submit([{}], { key: 'k' })]);
  const receipt = { orderId: '1', refused: [] };
  expect(receipts).toEqual(expect.arrayContaining([receipt, { ...receipt, repeated: true }]));
  expect(rig.farm.view.orders({ limit: 10 })).toHaveLength(1);
});

test('files that arrive within the batch window share a plate', async () => {
  const rig = await testFarm({ settings: { scheduling: { batchSeconds: 3600 } } });
  await rig.clear();
  await rig.order();
  rig.shift.steady += 3_000_000;
  await rig.order();
  rig.shift.steady += 3_600_000;
  expect((await rig.job('printing')).copies).toBe(2);
});

test('an urgent order does not wait for the batch window', async () => {
  const rig = await testFarm({ settings: { scheduling: { batchSeconds: 3600 } } });
  const patient = await rig.order();
  const urgent = await rig.order([{}], { priority: 1 });
  await nextCopies(rig, 1);
  expect([rig.counts(patient), rig.counts(urgent)]).toEqual([{ waiting: 1 }, { inProgress: 1 }]);
});

test('rejected copies, and only those, are printed again', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ quantity: 4 }]);
  await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear('a', { reject: [1, 3] });
  expect((await rig.job('printing')).copies).toBe(2);

  rig.machines.a.fail();
  await rig.job('failed');
  await rig.clear('a', { keep: [0] });
  expect((await rig.job('printing')).copies).toBe(1);
  expect(rig.counts(order)).toEqual({ done: 3, inProgress: 1 });
});

test('a copy cancelled in mid-print is stopped at the printer and printed again', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ file: 'clip.stl', quantity: 2 }]);
  const job = await rig.print();
  await rig.farm.cancelCopy(job.id, 1, ACTOR);
  rig.machines.a.finish();
  await rig.job('finished');
  expect(rig.machines.a.record.ends[0].cancelledObjects).toEqual(['CLIP_2']);
  await rig.clear();
  expect((await rig.job('printing')).copies).toBe(1);
  expect(rig.counts(order)).toEqual({ done: 1, inProgress: 1 });
});

test('an order can wait for approval, be held, released and cancelled', async () => {
  const rig = await testFarm({ settings: { scheduling: { approval: true } } });
  const order = await rig.order([{ quantity: 2 }]);
  await rig.settle();
  expect([rig.counts(order), rig.tasks('approval').length]).toEqual([{ held: 2 }, 1]);
  rig.farm.setOrderState(order, 'active', ACTOR);
  const { hostFile } = await rig.uploaded();
  rig.farm.setOrderState(order, 'held', ACTOR);
  expect([rig.counts(order), rig.printer().next]).toEqual([{ held: 2 }, null]);
  await rig.until(() => !rig.machines.a.files().includes(hostFile));
  rig.farm.setOrderState(order, 'cancelled', ACTOR);
  expect(rig.counts(order)).toEqual({ cancelled: 2 });
  expect(() => rig.farm.setOrderState(order, 'active', ACTOR)).toThrow('is cancelled');
});

test('a quantity can change, but not below what is under way, and a done order opens again', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ quantity: 5 }]);
  const { id } = partOf(rig, order);
  await nextCopies(rig, 5);
  await rig.farm.changePart(id, { quantity: 2 }, ACTOR);
  await nextCopies(rig, 2);
  await rig.print();
  await expect(rig.farm.changePart(id, { quantity: 1 }, ACTOR)).rejects.toThrow('already has 2 copies');
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear();
  await rig.farm.changePart(id, { quantity: 3 }, ACTOR);
  expect((await rig.job('printing')).copies).toBe(1);
  expect(rig.farm.view.order(order).state).toBe('active');
});

test('an order that will be late is flagged, and no longer once its date moves', async () => {
  const rig = await testFarm({ printers: [{ id: 'a', hourlyCost: 2 }] });
  const order = await rig.order([{}], { due: Date.now() + 1000 });
  await rig.until(() => rig.tasks('late').length === 1);
  expect(rig.farm.view.order(order).cost).toBeGreaterThan(0);
  rig.farm.changeOrder(order, { due: Date.now() + 86_400_000 }, ACTOR);
  await rig.until(() => !rig.farm.view.order(order).late);
  expect(rig.events('order-late')).toHaveLength(1);
});

test('a model that looks to be in metres is held until its unit is given', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ bytes: writeStl(box(0.04, 0.03, 0.01)) }]);
  expect(partOf(rig, order)).toMatchObject({ held: 1, likelyUnit: 'm' });
  await rig.farm.changePart(partOf(rig, order).id, { unit: 'm' }, ACTOR);
  expect(partOf(rig, order).size.map(Math.round)).toEqual([40, 30, 10]);
  await nextCopies(rig, 1);
});

test('choosing another pose gives up the plate that had the old one', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ size: [40, 20, 5] }]);
  const first = await rig.uploaded();
  const { id, poses } = rig.farm.view.part(partOf(rig, order).id);
  const upright = poses.findIndex(({ height }) => height > 10);
  await rig.farm.choosePose(id, upright, ACTOR);
  expect((await rig.uploaded()).id).not.toBe(first.id);
  expect(rig.farm.view.part(id).poses[0]).toEqual(poses[upright]);
});

test('a later sheet restates an order without doubling it', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ file: 'clip.stl' }]);
  await nextCopies(rig, 1);
  const files = [{ file: 'clip.stl', path: '', quantity: 3 }];
  for (const _ of [1, 2])
    await rig.farm.desk.amend(String(order), { key: 'x', name: 'x', notes: [], files, priority: 2 });
  expect(rig.farm.view.order(order)).toMatchObject({ priority: 2, parts: [{ quantity: 3 }] });
  await nextCopies(rig, 3);
});
