import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { tempFolder } from '../support/temp.js';
import {
  collectAt,
  collectFile,
  collectFolder,
  filesIn,
  gcode,
  limits,
  quantities,
  stl,
  write,
  zip,
} from './support.js';

const refusal = (file: string, reason: RegExp) => ({ file, reason: expect.stringMatching(reason) });
const models = (...names: string[]) => Object.fromEntries(names.map((name) => [name, stl()]));

describe('files and folders', () => {
  test('models and G-code are passed on where they lie, and the rest is passed over', async () => {
    const folder = join(tempFolder(), 'job');
    write(
      folder,
      models('a.STL', 'b.3mf', 'c.obj', 'd.stp', 'e.gco', 'photo.jpg', 'SOURCES.md', '._a.stl', '.git/x.stl'),
    );
    const before = filesIn(folder);
    const { request, refused } = await collectAt(folder);
    const files = ['a.STL', 'b.3mf', 'c.obj', 'd.stp', 'e.gco'].map((file) => ({
      file,
      path: join(folder, file),
      quantity: 1,
    }));
    expect([request, refused]).toEqual([{ key: 'key', name: 'job', files, notes: [] }, []]);
    expect(filesIn(folder)).toEqual(before);
  });

  test.each([
    ['letter.pdf', /A .pdf file is not a model/],
    ['README', /without an extension/],
    ['kit.rar', /Unpack it/],
    ['part.f3d', /Export it as STL/],
    ['order.csv', /alone has nothing to print/],
    ['kit.zip', /cut off or damaged/],
  ])('a lone %s is refused with the cause', async (name, cause) => {
    const { request, refused } = await collectFile(name, 'text');
    expect([request.files, refused]).toEqual([[], [refusal(name, cause)]]);
  });

  test('a missing path and a folder without models are refused', async () => {
    expect((await collectAt(join(tempFolder(), 'gone.stl'))).refused).toEqual([refusal('gone.stl', /missing/)]);
    expect((await collectFolder({ 'photo.jpg': 'x' })).refused).toEqual([refusal('job', /holds no STL/)]);
  });

  test('a model in a format that cannot be read is named, unless it is the source of another', async () => {
    const { request } = await collectFolder(models('a.stl', 'a.scad', 'b.amf'));
    expect(request.notes).toEqual([expect.stringMatching(/^b.amf is passed over/)]);
  });

  test('folders give material, colour and sets to what is in them, the nearest last', async () => {
    const tree = models('PETG/a.stl', 'PETG/red/b.stl', 'PETG/red/TPU/c.stl', 'leg_x4/d_x2.stl', 'Sidewinder X2/e.stl');
    const { request } = await collectFolder({ ...tree, 'Nylon/f.stl': stl() });
    expect(request.files.map(({ material, colour, quantity, hold }) => [material, colour, quantity, hold])).toEqual([
      ['Nylon', undefined, 1, expect.stringMatching(/not one of this farm's materials/)],
      ['PETG', undefined, 1, undefined],
      ['TPU', 'red', 1, undefined],
      ['PETG', 'red', 1, undefined],
      [undefined, undefined, 1, undefined],
      [undefined, undefined, 8, undefined],
    ]);
  });

  test('two names that differ only in Unicode form stay two parts', async () => {
    const { request } = await collectFile('kit.zip', zip(models('é.stl'.normalize('NFC'), 'é.stl'.normalize('NFD'))));
    expect(quantities(request)).toEqual({ 'é.stl': 1, 'é [2].stl': 1 });
  });

  test('a link is followed only to a file inside the folder', async () => {
    const base = tempFolder();
    write(base, models('job/a.stl', 'job-other/secret.stl'));
    const links = { 'in.stl': 'a.stl', 'out.stl': '../job-other/secret.stl', 'loop.stl': 'loop.stl', up: '..' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(base, 'job', name));
    const { request, refused } = await collectAt(join(base, 'job'));
    expect(quantities(request)).toEqual({ 'a.stl': 1, 'in.stl': 1 });
    expect(refused).toEqual(['loop.stl', 'out.stl', 'up'].map((name) => refusal(name, /link/)));
  });
});

describe('downloads', () => {
  test('an archive in the manner of Thingiverse gives its models with their bytes', async () => {
    const extras = { 'images/a.png': 'x', 'README.txt': 'x', 'LICENSE.txt': 'x', '__MACOSX/files/._a.stl': 'x' };
    const { request, refused } = await collectFile('Hook - 42.zip', zip({ 'files/a_x2.stl': stl(7), ...extras }));
    expect([request.name, quantities(request), request.notes, refused]).toEqual([
      'Hook - 42',
      { 'files/a_x2.stl': 2 },
      [],
      [],
    ]);
    expect(readFileSync(request.files[0].path)).toEqual(stl(7));
  });

  test('a part in several formats, or already sliced, is printed once', async () => {
    const tree = models(
      'STL/Big Gear_x2.stl',
      'STEP/big_gear.step',
      '3MF files/big-gear.3mf',
      'STL/lid.stl',
      'STL/lid.obj',
    );
    const { request } = await collectFile('kit.zip', zip({ ...tree, 'plate_0.2mm_PLA_MK4.gcode': gcode }));
    expect(quantities(request)).toEqual({ 'STL/Big Gear_x2.stl': 2, 'STL/lid.stl': 1 });
    expect(request.notes).toEqual(Array(4).fill(expect.stringMatching(/passed over/)));
  });

  test('a file that may show all the parts again is a question, and another part is not', async () => {
    const { request } = await collectFile(
      'kit.zip',
      zip(models('a.stl', 'all_parts.3mf', 'CAD/robot.step', 'wall.3mf')),
    );
    expect(request.files.filter(({ hold }) => hold).map(({ file }) => file)).toEqual([
      'all_parts.3mf',
      'CAD/robot.step',
    ]);
    expect(request.files).toHaveLength(4);
  });

  test('a project that is named like its archive, or whose objects are the models beside it, is a question', async () => {
    const project = (name: string) =>
      zip({ 'Metadata/model_settings.config': `<metadata key="name" value="${name}"/>` });
    const tree = {
      'gear.stl': stl(),
      'gearbox.step': '',
      'mine.3mf': project('Gear.stl'),
      'other.3mf': project('lid.stl'),
    };
    const { request } = await collectFile('gearbox-model_files.zip', zip(tree));
    expect(request.files.map(({ hold }) => hold !== undefined)).toEqual([false, true, true, false]);
  });

  test('the same name in two folders is two parts', async () => {
    const { request } = await collectFolder(models('left/arm.stl', 'right/arm.3mf', 'right/arm_x2.3mf'));
    expect(quantities(request)).toEqual({ 'left/arm.stl': 1, 'right/arm.3mf': 1, 'right/arm_x2.3mf': 2 });
  });

  test('in a folder only G-code named after a model is left out, and an archive of G-code is taken', async () => {
    const { request } = await collectFolder({
      'a.stl': stl(),
      'a_0.2mm.gcode': gcode,
      'axle.gcode': gcode,
      'k.zip': zip({ 'p.gcode': gcode }),
    });
    expect(quantities(request)).toEqual({ 'a.stl': 1, 'axle.gcode': 1, 'k.zip/p.gcode': 1 });
  });

  test('a sheet chooses the format', async () => {
    const sheet = 'file,qty\na.step,2\nb,3\nc.gcode,4';
    const { request } = await collectFolder({
      ...models('a.stl', 'a.step', 'b.stl', 'b.3mf', 'c.stl', 'c.gcode'),
      'order.csv': sheet,
    });
    expect(quantities(request)).toEqual({ 'a.step': 2, 'b.stl': 3, 'c.gcode': 4 });
  });

  test('no entry is written outside the scratch folder, and a damaged one stops no other', async () => {
    const base = tempFolder();
    const scratchFolder = join(base, 'deep/scratch');
    const archive = Buffer.from(
      zipSync({
        'good.stl': stl(),
        '../up.stl': stl(),
        '..\\..\\back.stl': stl(),
        [`${base}/absolute.stl`]: stl(),
        'link.stl': [Buffer.from('../up.stl'), { os: 3, attrs: 0o120777 << 16 }],
        'broken.stl': [stl(9), { level: 0 }],
      }),
    );
    archive[archive.indexOf(stl(9)) + 200] ^= 1;
    const { request, refused } = await collectFile('kit.zip', archive, { scratchFolder });
    expect(quantities(request)).toEqual({ 'good.stl': 1 });
    expect(refused.map(({ reason }) => /outside|link|damaged/.exec(reason)?.[0])).toEqual([
      'outside',
      'outside',
      'outside',
      'link',
      'damaged',
    ]);
    expect(filesIn(base).filter((name) => !name.startsWith('deep/scratch/'))).toEqual([]);
  });

  test('a scratch folder that cannot be written is a failure to repeat, not a refusal', async () => {
    const base = tempFolder();
    write(base, { scratch: 'a file in the way' });
    await expect(
      collectFile('kit.zip', zip(models('a.stl')), { scratchFolder: join(base, 'scratch') }),
    ).rejects.toThrow(/EEXIST/);
  });
});

describe('limits', () => {
  const large = stl(1, 30_000);

  test.each([
    ['archiveEntries', 'kit.zip', zip(models('a.stl', 'b.stl'))],
    ['unpackedMegabytes', 'kit.zip', zip({ 'a.stl': large })],
    ['fileMegabytes', 'kit.zip', zip({ 'a.stl': large })],
    ['fileMegabytes', 'a.stl', large],
    ['copies', 'a_x2.stl', stl()],
  ])('past %s, %s is refused before anything is unpacked', async (key, name, content) => {
    const scratchFolder = tempFolder();
    const { request, refused } = await collectFile(name, content, { scratchFolder, limits: { ...limits, [key]: 1 } });
    expect([request.files, filesIn(scratchFolder)]).toEqual([[], []]);
    expect(refused[0].reason).toContain(`limits.${key}`);
  });

  test('archives within archives share the limits, and end at three deep', async () => {
    const inner = zip({ 'a.stl': large });
    const shared = await collectFile('kit.zip', zip({ '1.zip': inner, '2.zip': inner }), {
      limits: { ...limits, unpackedMegabytes: 2 },
    });
    expect([quantities(shared.request), shared.refused]).toEqual([
      { '1.zip/a.stl': 1 },
      [refusal('2.zip', /unpackedMegabytes/)],
    ]);
    const deep = await collectFile('0.zip', zip({ '1.zip': zip({ '2.zip': zip({ '3.zip': inner }) }) }));
    expect(deep.refused).toEqual([refusal('1.zip/2.zip/3.zip', /inside 3 archives/)]);
  });

  test('copies are counted over the whole order', async () => {
    const { request, refused } = await collectFolder(models('a_x6.stl', 'b_x6.stl', 'c.stl'), {
      limits: { ...limits, copies: 10 },
    });
    expect([quantities(request), refused]).toEqual([
      { 'a_x6.stl': 6, 'c.stl': 1 },
      [refusal('b_x6.stl', /limits.copies/)],
    ]);
  });
});

describe('what might be misread is said', () => {
  test('a folder that mentions a material asks, unless the sheet answers', async () => {
    const tree = models('PETG brackets/a.stl', 'TPU95A feet/b.stl', 'PLA holder/c.stl', 'ABS things/ASA/d.stl');
    const { request } = await collectFolder({ ...tree, 'order.csv': 'file,material\nb.stl,PLA' });
    expect(request.files.map(({ material, hold }) => [material, hold])).toEqual([
      ['ASA', undefined],
      ['PETG', expect.stringMatching(/"PETG brackets" may or may not ask for PETG/)],
      [undefined, undefined],
      ['PLA', undefined],
    ]);
  });

  test('a mention counts when it differs from what would be printed, even if the farm lacks the material', async () => {
    const tree = models('Nylon gears/a.stl', 'PETG brackets/b.stl', 'PLA holder/c.stl', 'Sneak peek/foot_TPU.stl');
    const { request } = await collectFolder(tree, { usualMaterial: 'PETG' });
    expect(request.files.map(({ material, hold }) => [material, hold])).toEqual([
      ['Nylon', expect.stringMatching(/Nylon, which is not one of this farm's/)],
      [undefined, undefined],
      ['PLA', expect.stringMatching(/may or may not ask for PLA/)],
      [undefined, undefined],
    ]);
    expect(request.notes).toEqual([expect.stringMatching(/"foot_TPU" mentions TPU/)]);
  });

  test.each(['order_acme.csv', 'Order-1042.CSV', 'order - Copy.csv'])('%s is a sheet', async (name) => {
    const { request } = await collectFolder({ 'a.stl': stl(), [name]: 'Datei;Stückzahl\na.stl;3' });
    expect(quantities(request)).toEqual({ 'a.stl': 3 });
  });

  test.each(['a.csv', 'parts list.xlsx', 'order.txt'])('%s is named as not read', async (name) => {
    const { request } = await collectFolder({ 'a.stl': stl(), [name]: 'file,qty\na.stl,3' });
    expect(request.notes).toEqual([expect.stringMatching(`^${name} is passed over.*save it as order.csv`)]);
  });

  test('a count that may be a product name, and a date that only its dots decide, are remarked on', async () => {
    const { request } = await collectFolder({ 'camera_X3.stl': stl(), 'order.csv': 'file;due\ncamera_X3;03.04.2027' });
    expect(request.due).toBe(Date.parse('2027-04-03T23:59:59Z'));
    expect(request.notes).toEqual([expect.stringMatching(/day first/), expect.stringMatching(/ask for 3 copies/)]);
  });

  test('a sheet that asks to scale or mirror holds those parts', async () => {
    const sheet = 'file,Scale (%),mirror\na,150,no\nb,100%,\nc,,1';
    const { request } = await collectFolder({ ...models('a.stl', 'b.stl', 'c.stl'), 'order.csv': sheet });
    expect(request.files.map(({ hold }) => hold?.includes('is not applied'))).toEqual([true, undefined, true]);
  });

  test('a date whose year may come first or last is asked about', async () => {
    const { request } = await collectFolder({ 'a.stl': stl(), 'order.csv': 'file,due\na,27-03-24' });
    expect(request.files[0].hold).toMatch(/27 March 2024 or 24 March 2027/);
  });
});
