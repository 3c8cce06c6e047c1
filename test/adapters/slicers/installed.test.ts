// What needs no slicer installed. OrcaSlicer's place is taken by a script that records its call.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createSlicer } from '../../../adapters/slicers/index.js';
import { box } from '../../../src/mesh/solids.js';
import { tempFolder } from '../../support/temp.js';
import { PLA, placed, printerWith, requestFor, sliced } from './plates.js';

function folderWith(files: Record<string, string | object>) {
  const folder = tempFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content), { mode: 0o755 });
  }
  return { folder, slicer: createSlicer({ configFolder: folder }) };
}

describe('PrusaSlicer profiles', () => {
  const files = {
    'base.ini': [
      'bed_shape = 0x0,250x0,250x210,0x210',
      'layer_height = 0.15',
      'perimeter_speed = 50',
      'external_perimeter_speed = 40%',
      'skirts = 0',
      'start_gcode = G28\\n{if layer_height > 0}G1 X2 Y10 Z0.3\\nG1 Y{perimeter_speed * 2} E9{endif}\\nG1 X{first_layer_print_min[0]} E12',
    ].join('\r\n'),
    'petg.ini': 'filament_type = PET\nfilament_density = 1.3',
    'bundle.ini': '[print:fast]\nlayer_height = 0.3',
  };
  const prusa = (keys = {}, others = {}) =>
    printerWith({ slicer: { engine: 'prusa', profiles: 'base.ini', ...keys }, ...others });

  it('give the bed, the purge line and the speeds', () => {
    const { slicer } = folderWith(files);
    const printer = prusa({ materials: { PETG: { profiles: 'petg.ini' } } }, { bed: { depth: 200 } });
    expect(slicer.machine(printer).bed).toMatchObject({
      width: 250,
      depth: 200,
      border: 0,
      keepOut: [{ x: 1, y: 9, width: 2, depth: 92 }],
    });
    expect(slicer.profile(printer, { ...PLA, material: 'petg' })).toMatchObject({
      layerHeight: 0.15,
      filamentDensity: 1.3,
      speed: { outerWall: 20 },
    });
  });

  it('combine a quality and a material that were each exported whole', () => {
    const whole = (...changes: string[]) => [files['base.ini'], 'filament_density = 1.24', ...changes].join('\n');
    const { slicer } = folderWith({
      'base.ini': whole(),
      'fine.ini': whole('layer_height = 0.1'),
      'petg.ini': whole(files['petg.ini']),
      'hot.ini': whole('layer_height = 0.25', 'temperature = 270'),
      'abs.ini': whole('filament_type = ABS', 'layer_height = 0.3'),
    });
    const printer = prusa({
      qualities: { fine: { profiles: 'fine.ini' }, draft: { profiles: 'hot.ini' } },
      materials: { PETG: { profiles: 'petg.ini' }, ABS: { profiles: 'abs.ini' } },
    });
    expect(slicer.profile(printer, { material: 'PETG', quality: 'fine' })).toMatchObject({
      layerHeight: 0.1,
      filamentDensity: 1.3,
    });
    expect(() => slicer.profile(printer, { material: 'ABS', quality: 'fine' })).toThrow(/replace the 0.1 mm of fine/);
    expect(() => slicer.profile(printer, { material: 'PETG', quality: 'draft' })).toThrow(/filament settings of PETG/);
  });

  it('are read again once they are exported again', () => {
    const { slicer, folder } = folderWith(files);
    const printer = prusa();
    expect(slicer.machine(printer)).toBe(slicer.machine(prusa()));
    writeFileSync(join(folder, 'base.ini'), 'bed_shape = -90x-90,90x-90,90x90,-90x90');
    expect(slicer.machine(printer)).toMatchObject({ originAtCentre: true, bed: { width: 180 } });
  });

  it.each([
    [prusa({ profiles: 'gone.ini' }), {}, 'gone.ini cannot be read'],
    [prusa({ profiles: 'bundle.ini' }), {}, 'Export Config instead'],
    [prusa({ profiles: 'petg.ini' }), {}, 'give no bed_shape'],
    [prusa({}, { nozzle: 0.6 }), {}, 'profiles are for 0.4 mm'],
    [prusa({ settings: { complete_objects: true } }), {}, 'complete_objects cannot be set'],
    [prusa(), { material: 'ABS' }, 'profiles are for PLA, not ABS'],
    [prusa(), { quality: 'fine' }, 'no PrusaSlicer profile for fine'],
  ])('mistake %# is named', (printer, process, message) => {
    expect(() => folderWith(files).slicer.profile(printer, { ...PLA, ...process })).toThrow(message);
  });

  it('do not make a missing slicer the plate’s fault', async () => {
    const request = requestFor(prusa({ command: './absent' }), [placed('A', box(5, 5, 5), 50, 50)]);
    await expect(folderWith(files).slicer.slice(request)).rejects.toMatchObject({
      code: 'ENOENT',
      message: expect.stringContaining('set slicer.command'),
    });
  });
});

describe('OrcaSlicer', () => {
  const object = (label: string, x: number) =>
    `; printing object ${label}.stl id:0 copy 0\n;TYPE:Support\nG1 X${x} Y48 Z.2\nG1 X${x + 1} Y48 E1\n;TYPE:Outer wall\nG1 X${x} Y51\nG1 X${x + 3} Y51 E1\n; stop printing object ${label}.stl`;
  const output = [
    '; estimated printing time (normal mode) = 1h 2m 3s\n;TYPE:Custom\nM83\nPRINT_START EXTRUDER=220 BED=55\n;LAYER_CHANGE',
    object('A', 51),
    object('B', 81),
    ';TYPE:Custom\nPRINT_END\n; filament used [mm] = 1000\n',
  ].join('\n');
  const files = {
    'system/Maker/machine/common.json': {
      type: 'machine',
      printable_area: ['0x0', '200x0', '200x200', '0x200'],
      gcode_flavor: 'klipper',
    },
    'system/Maker/machine/Stock.json': { inherits: 'common', printable_height: '180' },
    'mine.json': { name: 'Mine', from: 'User', inherits: 'Stock', printer_settings_id: 'Mine' },
    'process.json': {
      print_settings_id: 'p',
      default_acceleration: '4000',
      sparse_infill_acceleration: '50%',
      skirt_loops: '0',
    },
    'pla.json': {
      filament_settings_id: ['f'],
      filament_type: ['PLA'],
      nozzle_temperature: ['210'],
      hot_plate_temp: ['55'],
    },
    orca: `#!${process.execPath}
      const fs = require('node:fs');
      const presets = ['machine', 'process', 'filament'].map((kind) => JSON.parse(fs.readFileSync(kind + '.json')));
      fs.writeFileSync(__dirname + '/call.json', JSON.stringify({ call: process.argv.slice(2), presets }));
      fs.writeFileSync('out/plate_1.gcode', ${JSON.stringify(output)});`,
  };
  const keys = { engine: 'orca', command: './orca', profiles: ['mine.json', 'process.json', 'pla.json'] };

  it('is called with whole presets, and its supports stay only where they were asked for', async () => {
    const { slicer, folder } = folderWith(files);
    const printer = { slicer: { ...keys, presetFolders: 'system', settings: { nozzle_temperature: 220 } } };
    const objects = [placed('A', box(5, 5, 0.2), 50, 50, { supports: true }), placed('B', box(5, 5, 0.2), 80, 50)];
    const { usage, of, bed, profile } = await sliced(requestFor(printer, objects), slicer);
    const { call, presets } = JSON.parse(readFileSync(join(folder, 'call.json'), 'utf8'));
    expect(call.join(' ')).toMatch(
      /^--slice 0 --arrange 0 --orient 0 --load-settings \S+machine.json;\S+process.json --load-filaments \S+ --outputdir \S+ \S+A.stl \S+B.stl$/,
    );
    expect(presets).toMatchObject([
      {
        type: 'machine',
        from: 'system',
        printable_height: '180',
        printable_area: ['0x0', '200x0', '200x200', '0x200'],
      },
      {
        type: 'process',
        enable_support: '1',
        brim_type: 'no_brim',
        compatible_printers: ['Mine'],
        curr_bed_type: 'High Temp Plate',
      },
      { type: 'filament', nozzle_temperature: ['220'] },
    ]);
    expect(presets[0].before_layer_change_gcode).toContain('G92 E0');
    expect(presets[0]).not.toHaveProperty('inherits');
    expect(usage).toEqual({ seconds: 3723, grams: expect.closeTo(2.98, 2) });
    expect(of(/Support/).map(({ x }) => x)).toEqual([52]);
    expect(bed.border).toBe(profile.reach.brim);
  });

  it('names a parent preset that is missing', () => {
    expect(() => folderWith(files).slicer.machine(printerWith({ slicer: keys }))).toThrow('inherits from "Stock"');
  });
});
