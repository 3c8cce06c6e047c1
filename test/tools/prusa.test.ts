import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createSlicer } from '../../adapters/slicers/index.js';
import { mergeMeshes } from '../../src/mesh/mesh.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh, translation } from '../../src/mesh/transform.js';
import { PLA, placed, reachPast, requestFor, sliced, table } from '../adapters/slicers/plates.js';
import { tempFolder } from '../support/temp.js';

const PROFILE = String.raw`
bed_shape = 0x0,250x0,250x210,0x210
gcode_flavor = marlin
layer_height = 0.2
first_layer_height = 0.2
temperature = 210
first_layer_temperature = 215
bed_temperature = 60
first_layer_bed_temperature = 60
filament_density = 1.24
skirts = 0
brim_width = 3
support_material = 1
post_process = /no/such/script
start_gcode = G28\nM190 S[first_layer_bed_temperature]\nM109 S[first_layer_temperature]\nG1 Y-3 Z0.2\nG1 X60 E9\nG92 E0
end_gcode = M104 S0\nM84
`;

function prusa(keys = {}, others = {}) {
  const path = join(tempFolder(), 'my profile.ini');
  writeFileSync(path, PROFILE);
  return { slicer: { engine: 'prusa', profiles: path, ...keys }, ...others };
}

const tile = placed('TILE', box(10, 10, 2), 100, 100);

it('keeps places, and gives aids only to the parts that ask, within their reach', async () => {
  const objects = [
    placed('PROPPED', table, 20, 20, { supports: true }),
    placed('BARE', table, 60, 20),
    placed('BRIMMED', box(10, 10, 2), 120, 20, { brim: true }),
  ];
  const { of, profile, text, usage, summary } = await sliced(
    requestFor(prusa({}, { objectLabels: 'klipper' }), objects),
  );
  expect(reachPast(objects[0], of(/Support/))).toBeGreaterThan(0);
  expect(reachPast(objects[0], of(/Support/))).toBeLessThan(profile.reach.supports);
  expect(reachPast(objects[2], of(/Brim/))).toBeGreaterThan(2);
  expect(reachPast(objects[2], of(/Brim/))).toBeLessThan(profile.reach.brim);
  for (const { label } of objects) expect(text).toContain(`EXCLUDE_OBJECT_START NAME=${label}\n`);
  expect(text.match(/EXCLUDE_OBJECT_START/g)).toHaveLength(text.match(/EXCLUDE_OBJECT_END/g)!.length);
  expect(text).toContain('; thumbnail begin 300x300');
  expect(text).toContain(`;TIME:${usage.seconds}\n`);
  expect(usage.grams).toBeCloseTo(Number(/; filament used \[g\] = (.*)/.exec(text)![1]), 1);
  expect(summary).toMatchObject({ nozzle: { highest: 215, target: 0 }, bed: { highest: 60, target: 0 } });
});

it('keeps a long skirt round a brim within the border', async () => {
  const object = placed('PIN', box(3, 3, 2), 100, 100, { brim: true });
  const { of, bed, profile } = await sliced(
    requestFor(prusa({ settings: { skirts: 1, min_skirt_length: 10 } }), [object]),
  );
  expect(reachPast(object, of(/Skirt/))).toBeGreaterThan(6);
  expect(reachPast(object, of(/Skirt/))).toBeLessThan(bed.border + profile.reach.brim);
});

it.each([
  [{}, 228],
  [{ bed: { width: 220, depth: 220 } }, 220],
])('counts from X0 Y0 on a bed whose outline leaves out the edges, with %j', async (others, width) => {
  const printer = prusa({ settings: { bed_shape: '3x3,228x3,228x228,3x228' } }, others);
  const { of, bed } = await sliced(requestFor(printer, [tile]));
  expect(Math.min(...of(/External/).map(({ x }) => x))).toBeCloseTo(100.2, 0);
  expect(bed.width).toBe(width);
  expect(bed.keepOut).toContainEqual({ x: 0, y: 0, width: 3, depth: width });
});

it('slices solid parts on a centre-origin bed with other start code, on a raft', async () => {
  const settings = { bed_shape: '-100x-100,100x-100,100x100,-100x100', raft_layers: 2 };
  const printer = prusa({ settings, startGcode: 'G28\nPRINT_START EXTRUDER=[first_layer_temperature]' });
  const { of, text } = await sliced(requestFor(printer, [tile], { process: { ...PLA, infill: 100 } }));
  expect(Math.min(...of(/External/).map(({ x }) => x))).toBeCloseTo(0.2, 0);
  expect(text).toContain('G28\nPRINT_START EXTRUDER=215\n');
  expect(text).toContain('; fill_density = 100%');
});

it.each([
  [{ settings: { perimeter: 4 } }, 'no PrusaSlicer setting "perimeter". Did you mean "perimeters"?'],
  [{ settings: { fill_pattern: 'waffle' } }, 'fill_pattern'],
  [{ settings: { layer_height: 0.9 } }, 'Not even a test cube'],
  [{ startGcode: 'M104 S{nonsense}' }, 'Not even a test cube'],
])('blames the settings for %j', async (keys, message) => {
  await expect(createSlicer().slice(requestFor(prusa(keys), [tile]))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

it.each([
  ['off the bed', placed('OFF', box(10, 10, 2), 245, 50)],
  [
    'that floats',
    placed('FLOATS', mergeMeshes([box(0.01, 0.01, 3), transformMesh(box(9, 9, 2), translation(0, 0, 3))]), 50, 50),
  ],
])('blames the plate for a part %s', async (_, object) => {
  await expect(createSlicer().slice(requestFor(prusa(), [tile, object]))).rejects.toMatchObject({ name: 'SliceError' });
});
