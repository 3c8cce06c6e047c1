import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { filesIn, gcode, inboxRig, stl, write, zip } from './support.js';

const HOUR = 3600;
const sheet = (rows: string) => `file,qty,material\n${rows}\n`;

describe('a folder of the same name', () => {
  test('a sheet that comes first waits for its models', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/order.csv': sheet('a.stl,3') });
    await rig.pass(48 * HOUR);
    expect([filesIn(rig.folder), rig.inbox.busy()]).toEqual([['job/order.csv'], false]);
    await rig.drop({ 'job/a.stl': stl() });
    expect(rig.orders()).toEqual([{ 'a.stl': 3 }]);
  });

  test('a sheet that comes later restates the order, also across a restart', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl(), 'job/kit.zip': zip({ 'b.stl': stl() }) });
    await rig.restart();
    await rig.pass(5 * HOUR);
    await rig.drop({ 'job/order.csv': sheet('a.stl,3,petg\nb,2') });
    expect(rig.orders()).toEqual([{ 'a.stl': 3, 'kit.zip/b.stl': 2 }]);
    expect(rig.desk.orders[0].files[0].material).toBe('PETG');
    expect(filesIn(rig.folder)).toEqual([]);
  });

  test('a corrected sheet replaces the first and lifts its question', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl(), 'job/b.stl': stl(), 'job/order.csv': sheet('a.stl,many\nb.stl,2') });
    expect(rig.desk.orders[0].files[0].hold).toMatch(/"many"/);
    await rig.drop({ 'job/order.yaml': 'a.stl: 5\nb.stl: 0' });
    const [a, b] = rig.desk.orders[0].files;
    expect([a.quantity, a.hold, b.hold]).toEqual([5, undefined, expect.stringMatching(/no copies/)]);
    await rig.drop({ 'job/order.yaml': 'a.stl: 5000000' });
    expect(rig.desk.orders[0].files[0].hold).toMatch(/limits.copies/);
  });

  test('the missing file of a row joins the order within a day', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl(), 'job/order.csv': sheet('a.stl,3\nlid.stl,2') });
    expect(rig.desk.orders[0].notes).toEqual(['order.csv, row 3 names "lid.stl", which is missing.']);
    await rig.pass(20 * HOUR);
    await rig.drop({ 'job/lid.stl': stl() });
    expect([rig.orders(), rig.desk.orders[0].notes]).toEqual([[{ 'a.stl': 3, 'lid.stl': 2 }], []]);
  });

  test('other files join within an hour, and later make a new order', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl() });
    await rig.drop({ 'job/b.stl': stl() });
    await rig.pass(2 * HOUR);
    await rig.drop({ 'job/c.stl': stl() });
    expect(rig.orders()).toEqual([{ 'a.stl': 1, 'b.stl': 1 }, { 'c.stl': 1 }]);
  });

  test('a repeated model makes a new order, which does not inherit the sheet', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl(), 'job/order.csv': sheet('a.stl,3') });
    await rig.drop({ 'job/a.stl': stl(), 'job/b.stl': stl() });
    expect(rig.orders()).toEqual([{ 'a.stl': 3 }, { 'a.stl': 1, 'b.stl': 1 }]);
  });

  test('a mended file joins the order that refused it', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl(), 'job/b.stl': 'junk', 'job/kit.zip': zip({ 'c.stl': 'junk' }) });
    await rig.drop({ 'job/b.stl': stl() });
    expect([rig.orders(), rig.refusals.length]).toEqual([[{ 'a.stl': 1, 'b.stl': 1 }], 1]);
  });

  test('another format of a part that the order has is not added', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.step': 'ISO-10303-21;END-ISO-10303-21;' });
    await rig.drop({ 'job/a.stl': stl(), 'job/a_0.2mm.gcode': gcode });
    expect(rig.orders()).toEqual([{ 'a.step': 1 }]);
  });

  test('a sheet for other files, or for the next order, leaves the last order alone', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl(), 'job/order.csv': sheet('a.stl,3') });
    await rig.drop({ 'job/order.csv': sheet('a.stl,8'), 'job/models.rar': 'Rar!' });
    expect(rig.refusals[0].refusals[0].reason).toMatch(/Unpack it/);
    await rig.drop({ 'job/order.csv': sheet('z.stl,9') });
    await rig.pass(2 * HOUR);
    await rig.drop({ 'job/order.csv': sheet('a.stl,7') });
    await rig.drop({ 'job/a.stl': stl() });
    expect(rig.orders()).toEqual([{ 'a.stl': 3 }, { 'a.stl': 7 }]);
  });

  test('files for an order that is gone become a new one', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl(), 'job/order.csv': sheet('a.stl,3\nlid.stl,2') });
    vi.spyOn(rig.desk, 'amend').mockRejectedValue(new InputError('The order is cancelled.'));
    await rig.drop({ 'job/lid.stl': stl() });
    expect(rig.orders()).toEqual([{ 'a.stl': 3 }, { 'lid.stl': 2 }]);
  });

  test('files still join when the earlier ones have been tidied away', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl() });
    rmSync(join(rig.keepFolder, 'accepted'), { recursive: true });
    await rig.drop({ 'job/b.stl': stl() });
    expect(rig.orders()).toEqual([{ 'a.stl': 1, 'b.stl': 1 }]);
  });

  test('what is remembered for this is forgotten after a day', async () => {
    const rig = inboxRig();
    await rig.drop({ 'job/a.stl': stl() });
    expect(filesIn(join(rig.keepFolder, 'intake/recent'))).toHaveLength(1);
    await rig.pass(25 * HOUR);
    expect([filesIn(join(rig.keepFolder, 'intake/recent')), rig.kept('accepted')]).toEqual([[], ['job/a.stl']]);
  });
});

describe('a loose sheet', () => {
  const models = { 'a.stl': stl(), 'kit.zip': zip({ 'files/b.stl': stl() }), 'c.stl': stl() };
  const loose = { 'order.csv': sheet('a.stl,3\nb.stl,2\nlid.stl,4') };

  test.each([
    ['before', [loose, models]],
    ['with', [{ ...models, ...loose }]],
    ['after', [models, loose]],
  ])('that comes %s loose files gives each its row, and each is still an order', async (_when, drops) => {
    const rig = inboxRig();
    for (const tree of drops) await rig.drop(tree);
    expect(rig.desk.orders).toHaveLength(3);
    expect(Object.assign({}, ...rig.orders())).toEqual({ 'a.stl': 3, 'files/b.stl': 2, 'c.stl': 1 });
    const { notes } = rig.desk.orders.find(({ name }) => name === 'a')!;
    expect(notes).toContainEqual(expect.stringMatching(/^order.csv also names "lid.stl", which had not arrived/));
    expect(filesIn(rig.folder)).toEqual([]);
  });

  test('uses each row once', async () => {
    const rig = inboxRig();
    await rig.drop({ ...loose, 'a.stl': stl() });
    await rig.drop({ 'a.stl': stl() });
    await rig.drop({ 'a.stl': stl(), 'order.csv': sheet('a.stl,6') });
    expect(rig.orders()).toEqual([{ 'a.stl': 3 }, { 'a.stl': 1 }, { 'a.stl': 6 }]);
  });

  test('is waited for while it is being written', async () => {
    const rig = inboxRig();
    write(rig.folder, { 'a.stl': stl() });
    await rig.pass(1.5);
    write(rig.folder, loose);
    await rig.pass(1.5);
    expect(rig.orders()).toEqual([]);
    await rig.pass(1);
    expect(rig.orders()).toEqual([{ 'a.stl': 3 }]);
  });

  test('that cannot be read is refused, and holds only the files that came with it', async () => {
    const rig = inboxRig();
    await rig.drop({ 'a.stl': stl(), 'order.csv': 'a.stl,3' });
    await rig.pass(120);
    await rig.drop({ 'later.stl': stl() });
    expect(rig.desk.orders.map(({ files }) => files[0].hold)).toEqual([expect.stringMatching(/no header/), undefined]);
    expect(rig.kept('rejected')).toEqual(['order.csv', 'order.csv.reason.txt']);
    await rig.drop({ 'order.csv': sheet('a.stl,3') });
    expect(rig.desk.orders[0].files).toEqual([{ file: 'a.stl', path: expect.any(String), quantity: 3 }]);
  });
});
