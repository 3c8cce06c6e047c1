import { describe, expect, it } from 'vitest';
import { createSlicer, listMaterials, listModels, listQualities } from '../../../adapters/slicers/index.js';
import { InputError } from '../../../src/common/errors.js';
import { PLA, printerWith } from './plates.js';

const slicer = createSlicer();
const machineOf = (keys: object) => slicer.machine(printerWith(keys));
const profileOf = (keys: object, process = {}) => slicer.profile(printerWith(keys), { ...PLA, ...process });

describe('a machine', () => {
  it('is a generic one without a model', () => {
    expect(machineOf({})).toMatchObject({ bed: { width: 220, depth: 220 }, nozzle: 0.4, objectLabels: 'none' });
    expect(profileOf({}).filamentDiameter).toBe(1.75);
  });

  it('keeps its purge line free, and loses nothing inside a 10 mm margin', () => {
    const keys = { model: 'JGAurora_Z_603S', bed: { width: 300, margin: 10 } };
    const { bed } = machineOf(keys);
    expect(bed).toMatchObject({ width: 300, depth: 180, height: 175, keepOut: [{ x: 0, y: 0, width: 101, depth: 1 }] });
    expect(1 + bed.border + Math.max(...Object.values(profileOf(keys).reach))).toBeLessThanOrEqual(10);
  });

  it('counts a purge in the extruder’s own start code', () => {
    const settings = { machine_extruder_start_code: 'G1 X20 Y20 Z0.3\nG1 Y{machine_depth - 20} E15' };
    expect(machineOf({ slicer: { startGcode: 'G28', settings } }).bed.keepOut).toEqual([
      { x: 19, y: 19, width: 2, depth: 182 },
    ]);
  });

  it('can be round', () => {
    const machine = machineOf({ model: 'anycubic_kossel_linear_plus' });
    expect(machine).toMatchObject({ originAtCentre: true, bed: { shape: 'round', width: 240, keepOut: [] } });
  });

  it('keeps its clips at the edges of a larger bed', () => {
    const clips = machineOf({ model: 'creality_ender3', bed: { width: 300, depth: 300 } }).bed.keepOut.slice(0, 2);
    expect(clips).toEqual([0, 290.5].map((y) => ({ x: 0, y, width: 300, depth: 9.5 })));
  });

  it('has room for a skirt if its start code does not prime, and for any material’s raft', () => {
    expect(machineOf({}).bed.border).toBe(0);
    expect(machineOf({ slicer: { startGcode: 'G28' } }).bed.border).toBeGreaterThan(2);
    expect(
      machineOf({ slicer: { materials: { abs: { settings: { adhesion_type: 'raft' } } } } }).bed.border,
    ).toBeGreaterThan(15);
  });

  it('has Klipper’s labels behind Moonraker unless told otherwise', () => {
    const host = { type: 'moonraker', url: 'http://127.0.0.1:1' };
    expect(machineOf({ host }).objectLabels).toBe('klipper');
    expect(machineOf({ host, objectLabels: 'none' }).objectLabels).toBe('none');
  });

  it('is the same object for equal settings', () => {
    const one = { id: 'a', slicer: { settings: { speed_print: 70, top_layers: 5 } } };
    const other = { id: 'b', tags: ['x'], slicer: { settings: { top_layers: 5, speed_print: 70 } } };
    expect(machineOf(one)).toBe(machineOf(other));
    expect(profileOf(one)).toBe(profileOf(other));
    expect(profileOf(one)).not.toBe(profileOf({}));
  });
});

describe('a profile', () => {
  it('exists for every preset', () => {
    expect(listMaterials().map((material) => profileOf({}, { material }).filamentDensity)).toEqual([
      1.24, 1.27, 1.04, 1.07, 1.21,
    ]);
    expect(listQualities().map((quality) => profileOf({}, { quality }).layerHeight)).toEqual([0.28, 0.2, 0.12]);
    expect(listModels().length).toBeGreaterThan(250);
  });

  it('follows the nozzle, the order and the formulas', () => {
    expect(profileOf({ model: 'ultimaker2_plus', nozzle: 0.8 }, { infill: 55 })).toMatchObject({
      layerHeight: 0.4,
      lineWidth: 0.8,
      infillDensity: 0.55,
    });
    const settings = { speed_print: 80, wall_thickness: '=line_width * 5' };
    expect(profileOf({ slicer: { settings } })).toMatchObject({ walls: 5, speed: { infill: 80, outerWall: 40 } });
  });

  it('slows a fast printer for TPU unless its speed is set for TPU', () => {
    const settings = { speed_print: 150 };
    expect(profileOf({ slicer: { settings } }, { material: 'tpu' }).speed.infill).toBe(25);
    expect(profileOf({ slicer: { materials: { TPU: { settings } } } }, { material: 'TPU' }).speed.infill).toBe(150);
  });

  it('leaves more room for tree supports', () => {
    expect(profileOf({ slicer: { settings: { support_structure: 'tree' } } }).reach.supports).toBeGreaterThan(21);
  });
});

it.each([
  [{ model: 'creality_endr3' }, {}, 'Did you mean "creality_ender3"?'],
  [{ model: 'Ender 3' }, {}, 'Did you mean "creality_ender3"?'],
  [{ model: 'ultimaker_s5' }, {}, 'not offered: The G-code flavour Griffin'],
  [
    { slicer: { settings: { infil_pattern: 'grid' } } },
    {},
    'no Cura setting "infil_pattern". Did you mean "infill_pattern"?',
  ],
  [{ slicer: { materials: { ABS: { settings: { nonsense: 1 } } } } }, {}, 'no Cura setting "nonsense"'],
  [{ slicer: { settings: { infill_pattern: 'waffle' } } }, {}, 'infill_pattern must be one of grid'],
  [{ slicer: { settings: { speed_print: 'fast' } } }, {}, 'speed_print is wrong: "fast" is not a number'],
  [{ slicer: { settings: { support_extruder_nr: 1 } } }, {}, 'must be 0, the first extruder'],
  [{ slicer: { settings: { layer_height: 0 } } }, {}, 'layer_height must be at least'],
  [{ slicer: { settings: { ironing_enabled: 'perhaps' } } }, {}, 'must be true or false'],
  [{ slicer: { settings: { speed_print: '=speed_infill' } } }, {}, 'depends on itself'],
  [{ slicer: { settings: { print_sequence: 'one_at_a_time' } } }, {}, 'print_sequence cannot be set'],
  [{ slicer: { endGcode: 'G1 Y{machine_dept}' } }, {}, "end code's {machine_dept} cannot be filled"],
  [{}, { material: 'wood' }, 'no material preset "wood"'],
  [{}, { quality: 'best' }, 'no quality preset "best"'],
  [
    { maxNozzleTemperature: 240 },
    { material: 'ASA' },
    "ASA needs the nozzle at 250 °C, but the printer's maxNozzleTemperature is 240",
  ],
  [{ maxBedTemperature: 80 }, { material: 'ABS' }, 'ABS needs the bed at 100 °C'],
])('names the mistake in %j %j', (keys, process, message) => {
  expect(() => profileOf(keys, process)).toThrow(InputError);
  expect(() => profileOf(keys, process)).toThrow(message);
});
