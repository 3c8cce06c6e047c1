import { crc32, inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { EndingOptions } from '../../src/gcode/ending.js';
import { createFinisher } from '../../src/gcode/finish.js';
import type { LabelStyle } from '../../src/gcode/labels.js';
import { findPurge } from '../../src/gcode/purge.js';
import { thumbnailLines } from '../../src/gcode/thumbnail.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh, translation } from '../../src/mesh/transform.js';

const objects = [
  { label: 'A', mesh: box(10, 10, 1) },
  { label: 'B', mesh: transformMesh(box(10, 20, 1), translation(30, 0, 0)) },
];
const PRINT = [
  ';LAYER:0',
  ';MESH:B',
  'G0 X31 Z0.2',
  'G1 X32 E1',
  ';MESH:A',
  'G0 X1',
  'G1 X2 E2',
  ';LAYER:1',
  'G0 Z0.4',
];

function finished(style: LabelStyle, ending: Partial<EndingOptions> = {}, start = 'G28', end = 'M84') {
  const lines: string[] = [];
  const finisher = createFinisher(
    {
      labels: { style, objects, origin: [-50, -50] },
      ending: { firmware: 'marlin', hasHeatedBed: true, ...ending },
      header: [],
    },
    (line) => lines.push(line),
  );
  for (const line of [';FLAVOR:Marlin', start, ...PRINT, ';TYPE:CUSTOM', end]) finisher.write(line);
  finisher.end();
  return lines.filter((line) => !line.startsWith(';'));
}

describe('labels', () => {
  it('number objects by their place in the request, and keep the rise to a layer outside them', () => {
    expect(finished('m486').join('|')).toBe(
      'M486 T2|G28|G0 X31 Z0.2|M486 S1|G1 X32 E1|M486 S-1|M486 S0|G0 X1|G1 X2 E2|M486 S-1|G0 Z0.4|M84|M140 S0|M104 S0',
    );
  });

  it('are defined for Klipper before the start code, in the printer’s coordinates', () => {
    const lines = finished('klipper');
    expect(lines[1]).toBe(
      'EXCLUDE_OBJECT_DEFINE NAME=B CENTER=-15,-40 POLYGON=[[-10,-30],[-20,-30],[-20,-50],[-10,-50]]',
    );
    expect(lines.slice(2, 7)).toEqual([
      'G28',
      'G0 X31 Z0.2',
      'EXCLUDE_OBJECT_START NAME=B',
      'G1 X32 E1',
      'EXCLUDE_OBJECT_END NAME=B',
    ]);
  });

  it('can be left out', () => {
    expect(finished('none').join()).not.toMatch(/M486|EXCLUDE/);
  });
});

describe('the ending', () => {
  const eject = { gcode: 'G1 Y200\nG1 Y0', coolTo: 28, minutes: 2 };
  const tail = (ending: Partial<EndingOptions>) =>
    finished('none', { eject, ...ending })
      .join('|')
      .split('G0 Z0.4|')[1];
  const push = 'G90|G1 Y200|G1 Y0|M400';

  it('cools, ejects and only then releases the motors on Klipper', () => {
    expect(tail({ firmware: 'klipper' })).toBe(
      `M140 S0|M104 S0|M400|TEMPERATURE_WAIT SENSOR=heater_bed MAXIMUM=28|${push}|M140 S0|M104 S0|M84`,
    );
  });

  it('repeats the wait on Marlin, which gives up early', () => {
    expect(tail({})).toBe(`M140 S0|M104 S0|M400|${'M190 R28|'.repeat(20)}M140 S0|${push}|M140 S0|M104 S0|M84`);
  });

  it('waits by the clock where the bed has no sensor', () => {
    expect(tail({ hasHeatedBed: false })).toContain(`G4 P120000|${push}`);
  });

  it.each([
    ['M104 S150 T1', 'M104 T1 S0'],
    ['M191 S45', 'M141 S0'],
    ['m104t1s150', 'M104 T1 S0'],
    ['SET_HEATER_TEMPERATURE HEATER=Chamber TARGET=50', 'SET_HEATER_TEMPERATURE HEATER=Chamber TARGET=0'],
  ])('undoes %s', (start, off) => {
    expect(finished('none', {}, start).slice(-3)).toEqual([off, 'M140 S0', 'M104 S0']);
  });

  it('undoes heating that begins after the start code', () => {
    expect(finished('none', {}, 'G28', 'M141 S50').slice(-3)).toEqual(['M141 S0', 'M140 S0', 'M104 S0']);
    expect(tail({ eject: { ...eject, gcode: 'M104 T1 S150' } })).toContain('M104 T1 S150|M400|M104 T1 S0|');
  });
});

describe('purge lines', () => {
  const bed = { width: 200, depth: 200, height: 200 };

  it('become one zone when they lie side by side', () => {
    const code = 'G28\nG1 X5 Y20 Z0.3\nG1 Y120 E10\nG1 X5.4\nG1 Y20 E20';
    expect(findPurge(code, bed, [0, 0])).toEqual({ zones: [{ x: 4, y: 19, width: 2.4, depth: 102 }], primes: true });
  });

  it('take no room off the bed or in the air', () => {
    expect(findPurge('G1 Y-3 Z0.2\nG1 X60 E9', bed, [0, 0])).toEqual({ zones: [], primes: true });
    expect(findPurge('G28\nG1 E3', bed, [-100, -100])).toEqual({ zones: [], primes: false });
  });

  it('follow an arc round a delta’s edge and leave its middle free', () => {
    const { zones } = findPurge('G1 X-95 Y0 Z0.3\nG3 X0 Y-95 I95 E20', bed, [-100, -100]);
    const covers = (x: number, y: number) =>
      zones.some((z) => x > z.x && x < z.x + z.width && y > z.y && y < z.y + z.depth);
    expect([covers(100 - 67.2, 100 - 67.2), covers(70, 70)]).toEqual([true, false]);
  });
});

it('draws thumbnails that decode as PNG, solid in the middle and clear in the corner', () => {
  const text = thumbnailLines([box(20, 20, 20)]).join('\n');
  const blocks = [...text.matchAll(/; thumbnail begin (\d+)x\1 (\d+)\n([\s\S]*?); thumbnail end/g)];
  expect(blocks.map((block) => block[1])).toEqual(['32', '300']);
  for (const [, side, length, body] of blocks) {
    const [size, data] = [Number(side), body.replace(/[; \n]/g, '')];
    expect(data).toHaveLength(Number(length));
    const png = Buffer.from(data, 'base64');
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(29)]).toEqual([
      'PNG',
      size,
      crc32(png.subarray(12, 29)),
    ]);
    const rows = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
    const alpha = (at: number) => rows[at * (4 * size + 1) + 4 * at + 4];
    expect([alpha(0), alpha(size / 2)]).toEqual([0, 255]);
  }
});
