import { describe, expect, it } from 'vitest';
import { lineBatches } from '../../src/gcode/lines.js';
import { createGcodeReader } from '../../src/gcode/reader.js';

function summaryOf(text: string) {
  const reader = createGcodeReader();
  for (const line of text.split('\n')) reader.read(line);
  return reader.summary;
}

async function linesOf(chunks: Iterable<Uint8Array>) {
  const lines: string[] = [];
  for await (const batch of lineBatches(chunks)) lines.push(...batch);
  return lines;
}

describe('moves', () => {
  it('bounds extrusions and passes over travel, retractions and comments', () => {
    const summary = summaryOf('G0 X10 Y10 Z.2\nG1 X20 E1 ; X900\nG1 E-4\nG0 X200 Y200\nG1 E1\nG1 X201 E1');
    expect(summary.bounds).toEqual({ min: [10, 10, 0.2], max: [20, 10, 0.2] });
    expect(summary).toMatchObject({ extrusions: 1, filament: 1 });
  });

  it('follows relative moves, relative feeding, resets and inches', () => {
    const summary = summaryOf('G1 X5 E3\nG92 E0\nG1 X6 E1\nM83\nG1 X7 E1\nG91\nG1 Y2 E1\nG90\nG20\nG1 X1 E1');
    expect(summary.filament).toBeCloseTo(31.4);
    expect(summary.bounds.max).toEqual([25.4, 2, 0]);
  });

  it('reads lower case, missing spaces, line numbers and checksums', () => {
    expect(summaryOf('g1x1.5y-2e1\nN7 G1 X3E2*71').bounds).toEqual({ min: [0, -2, 0], max: [3, 0, 0] });
  });

  it.each([
    ['G2 X20 Y0 I10 J0 E1', 0, 10],
    ['G3 X20 Y0 I10 J0 E1', -10, 0],
    ['G2 X10 Y10 R10 E1', 0, 10],
    ['G2 X10 Y10 R-10 E1', 0, 20],
    ['G3 I10 E1', -10, 10],
  ])('includes the bulge of %s', (arc, low, high) => {
    const { min, max } = summaryOf(arc).bounds;
    expect(min[1]).toBeCloseTo(low, 1);
    expect(max[1]).toBeCloseTo(high, 1);
  });
});

describe('temperatures', () => {
  it('keeps the highest and the last', () => {
    const { nozzle, bed } = summaryOf('M140 S60\nM109 S215\nM104 S205\nM190 R30\nM104 S0');
    expect(nozzle).toMatchObject({ highest: 215, target: 0 });
    expect(bed).toEqual({ highest: 60, target: 30, awaited: true });
  });

  it('understands Klipper', () => {
    const start = 'PRINT_START BED=100 EXTRUDER_TEMP=250 TOOL=0';
    expect(summaryOf(start)).toMatchObject({ nozzle: { target: 250 }, bed: { target: 100 } });
    expect(summaryOf(`${start}\nTURN_OFF_HEATERS`)).toMatchObject({ nozzle: { target: 0 }, bed: { target: 0 } });
    expect(summaryOf('SET_HEATER_TEMPERATURE HEATER=extruder TARGET=230').nozzle.target).toBe(230);
  });

  it('does not take a parked tool for the one that prints', () => {
    expect(summaryOf('M109 S210\nM104 T1 S0').nozzle.target).toBe(210);
  });
});

it('finds a placeholder in a command but not in a comment or an outline', () => {
  expect(summaryOf('G28 ;{day}\nEXCLUDE_OBJECT_DEFINE NAME=A POLYGON=[[1,2],[3,4]]').placeholder).toBeNull();
  expect(summaryOf('M104 S[temperature]').placeholder).toBe('M104 S[temperature]');
  expect(summaryOf('M104 S{hot}').placeholder).toBe('M104 S{hot}');
});

describe('lines', () => {
  it('are the same wherever the stream is cut', async () => {
    const bytes = Buffer.from('G28\r\n;Büchse\rG1 X1\n\nM84');
    for (let cut = 0; cut <= bytes.length; cut++) {
      expect(await linesOf([bytes.subarray(0, cut), bytes.subarray(cut)])).toEqual([
        'G28',
        ';Büchse',
        'G1 X1',
        '',
        'M84',
      ]);
    }
  });

  it('refuse a file without line ends', async () => {
    await expect(linesOf([Buffer.alloc(5_000_000, 'x')])).rejects.toThrow('not G-code');
  });
});
