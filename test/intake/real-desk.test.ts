import { expect, test } from 'vitest';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { item, model, object, threeMf } from '../mesh/three-mf-files.js';
import { ACTOR, testFarm } from '../support/farm.js';
import { inboxRig } from './support.js';

const CLIP = writeStl(box(20, 20, 5));
const IN_INCHES = writeStl(box(2, 1, 0.5));

/** The real inbox in front of the real desk. */
async function start(options = {}) {
  const farm = await testFarm(options);
  const inbox = inboxRig({ desk: farm.farm.desk });
  const orders = () => farm.farm.view.orders({ limit: 100 }).reverse();
  return {
    ...farm.farm,
    rig: farm,
    inbox,
    drop: inbox.drop,
    orders,
    parts: () => orders().flatMap((one) => one.parts),
  };
}

test("later files leave an operator's answers and changes as they are", async () => {
  const { drop, parts, orders, changePart, releasePart, changeOrder } = await start();
  const sheet = 'file,qty,priority\nblock,1,1\nclip,2,1\nlid,1.000,1\n';
  await drop({ 'job/block.stl': IN_INCHES, 'job/clip.stl': CLIP, 'job/lid.stl': CLIP, 'job/order.csv': sheet });
  const [block, clip, lid] = parts();
  expect([block.likelyUnit, lid.hold]).toEqual(['inch', expect.stringMatching(/1 or 1000/)]);
  await changePart(block.id, { unit: 'inch' }, ACTOR);
  await changePart(clip.id, { material: 'PETG', quantity: 5 }, ACTOR);
  releasePart(lid.id, ACTOR);
  changeOrder(orders()[0].id, { priority: 7 }, ACTOR);

  await drop({ 'job/more.stl': CLIP });
  await drop({ 'job/order.csv': `${sheet.replace('block,1', 'block,3')}more,1,1` });
  expect(orders()).toHaveLength(1);
  expect(parts()).toMatchObject([
    { quantity: 3, hold: null, size: [expect.closeTo(50.8), expect.closeTo(25.4), expect.closeTo(12.7)] },
    { quantity: 5, material: 'PETG' },
    { hold: null },
    { file: 'more.stl' },
  ]);
});

test('a late sheet answers the question of the unit, and a corrected one takes back what the first said', async () => {
  const { drop, parts, orders } = await start();
  await drop({ 'job/block.stl': IN_INCHES });
  await drop({ 'job/order.csv': 'file,unit,material,customer\nblock,inch,PETG,Acme' });
  expect(orders()).toMatchObject([{ customer: 'Acme', parts: [{ hold: null, material: 'PETG' }] }]);
  expect(parts()[0].size![0]).toBeCloseTo(50.8);
  await drop({ 'job/order.csv': 'file,qty\nblock,2' });
  expect(orders()).toMatchObject([{ customer: null, parts: [{ likelyUnit: 'inch', material: 'PLA', quantity: 2 }] }]);
});

test.each(['job/', ''])('a row that a corrected %sorder.csv no longer has is not printed', async (folder) => {
  const { drop, parts } = await start();
  await drop({ [`${folder}clip.stl`]: CLIP });
  await drop({ [`${folder}order.csv`]: 'file,qty,colour\nclip,2,red\nclip,3,blue' });
  await drop({ [`${folder}order.csv`]: 'file,qty,colour\nclip,5,red' });
  expect(parts()).toMatchObject([{ waiting: 5 }, { waiting: 0, hold: expect.stringMatching(/no copies/) }]);
});

test('files that join an approved order need approval too', async () => {
  const { drop, orders, setOrderState } = await start({ settings: { scheduling: { approval: true } } });
  await drop({ 'job/clip.stl': CLIP });
  setOrderState(orders()[0].id, 'active', ACTOR);
  await drop({ 'job/more_x50.stl': CLIP });
  expect(orders()).toMatchObject([{ state: 'approval', waiting: 0 }]);
});

test('a sheet that comes too late for a copy says so', async () => {
  const { rig, drop, orders } = await start();
  await drop({ 'clip.stl': CLIP });
  await rig.print();
  await drop({ 'order.csv': 'file,qty,material\nclip,3,PETG' });
  expect(orders()).toMatchObject([
    { inProgress: 1, waiting: 2, notes: [expect.stringMatching(/1 copy of clip.stl had started before its material/)] },
  ]);
});

test('a refusal stays with its order until the file comes again', async () => {
  const { drop, orders } = await start();
  await drop({ 'job/clip.stl': CLIP, 'job/lid.stl': '<html></html>' });
  await drop({ 'job/more.stl': CLIP });
  expect(orders()[0].refused).toMatchObject([{ file: 'lid.stl' }]);
  await drop({ 'job/lid.stl': CLIP });
  expect(orders()).toMatchObject([{ refused: [], quantity: 3 }]);
});

test.each(['job/', ''])('a repeat whose %sorder.csv came first is not printed without it', async (folder) => {
  const { inbox, drop, orders } = await start();
  const [model, sheet] = [{ [`${folder}clip.stl`]: CLIP }, (row) => ({ [`${folder}order.csv`]: `file,qty\n${row}` })];
  await drop({ ...model, ...sheet('clip,4') });
  await inbox.pass(1200);
  await drop(sheet('clip,10'));
  await drop(model);
  expect(orders()[1].parts[0].hold).toMatch(/correction to the earlier order/);
  await drop(sheet('clip,10'));
  expect(orders()[1].parts).toMatchObject([{ quantity: 10, hold: null }]);
});

test('the row of a loose sheet whose file does not come is named once, and still applies', async () => {
  const { inbox, drop, parts } = await start();
  await drop({ 'order.csv': 'file,qty\nclip,2\nlid,3' });
  await drop({ 'clip.stl': CLIP });
  expect(inbox.refusals).toEqual([]);
  await inbox.pass(120);
  await inbox.restart();
  await inbox.pass(120);
  expect(inbox.refusals).toMatchObject([{ refusals: [{ file: 'What order.csv asks for "lid"' }] }]);
  await drop({ 'lid.stl': CLIP });
  expect(parts().map(({ quantity }) => quantity)).toEqual([2, 3]);
});

test("a quantity that multiplies a project's own copies is remarked on", async () => {
  const { drop, orders } = await start();
  await drop({ 'clip_x2.3mf': threeMf(model(object(1, box(20, 20, 5)), item(1) + item(1))) });
  expect(orders()).toMatchObject([{ quantity: 4, notes: [expect.stringMatching(/holds 2 copies.*makes 4/)] }]);
});
