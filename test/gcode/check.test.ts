import { expect, it } from 'vitest';
import { createGcodeCheck, type Expectation } from '../../src/gcode/check.js';
import { mergeMeshes } from '../../src/mesh/mesh.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh, translation } from '../../src/mesh/transform.js';

const cube = transformMesh(box(10, 10, 10), translation(20, 20, 0));
const bed = { shape: 'rectangle' as const, width: 100, depth: 100, height: 50, keepOut: [] };

function layers(from: number, to: number, x = 21) {
  return Array.from({ length: to - from + 1 }, (_, i) => {
    const z = ((from + i) * 0.2).toFixed(1);
    return `;LAYER:${from + i}\n;MESH:A\n;TYPE:WALL-OUTER\nG0 X${x} Y21 Z${z}\nG1 X${x + 8} E1`;
  }).join('\n');
}

function faultsOf(
  { start = 'M140 S60\nM109 S205', body = layers(1, 50), end = 'M104 S0\nM140 S0' },
  changes: Partial<Expectation> = {},
) {
  const check = createGcodeCheck({
    bed,
    origin: [0, 0],
    lift: 0,
    layerHeight: 0.2,
    lineWidth: 0.4,
    maxNozzleTemperature: 260,
    maxBedTemperature: 100,
    objects: [{ label: 'A', mesh: cube }],
    ...changes,
  });
  for (const line of ['M83', start, body, ';TYPE:CUSTOM', end].join('\n').split('\n')) check.read(line);
  return check.faults().map(({ cause, message }) => `${cause}: ${message}`);
}

it('passes a sound plate whose purge line lies off the bed', () => {
  expect(faultsOf({ start: 'M109 S205\nG1 Y-3\nG1 X60 E9' })).toEqual([]);
});

it.each([
  [{ body: layers(1, 25) }, 'plate: A is 10.0 mm tall, but its G-code ends at 5.0 mm'],
  [{ body: layers(1, 80) }, 'plate: A is 10.0 mm tall, but its G-code ends at 16.0 mm'],
  [{ body: `${layers(1, 10)}\n${layers(20, 50)}` }, 'plate: A has no layers between 2.0 and 4.0 mm'],
  [{ body: layers(10, 50) }, 'plate: A has no layers between 0.0 and 2.0 mm'],
  [{ body: ';LAYER:0' }, 'plate: A is missing'],
  [{ body: layers(1, 50).replaceAll('WALL-OUTER', 'SUPPORT') }, 'plate: A is missing'],
  [{ body: layers(1, 50, 40) }, 'plate: A is printed 18.0 mm outside its place'],
  [{ body: `${layers(1, 50)}\n;TYPE:SUPPORT\nG1 X101 E1` }, 'plate: The G-code extrudes off the bed'],
  [{ body: `${layers(1, 50)}\n;TYPE:SUPPORT\nG1 X30 Z51 E1` }, 'plate: The G-code extrudes above'],
  [{ start: 'G28' }, 'settings: The G-code extrudes with the nozzle set to 0 °C'],
  [{ start: 'M109 S300' }, 'settings: The G-code heats the nozzle to 300 °C'],
  ...[
    'M568 P0 S300',
    'G10 S300',
    'PRINT_START EXTRUDER="300"',
    'SET_HEATER_TEMPERATURE HEATER=extruder1 TARGET=300',
  ].map((line) => [{ start: `${line}\nM109 S205` }, 'settings: The G-code heats the nozzle to 300 °C']),
  [{ start: 'PRINT_START EXTRUDER=2100' }, 'settings: The G-code heats the nozzle to 2100 °C'],
  [{ start: 'M109 S205\nM190 S110' }, 'settings: The G-code heats the bed to 110 °C'],
  [{ start: 'M109 S205\nG1 Y{depth}' }, 'settings: The G-code holds an unfilled placeholder: G1 Y{depth}'],
  [{ end: 'M140 S0' }, 'settings: The G-code leaves the nozzle hot'],
  [{ end: 'M104 S0' }, 'settings: The G-code leaves the bed hot'],
])('finds fault %#', (file, fault) => {
  expect(faultsOf(file)).toEqual([expect.stringContaining(fault)]);
});

it('lets a tip that is too thin to print be left out', () => {
  const mesh = mergeMeshes([cube, transformMesh(box(0.3, 5, 6), translation(22, 22, 10))]);
  expect(faultsOf({}, { objects: [{ label: 'A', mesh }] })).toEqual([]);
});

it('misses the top of an open mesh all the same', () => {
  const mesh = { ...cube, indices: cube.indices.slice(0, -3) };
  expect(faultsOf({ body: layers(1, 25) }, { objects: [{ label: 'A', mesh }] })).toHaveLength(1);
});

it('tells a skirt across a clip from a part on one', () => {
  const clipped = (y: number) => ({ bed: { ...bed, keepOut: [{ x: 24, y, width: 2, depth: 2 }] } });
  const body = `;LAYER:0\n;TYPE:SKIRT\nG0 X10 Y10\nG1 X40 E1\n${layers(1, 50)}`;
  expect(faultsOf({ body }, clipped(9))).toEqual([expect.stringMatching(/^skirt: .*keep-out/)]);
  expect(faultsOf({ body }, clipped(20))).toEqual([expect.stringMatching(/^plate: .*keep-out/)]);
  expect(faultsOf({ body }, clipped(12))).toEqual([]);
});

it('knows that a round bed has no corners', () => {
  const body = `${layers(1, 50)}\n;TYPE:SUPPORT\nG1 X5 Y5 E1`;
  expect(faultsOf({ body })).toEqual([]);
  expect(faultsOf({ body }, { bed: { ...bed, shape: 'round' } })).toEqual([expect.stringContaining('off the bed')]);
});

it('measures parts from the top of a raft', () => {
  expect(faultsOf({ body: layers(13, 62) }, { lift: 'raft' })).toEqual([]);
  expect(faultsOf({ body: layers(13, 50) }, { lift: 'raft' })).toHaveLength(1);
});
