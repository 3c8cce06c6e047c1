import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/common/errors.js';
import { createRandom } from '../../../src/common/random.js';
import { isGcodeName } from '../../../src/gcode/ready/read-ready.js';
import { FILES, read } from './fixtures.js';

const SQUARE = { min: [100, 90, expect.closeTo(0.2)], max: [120, 110, expect.closeTo(0.6)] };

describe('readReadyGcode', () => {
  it('reads PrusaSlicer, and leaves the purge line out of the bounds', async () => {
    expect(await read(FILES.prusa)).toEqual({
      slicer: 'PrusaSlicer 2.8.1+linux',
      seconds: 93784,
      grams: 4.58,
      material: 'PETG',
      colour: '#FF8000',
      nozzle: 0.4,
      printerModel: 'MK3S',
      printerProfile: 'Werkstatt Süd',
      flavour: 'marlin2',
      bed: { x: 0, y: 0, width: 250, depth: 210, height: 210 },
      bounds: SQUARE,
      reach: expect.closeTo(Math.hypot(120, 110)),
      nozzleTemperature: 215,
      bedTemperature: 60,
      tools: 1,
      callsMacros: false,
    });
  });

  it('reads SuperSlicer, whose settings have no end mark', async () => {
    expect(await read(FILES.superSlicer)).toMatchObject({ slicer: 'SuperSlicer 2.3.57', printerModel: null });
  });

  it('reads OrcaSlicer past its false signature, with the temperatures given to a macro', async () => {
    expect(await read(FILES.orca)).toMatchObject({
      slicer: 'OrcaSlicer 2.1.0',
      seconds: 725,
      grams: 1.75,
      material: 'ABS',
      nozzle: 0.6,
      bed: { width: 300, depth: 300, height: 280 },
      nozzleTemperature: 255,
      bedTemperature: 105,
      callsMacros: true,
    });
  });

  it('reads Cura, and weighs its metres of filament', async () => {
    expect(await read(FILES.cura)).toMatchObject({
      slicer: 'Cura 5.7.1',
      seconds: 1234,
      grams: expect.closeTo(7.456, 2),
      material: null,
      nozzle: null,
      printerModel: 'Creality Ender-3',
      bed: null,
      bounds: SQUARE,
    });
  });

  it("takes the elapsed time where Cura's header holds only its placeholder", async () => {
    expect((await read(FILES.cura.replace(';TIME:1234', ';TIME:6666'))).seconds).toBe(1234.56);
  });

  it("finds the printer in Cura's profile, across its line breaks", async () => {
    const profile = ';SETTING_3 {"global_quality": "[general]\\\\ndefini\n;SETTING_3 tion = voron2_300\\\\n"}\n';
    const file = FILES.cura.replace(/;TARGET.*\n/, '') + profile;
    expect((await read(file)).printerModel).toBe('voron2_300');
  });

  it('reads ideaMaker, with its own filament size and density', async () => {
    expect(await read(FILES.ideaMaker)).toMatchObject({
      slicer: 'ideaMaker 4.4.1.6145',
      seconds: 900,
      grams: expect.closeTo(7.017, 2),
      nozzle: 0.4,
      bed: { x: 0, y: 0, width: 330, depth: 240, height: 240 },
      bounds: SQUARE,
    });
  });

  it('counts the filament when none is stated', async () => {
    expect((await read(FILES.cura.replace(/;Filament used.*\n/, ''))).grams).toBeCloseTo(21 * 2.405 * 0.00124, 3);
  });

  it('gives the same for any chunk size and line end, with or without a byte-order mark or last line end', async () => {
    const clean = await read(FILES.prusa);
    for (const end of ['\n', '\r\n', '\r']) {
      expect(await read(`\uFEFF${FILES.prusa.trimEnd().replaceAll('\n', end)}`, 1)).toEqual(clean);
    }
  });

  it('follows an arc past its ends', async () => {
    const { bounds } = await read(FILES.cura.replace('G1 X120 Y110 E1', 'G3 X120 Y110 I0 J10 E1'));
    expect(bounds.max[0]).toBeCloseTo(130, 0);
  });

  it('reports the highest temperature, wherever it is set', async () => {
    const file = FILES.cura.replace(';LAYER:2', 'M109 R290\nSET_HEATER_TEMPERATURE HEATER=heater_bed TARGET=125\n$&');
    expect(await read(file)).toMatchObject({ nozzleTemperature: 290, bedTemperature: 125 });
  });

  it('counts the tools that print, and takes the material of the first', async () => {
    expect(await read(FILES.orca.replace('M83', 'M83\nT1'))).toMatchObject({ tools: 1, material: 'PLA' });
    expect((await read(FILES.cura.replace(';LAYER:2', 'T1\n$&'))).tools).toBe(2);
  });

  it.each(Object.entries(FILES))('refuses %s cut off anywhere before its end code is over', async (_, file) => {
    const end = file.lastIndexOf('\n', Math.max(file.lastIndexOf('M140 S0'), file.indexOf('PRINT_END')) + 10);
    for (let length = 0; length <= end; length += 7) {
      await expect(read(file.slice(0, length))).rejects.toThrow(InputError);
    }
    await expect(read(file.slice(0, end))).rejects.toThrow(/cut off/);
  });

  it.each([FILES.prusa, FILES.superSlicer, FILES.orca])('refuses a file cut off in its settings', async (file) => {
    await expect(read(file.slice(0, file.indexOf('; nozzle_diameter')))).rejects.toThrow(/cut off/);
  });

  it('refuses a second print that is cut off after a whole one', async () => {
    await expect(read(FILES.cura + FILES.cura.slice(0, -150))).rejects.toThrow(/cut off/);
  });

  it.each([
    ['prints nothing', FILES.prusa.replaceAll(/ E1\b/g, ''), /prints nothing/],
    ['has no time', FILES.prusa.replace(/; estimated.*normal.*\n/, ''), /no print time/],
    ['is from an unknown slicer', FILES.cura.replace(/;Generated.*\n/, ''), /PrusaSlicer, OrcaSlicer/],
    ['is binary G-code', 'GCDE\x01\0\0\0\x01\0', /binary G-code.*Supports binary G-code/s],
    ['is an archive', 'PK\x03\x04\x14\0\0\0', /not text/],
    ['has a hole of zeros', FILES.cura.replace('G1 X120 Y90', '\0\0\0\0'), /not text/],
    ['is empty', '', /empty/],
    ['has an endless line', `${FILES.cura};${'x'.repeat(5_000_000)}`, /line/],
  ])('refuses a file that %s', async (_, file, message) => {
    const error = await read(file, 65536).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it.each(Object.entries(FILES))('ends in sound JSON or a clear error for any mutation of %s', async (_, file) => {
    const random = createRandom(file.length);
    const pick = (count: number) => Math.floor(random() * count);
    const scraps = [
      '-',
      '9'.repeat(400),
      '1e999',
      'NaN',
      '\n',
      ';',
      '=',
      'G2 I1e9 E1',
      'G3 R0 X1 E1',
      'G91',
      'T99',
      'é',
    ];
    let results = 0;
    for (let round = 0; round < 300; round++) {
      let text = file;
      for (let edits = 1 + pick(4); edits > 0; edits--) {
        const at = pick(text.length);
        const scrap = [scraps[pick(scraps.length)], String.fromCharCode(pick(256)), ''][pick(3)];
        text = text.slice(0, at) + scrap + text.slice(at + pick(12));
      }
      const outcome = await read(text).catch((error) => error);
      if (outcome instanceof InputError) continue;
      results++;
      expect(JSON.parse(JSON.stringify(outcome))).toEqual(outcome);
      expect(outcome.seconds).toBeGreaterThan(0);
      expect(outcome.grams).toBeGreaterThan(0);
    }
    expect(results).toBeGreaterThan(100);
  });
});

it('knows G-code by its name, binary too, so that it can be refused with a reason', () => {
  expect(['a.gcode', 'A.GCO', 'dir/a.g', 'a.bgcode'].map(isGcodeName)).toEqual([true, true, true, true]);
  expect(['a.stl', 'a.gcode.3mf', 'gcode', 'a.gcode.part'].map(isGcodeName)).toEqual([false, false, false, false]);
});
