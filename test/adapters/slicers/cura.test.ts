import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { createSlicer } from '../../../adapters/slicers/index.js';
import { readReadyGcode } from '../../../src/gcode/ready/read-ready.js';
import { box, circle, prism, tube } from '../../../src/mesh/solids.js';
import { placed, reachPast, requestFor, sliced, table } from './plates.js';

const tile = box(10, 10, 2);

it('prints parts where they were put, with aids only for those that ask and within their reach', async () => {
  const objects = [
    placed('PROPPED', table, 20, 20, { supports: true }),
    placed('BARE', table, 60, 20),
    placed('RING', tube(circle(8), circle(6), 1), 120, 30, { brim: true }),
    placed(
      'WEDGE',
      prism(
        [
          [0, 0],
          [20, 0],
          [0, 4],
        ],
        1,
      ),
      160,
      30,
      { brim: true },
    ),
  ];
  const { of, profile, usage, text, summary } = await sliced(
    requestFor({ model: 'jgaurora_z_603s', objectLabels: 'm486' }, objects),
  );

  expect(of(/SUPPORT/).length).toBeGreaterThan(50);
  expect(reachPast(objects[0], of(/SUPPORT/)) + profile.lineWidth / 2).toBeLessThanOrEqual(profile.reach.supports);
  const brim = of(/BRIM/);
  expect(new Set(brim.map(({ z }) => z))).toEqual(new Set([0.2]));
  const radii = brim.filter(({ x }) => x < 140).map(({ x, y }) => Math.hypot(x - 120, y - 30) - 8);
  expect(Math.min(...radii)).toBeGreaterThan(0.2);
  expect(Math.min(...radii)).toBeLessThan(0.35);
  expect(Math.max(...radii) + profile.lineWidth / 2).toBeCloseTo(profile.reach.brim - 0.1, 1);
  expect(
    reachPast(
      objects[3],
      brim.filter(({ x }) => x > 140),
    ),
  ).toBeCloseTo(3.9, 0);

  expect(text).toContain(`;TIME:${usage.seconds}\n`);
  expect(usage.seconds).toBeCloseTo(Number([...text.matchAll(/;TIME_ELAPSED:(.*)/g)].at(-1)![1]), -1);
  // The start code feeds 21.5 mm, and the ending takes 15 mm back.
  expect(usage.grams).toBeCloseTo(((summary.filament - 6.5) * Math.PI * 0.875 ** 2 * 1.24) / 1000, 2);
  expect(new Set(text.match(/^M486 S\d/gm)).size).toBe(4);
  expect(text).toContain('; thumbnail begin 300x300');
  expect(await readReadyGcode(Readable.from([Buffer.from(text)]))).toMatchObject({
    seconds: usage.seconds,
  });
});

it('counts from the middle of a delta’s bed, and keeps its skirt within the border', async () => {
  const object = placed('A', box(2, 2, 1), 84, 104);
  const { of, bed } = await sliced(requestFor({ model: 'kossel_mini' }, [object]));
  const onBed = (type: RegExp) => of(type).map(({ x, y }) => ({ x: x + 85, y: y + 85 }));
  expect(onBed(/WALL/).length).toBeGreaterThan(0);
  expect(reachPast(object, onBed(/WALL/))).toBe(0);
  expect(reachPast(object, onBed(/SKIRT/))).toBeGreaterThan(2);
  expect(reachPast(object, onBed(/SKIRT/))).toBeLessThan(bed.border);
});

it('hands the temperatures to PRINT_START, feeds relatively if told, and ejects', async () => {
  const startGcode = 'PRINT_START B={material_bed_temperature_layer_0} N={material_print_temperature_layer_0 + 5}';
  const printer = {
    host: { type: 'moonraker', url: 'http://127.0.0.1:1' },
    eject: { gcode: 'SWEEP_BED' },
    slicer: { startGcode, endGcode: 'PRINT_END', settings: { relative_extrusion: true } },
  };
  const process = { material: 'PETG', quality: 'draft' };
  const { text, summary, usage } = await sliced(requestFor(printer, [placed('A', tile, 50, 50)], { process }));
  expect(text).toMatch(
    /EXCLUDE_OBJECT_DEFINE NAME=A .*\n;TYPE:CUSTOM\nM82\nPRINT_START B=75 N=240\nM190 S75\nM109 S235\n/,
  );
  expect(text).toMatch(/\nPRINT_END\n[\s\S]*MAXIMUM=30\nG90\nSWEEP_BED\n[\s\S]*M104 S0\nM84\n;End of Gcode\n$/);
  expect((summary.filament * Math.PI * 0.875 ** 2 * 1.27) / 1000).toBeCloseTo(usage.grams, 1);
});

it('prints an open mesh to its top, on a raft', async () => {
  const cube = box(10, 10, 4);
  const open = { ...cube, indices: cube.indices.slice(0, -3) };
  const object = placed('A', open, 100, 100);
  const { of, bed } = await sliced(
    requestFor({ slicer: { settings: { adhesion_type: 'raft', raft_margin: 3 } } }, [object]),
  );
  const heights = of(/WALL/).map(({ z }) => z);
  expect(Math.max(...heights) - Math.min(...heights)).toBeCloseTo(3.8, 0);
  expect(reachPast(object, of(/SUPPORT/))).toBeLessThan(bed.border);
});

it('drops a skirt that would cross a clip between two parts', async () => {
  const printer = { bed: { keepOut: [{ x: 80, y: 0, width: 10, depth: 60 }] }, slicer: { startGcode: 'G28' } };
  const { of } = await sliced(requestFor(printer, [placed('A', tile, 50, 40), placed('B', tile, 110, 40)]));
  expect(of(/SKIRT/)).toEqual([]);
});

it('blames the plate for a part off the bed or too thin to print, and leaves no file', async () => {
  const request = requestFor({}, [placed('OFF', tile, 215, 50), placed('FOIL', box(10, 10, 0.02), 50, 50)]);
  await expect(createSlicer().slice(request)).rejects.toMatchObject({
    name: 'SliceError',
    message: expect.stringMatching(/off the bed.*FOIL is missing/),
  });
  expect(readdirSync(dirname(request.outputPath))).toEqual([]);
});

it('blames the settings for start code that overheats', async () => {
  const request = requestFor({ slicer: { startGcode: 'M109 S400' } }, [placed('A', tile, 50, 50)]);
  await expect(createSlicer().slice(request)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('400 °C'),
  });
});

it('gives the filament of a Repetier printer, whose header has none', async () => {
  const { usage, text } = await sliced(
    requestFor({ slicer: { settings: { machine_gcode_flavor: 'Repetier' } } }, [placed('A', tile, 50, 50)]),
  );
  expect(usage.grams).toBeCloseTo(0.22, 1);
  expect(text).toMatch(/^;Filament used: 0\.07\d+m$/m);
});

it('stops at the time limit', async () => {
  const request = requestFor({}, [placed('A', box(200, 200, 240), 10, 10)], { timeoutSeconds: 0.05 });
  await expect(createSlicer().slice(request)).rejects.toMatchObject({
    name: 'SliceError',
    message: expect.stringContaining('took longer'),
  });
});
