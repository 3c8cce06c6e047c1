import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { boundsOf } from '../../src/mesh/mesh.js';
import { readStl } from '../../src/mesh/read-stl.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh } from '../../src/mesh/transform.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { runCommand } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';

function setUp(files, farm = 'printers: [{ id: left, bed: { width: 120, depth: 100, height: 80, margin: 10 } }]') {
  const folder = tempFolder();
  const [kit, config, out] = ['kit', 'farm.yaml', 'out'].map((name) => join(folder, name));
  mkdirSync(kit);
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(kit, name), bytes);
  writeFileSync(config, farm);
  const plan = (...flags) => runCommand(['plan', kit, '--config', config, '--out', out, ...flags]);
  return { out, plan, read: () => JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')) };
}

test('it orients, places and slices what it can, and names the rest with the cause', async () => {
  const { out, plan, read } = setUp({
    'tag_x2.stl': writeStl(box(24, 1, 16)),
    'mast.stl': writeStl(box(310, 10, 10)),
    'page.stl': '<!doctype html><html></html>',
  });
  const { code, stderr } = await plan('--copies', '2', '--time-limit', '0');
  expect(code).toBe(1);
  expect(stderr).toMatch(/mast\.stl: .*310/);
  const { version, printers, unplaced, makespanSeconds } = read();
  expect([version, unplaced.map(({ file }) => basename(file)).sort()]).toEqual([1, ['mast.stl', 'page.stl']]);
  const [plate] = printers[0].plates;
  expect(plate).toMatchObject({
    id: 'left-1',
    model: 'left-1.stl',
    gcode: 'left-1.gcode',
    startSeconds: 0,
    seconds: makespanSeconds,
  });
  expect(readFileSync(join(out, plate.gcode), 'utf8')).toContain(`;TIME:${Math.round(plate.seconds)}\n`);
  expect([plate.model, plate.picture].map((name) => existsSync(join(out, name)))).toEqual([true, true]);
  expect(plate.parts).toHaveLength(4);
  for (const { file, transform, size } of plate.parts) {
    const { min, max } = boundsOf(transformMesh(readStl(readFileSync(file)).mesh, transform));
    expect(size).toEqual([24, 1, 16]);
    expect([min[2], max[2]]).toEqual([expect.closeTo(0), expect.closeTo(1)]);
    expect(Math.min(min[0] - 10, min[1] - 10, 110 - max[0], 90 - max[1])).toBeGreaterThan(-0.001);
  }
});

test('a seed with a step budget repeats its plan, and plates start while somebody is in', async () => {
  const farm = `printers: [{ id: a, bed: { width: 120, depth: 100 } }]
operators: { timezone: Europe/Berlin, hours: ["Mon-Fri 08:00-09:00"] }`;
  const [first, second] = [1, 2].map(() =>
    setUp({ 'a_x7.stl': writeStl(box(50, 35, 30)), 'b_x5.stl': writeStl(box(30, 22, 5)) }, farm),
  );
  const flags = ['--no-slice', '--steps', '0.2', '--seed', '4', '--start', '2027-01-04T08:00'];
  expect((await Promise.all([first.plan(...flags), second.plan(...flags)])).map(({ code }) => code)).toEqual([0, 0]);
  const [plates, again] = [first, second].map(({ read }) => read().printers[0].plates);
  const layouts = (list) => list.map(({ parts }) => parts.map(({ transform }) => transform));
  expect(layouts(again)).toEqual(layouts(plates));
  expect([first.read().start, plates.length > 1]).toEqual(['2027-01-04T07:00:00.000Z', true]);
  for (const { gcode, startSeconds } of plates) expect([gcode, startSeconds % 86_400 < 3600]).toEqual([null, true]);
});

test('a wrong call or farm file exits 2 and names the cause', async () => {
  const good = setUp({});
  const results = await Promise.all([
    good.plan('--copies', '0'),
    good.plan('--orient', 'up'),
    setUp({}, 'plates: { spacing: wide }').plan(),
  ]);
  expect(results).toMatchObject([
    { code: 2, stderr: expect.stringContaining('--copies') },
    { code: 2, stderr: expect.stringContaining('auto, always, never') },
    { code: 2, stderr: expect.stringMatching(/farm\.yaml.*plates\.spacing: is a number/s) },
  ]);
});
