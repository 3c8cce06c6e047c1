import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { farmSchema } from '../../src/config/schema.js';
import { createInbox } from '../../src/intake/inbox.js';
import { tempFolder } from '../support/temp.js';
import { filesIn, gcode, inboxRig, stl, write, zip } from './support.js';

const patiently = { timeout: 120_000 };

test('a file is an order, a folder is one order, and both are kept', async () => {
  const rig = inboxRig();
  await rig.drop({ 'clip_x4.stl': stl(), 'arm/base.stl': stl(), 'arm/photo.jpg': 'x', 'arm/sub/link.stl': stl() });
  expect(rig.desk.orders.map(({ name }) => name).sort()).toEqual(['arm', 'clip_x4']);
  expect(rig.orders()).toContainEqual({ 'base.stl': 1, 'sub/link.stl': 1 });
  expect(rig.orders()).toContainEqual({ 'clip_x4.stl': 4 });
  expect(readdirSync(rig.folder)).toEqual([]);
  expect(rig.kept('accepted').sort()).toEqual(['arm/base.stl', 'arm/photo.jpg', 'arm/sub/link.stl', 'clip_x4.stl']);
  expect(rig.refusals).toEqual([]);
});

test('a refused file is kept beside its reason and reported, and the rest goes on', async () => {
  const rig = inboxRig();
  await rig.drop({ 'letter.pdf': 'Dear' });
  await rig.drop({ 'kit/good.stl': stl(), 'kit/bad.stl': 'junk' });
  expect(rig.orders()).toEqual([{ 'good.stl': 1 }]);
  expect(rig.kept('accepted')).toEqual(['kit/good.stl']);
  const [letter, kit] = rig.refusals;
  expect(filesIn(letter.keptAt)).toEqual(['letter.pdf', 'letter.pdf.reason.txt']);
  expect(readFileSync(join(letter.keptAt, 'letter.pdf.reason.txt'), 'utf8')).toMatch(/^letter.pdf: A .pdf file is not/);
  expect(kit).toMatchObject({ name: 'kit', refusals: [{ file: 'bad.stl', reason: 'It is not an STL.' }] });
  expect(readFileSync(join(kit.keptAt, 'kit/bad.stl'), 'utf8')).toBe('junk');
  expect(readFileSync(join(kit.keptAt, 'kit/bad.stl.reason.txt'), 'utf8')).toContain('It is not an STL.');
});

test('the same name dropped twice is two orders, and neither file is overwritten', async () => {
  const rig = inboxRig();
  for (const fill of [1, 2]) await rig.drop({ 'clip.stl': stl(fill), 'kit/a.stl': stl(fill) });
  expect(rig.desk.orders).toHaveLength(4);
  const accepted = join(rig.keepFolder, 'accepted');
  expect(filesIn(accepted).map((name) => readFileSync(join(accepted, name))[0])).toEqual([1, 1, 2, 2]);
});

test('a slow copy is taken only when it has stopped growing, and keeps the inbox busy until then', async () => {
  const rig = inboxRig();
  for (let piece = 0; piece < 5; piece++) {
    appendFileSync(join(rig.folder, 'slow.gcode'), gcode);
    await rig.pass(1.5);
    expect([rig.orders(), rig.inbox.busy()]).toEqual([[], true]);
  }
  await rig.pass(1);
  expect(rig.desk.contents.get('slow.gcode')?.toString()).toBe(gcode.repeat(5));
  expect(rig.inbox.busy()).toBe(false);
});

const facet = 'facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n';
const halves: [string, Uint8Array, number][] = [
  ['empty.stl', stl(), 0],
  ['binary.stl', stl(), 1000],
  ['ascii.stl', Buffer.from(`solid a\n${facet.repeat(9)}endsolid a\n`), 8 + facet.length * 4],
  ['vertices.obj', Buffer.from('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3'), 16],
  ['faces.obj', Buffer.from('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 3 2 1\n'), 36],
  ['part.step', Buffer.from('ISO-10303-21;\n#1=POINT();\nEND-ISO-10303-21;\n'), 26],
  ['plate.gcode', Buffer.from(gcode), 14],
  ['project.3mf', zip({ '3D/3dmodel.model': '<model/>' }), 60],
];

test.each(halves)('a stalled copy of %s gets time to finish, and stops nothing else', async (name, whole, cut) => {
  const rig = inboxRig();
  await rig.drop({ [name]: whole.subarray(0, cut), 'other.stl': stl() });
  await rig.pass(20);
  expect([rig.orders(), rig.inbox.busy()]).toEqual([[{ 'other.stl': 1 }], false]);
  appendFileSync(join(rig.folder, name), whole.subarray(cut));
  await rig.pass();
  expect(rig.desk.contents.get(name)).toEqual(Buffer.from(whole));
});

test('a file that stays cut off goes to the desk in the end, to be judged', async () => {
  const rig = inboxRig();
  await rig.drop({ 'cut.stl': stl().subarray(0, 1000) });
  await rig.pass(30);
  expect(rig.desk.contents.get('cut.stl')).toHaveLength(1000);
});

test('a pre-allocated file waits to be filled, and is held if it never is', async () => {
  const rig = inboxRig();
  await rig.drop({ 'filled.stl': stl().fill(0, 900), 'never.stl': stl().fill(0, 900) });
  expect(rig.orders()).toEqual([]);
  await rig.drop({ 'filled.stl': stl() });
  await rig.pass(30);
  expect(rig.desk.orders.map(({ files }) => files[0].hold)).toEqual([undefined, expect.stringMatching(/empty space/)]);
});

test.each(['a.stl.crdownload', 'a.stl.part', 'Unconfirmed 41.crdownload', '.a.stl.Xy12Zq'])(
  '%s is left alone until it is renamed, and holds back its folder',
  async (partial) => {
    const rig = inboxRig();
    await rig.drop({ [partial]: stl(), [`kit/${partial}`]: stl(), 'kit/b.stl': stl() });
    await rig.pass(120);
    expect([rig.orders(), rig.refusals]).toEqual([[], []]);
    renameSync(join(rig.folder, 'kit', partial), join(rig.folder, 'kit/a.stl'));
    await rig.pass();
    renameSync(join(rig.folder, partial), join(rig.folder, 'a.stl'));
    await rig.pass();
    expect(rig.orders()).toEqual([{ 'a.stl': 1, 'b.stl': 1 }, { 'a.stl': 1 }]);
  },
);

test('an abandoned download is refused in the end, and the rest of its folder is taken', async () => {
  const rig = inboxRig();
  await rig.drop({ 'kit/a.stl.part': 'half', 'kit/b.stl': stl() });
  await rig.pass(600);
  expect(rig.orders()).toEqual([{ 'b.stl': 1 }]);
  expect(rig.refusals[0].refusals).toEqual([{ file: 'a.stl.part', reason: expect.stringMatching(/never finished/) }]);
});

test('litter, empty folders and the placeholder of a download stay where they are', async () => {
  const rig = inboxRig();
  const litter = ['.DS_Store', '._a.stl', 'Thumbs.db', '__MACOSX/a.stl', 'a.stl', 'a.stl.part', '~$order.xlsx'];
  mkdirSync(join(rig.folder, 'New folder'));
  await rig.drop(Object.fromEntries(litter.map((name) => [name, ''])));
  await rig.pass(3600);
  expect(filesIn(rig.folder)).toEqual(litter);
  expect(readdirSync(rig.folder)).toContain('New folder');
  expect([rig.orders(), rig.refusals, rig.inbox.busy()]).toEqual([[], [], false]);
});

test('names in any script, form, encoding and length are taken', async () => {
  const rig = inboxRig();
  const long = `${'歯'.repeat(83)}.stl`;
  mkdirSync(join(rig.folder, 'old'));
  for (const name of ['/Tr\xe4ger.stl', '/old/Fu\xdf.stl']) {
    writeFileSync(Buffer.concat([Buffer.from(rig.folder), Buffer.from(name, 'latin1')]), stl());
  }
  await rig.drop({ ['Gehäuse.stl'.normalize('NFD')]: stl(), 'шестерня_x2.STL': stl(), [long]: 'junk' });
  expect(Object.assign({}, ...rig.orders())).toEqual({
    'Gehäuse.stl': 1,
    'Träger.stl': 1,
    'Fuß.stl': 1,
    'шестерня_x2.STL': 2,
  });
  expect(rig.kept('rejected')).toEqual([expect.stringMatching(/歯.stl.reason.txt$/), long].sort());
  expect(readdirSync(rig.folder)).toEqual([]);
});

test('a link in the inbox is refused, and what it points at is not touched', async () => {
  const rig = inboxRig();
  const outside = tempFolder();
  write(outside, { 'secret.stl': stl() });
  symlinkSync(outside, join(rig.folder, 'folder.v2'));
  symlinkSync(join(outside, 'secret.stl'), join(rig.folder, 'file.stl'));
  await rig.pass();
  expect(rig.refusals.map(({ refusals }) => refusals[0].reason)).toEqual(Array(2).fill(expect.stringMatching(/link/)));
  expect([rig.orders(), filesIn(outside)]).toEqual([[], ['secret.stl']]);
});

test('a drop that the desk fails on is tried again later, and others pass it', async () => {
  const rig = inboxRig();
  const failing = vi.spyOn(rig.desk, 'submit').mockRejectedValueOnce(new Error('database is full'));
  await rig.drop({ 'first.stl': stl() });
  await rig.inbox.scan();
  expect([failing.mock.calls.length, rig.refusals, rig.inbox.busy()]).toEqual([1, [], false]);
  await rig.pass();
  expect(rig.orders()).toEqual([{ 'first.stl': 1 }]);
  expect(failing.mock.calls[1][0].key).toBe(failing.mock.calls[0][0].key);
});

test('a drop that the desk is slow with does not hold up the next', async () => {
  const rig = inboxRig();
  let release = () => {};
  const { submit } = rig.desk;
  const slow = vi.spyOn(rig.desk, 'submit').mockImplementationOnce(async (request) => {
    await new Promise<void>((resolve) => (release = resolve));
    return submit(request);
  });
  const first = rig.drop({ 'huge.stl': stl() });
  await vi.waitFor(() => expect(slow).toHaveBeenCalled(), patiently);
  rig.options.config = () => farmSchema.parse({ inbox: { settleSeconds: 0 } });
  const second = rig.drop({ 'small.stl': stl() });
  await vi.waitFor(() => expect(rig.orders()).toEqual([{ 'small.stl': 1 }]), patiently);
  expect(rig.inbox.busy()).toBe(true);
  release();
  await Promise.all([first, second]);
  expect(rig.desk.orders).toHaveLength(2);
});

test.each([
  ['change events', 3600],
  ['polling', 0.05],
])('by itself it finds what came while it was down, and what comes later by %s', async (way, scanSeconds) => {
  const rig = inboxRig();
  const config = () => farmSchema.parse({ inbox: { settleSeconds: 0.05, scanSeconds } });
  write(rig.folder, { 'before.stl': stl() });
  const inbox = createInbox({ ...rig.options, config, clock: undefined });
  onTestFinished(() => inbox.close());
  await inbox.start();
  await vi.waitFor(() => expect(rig.kept('accepted')).toHaveLength(1), patiently);
  // The watch stays with the folder that is moved away, so the new one sends no events.
  if (way === 'polling') renameSync(rig.folder, `${rig.folder}-old`);
  write(rig.folder, { 'after.stl': stl() });
  await vi.waitFor(() => expect(rig.orders()).toEqual([{ 'before.stl': 1 }, { 'after.stl': 1 }]), patiently);
});
