import { expect, test } from 'vitest';
import { changedFields, commaList } from '../../src/dashboard/controls/changes.js';
import { dimensions, localInput, moment, percent, weight } from '../../src/dashboard/format.js';
import { fillsOf, labelOf, pathOf, ringsOf, shortNames, viewOf } from '../../src/dashboard/plates/drawing.js';
import { needsClearing, statusOf } from '../../src/dashboard/printers/status.js';
import { hoursToFit, placeOn, ticksOf } from '../../src/dashboard/schedule/axis.js';
import { distinctTasks } from '../../src/dashboard/todo/tasks.js';
import { readPreview } from '../../src/dashboard/viewer/read-preview.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';

const HOUR = 3_600_000;
const local = (text) => new Date(text).getTime();
const rectangle = (width, depth) => [0, 0, width, 0, width, depth, 0, depth];

test('a day is named by the calendar, not by the hours until it', () => {
  const now = local('2030-01-07T23:50');
  const day = (text) => moment(local(text), now);
  expect(day('2030-01-07T00:10')).toMatch(/^today /);
  expect(day('2030-01-08T00:10')).toMatch(/^tomorrow /);
  expect(day('2030-01-06T23:55')).toMatch(/^yesterday /);
  expect(day('2030-01-10T08:00')).toMatch(/^Thu /);
  expect(day('2030-01-14T08:00')).toMatch(/^14 Jan /);
  expect(day('2029-12-30T08:00')).toMatch(/^30 Dec 2029 /);
  expect(localInput(new Date('2030-07-01T09:15').toISOString())).toBe('2030-07-01T09:15');
});

test('figures are short, and never round to something untrue', () => {
  expect([0, 0.426, 0.999, 1].map(percent)).toEqual(['0%', '43%', '99%', '100%']);
  expect([4.24, 380.4, 999.7].map(weight)).toEqual(['4.2 g', '380 g', '1.00 kg']);
  expect(dimensions([20, 5.54, 0.002])).toBe('20 × 5.5 × 0.002 mm');
});

test('a form sends only what was changed, and null for what was emptied', () => {
  const before = { quantity: '2', colour: 'red', material: 'PLA' };
  const after = { quantity: '0', colour: ' ', material: 'PLA', brim: '', tags: 'a, b,' };
  expect(changedFields(before, after, { quantity: Number, tags: commaList })).toEqual({
    quantity: 0,
    colour: null,
    tags: ['a', 'b'],
  });
});

test('a copy is turned, then shifted, and drawn with the front of the bed at the bottom', () => {
  const copy = { outlineId: 'o', placement: { x: 50, y: 10, angle: Math.PI / 2 } };
  const rings = ringsOf({ outlines: { o: [rectangle(20, 5)] } }, copy);
  expect(pathOf(rings, 100)).toBe('M50.00 90.00 50.00 70.00 45.00 70.00 45.00 90.00Z');
});

test('a label says as much as there is room for, and always the number', () => {
  const copy = { position: 4, name: 'bracket', orderName: 'Robot arm' };
  const lines = (width, depth) => labelOf(copy, [rectangle(width, depth)], { size: 4, depth: 100 }).lines;
  expect(lines(60, 30)).toEqual(['5 bracket', 'Robot arm']);
  expect(lines(60, 6)).toEqual(['5 bracket']);
  expect(lines(18, 6)).toEqual(['5 brac…']);
  const amongTwins = labelOf(copy, [rectangle(18, 6)], { size: 4, depth: 100, names: ['bracket', 'brace'] });
  expect(amongTwins.lines).toEqual(['5 b…ket']);
  expect(lines(3, 3)).toEqual(['5']);
});

test('a name on a plate keeps what tells it from the rest of its kit', () => {
  const names = (...files) => shortNames(files.map((file) => ({ file, orderId: file.startsWith('other') ? 2 : 1 })));
  expect(names('a/Arm_01_base.STL', 'Arm_02_gear.stl', 'other_lid.3mf')).toEqual(['base', 'gear', 'other_lid']);
  expect(names('left_clip.stl', 'left_clip.stl')).toEqual(['left_clip', 'left_clip']);
  expect(names('shim_1.stl', 'shim_2.stl')).toEqual(['shim_1', 'shim_2']);
});

test('a close view holds every copy, and stays on the bed', () => {
  const bed = { width: 200, depth: 100 };
  expect(viewOf(bed, [rectangle(10, 10)], true).map(Math.round)).toEqual([0, 55, 90, 45]);
  expect(viewOf(bed, [rectangle(10, 99)], true)).toEqual([0, 0, 200, 100]);
  expect(viewOf(bed, [rectangle(10, 10)], false)).toEqual([0, 0, 200, 100]);
});

test('colours tell orders apart on a mixed plate, and else parts', () => {
  const copy = (orderId, partId) => ({ orderId, partId });
  expect(fillsOf([copy(1, 1), copy(1, 2), copy(1, 1)])).toEqual(['fill-0', 'fill-1', 'fill-0']);
  expect(fillsOf([copy(1, 1), copy(1, 2), copy(2, 3)])).toEqual(['fill-0', 'fill-0', 'fill-1']);
});

test('no bed is offered for clearing while something may be printing on it', () => {
  const printer = (state, job, more) => ({ state, bed: 'occupied', job: job && { state: job }, ...more });
  expect(needsClearing(printer('idle', 'finished'))).toBe(true);
  expect(needsClearing(printer('printing', null))).toBe(false);
  expect(needsClearing(printer('offline', 'printing'))).toBe(false);
  expect(needsClearing(printer('idle', 'starting'))).toBe(false);
  expect(statusOf(printer('printing', null, { maintenance: true }))[0]).toBe('Printing');
  expect(statusOf(printer('offline', 'printing'))[0]).toBe('Offline');
});

test('a job that asks is listed once while it is on its bed, and still after it', () => {
  const tasks = [
    { kind: 'decision', jobId: 1 },
    { kind: 'decision', jobId: 2 },
    { kind: 'bed', jobId: 2 },
    { kind: 'bed' },
  ];
  expect(distinctTasks(tasks)).toEqual([tasks[0], tasks[2], tasks[3]]);
});

test('the timeline has round ticks, and cuts plates at its ends', () => {
  const from = local('2030-01-07T22:20');
  const axis = { from, to: from + 10 * HOUR };
  expect(ticksOf(axis).map((at) => new Date(at).getHours())).toEqual([0, 2, 4, 6, 8]);
  expect(placeOn(axis, { from: from - HOUR, to: from + 5 * HOUR })).toEqual({ left: '0%', width: '50%' });
  expect(placeOn(axis, { from: from + 5 * HOUR, to: from + 50 * HOUR })).toEqual({ left: '50%', width: '50%' });
  expect(placeOn(axis, { from: from + 11 * HOUR, to: from + 12 * HOUR })).toBeNull();
  expect([0, 10, 900].map((hours) => hoursToFit({ from, to: from + hours * HOUR }, 168))).toEqual([1, 11, 168]);
});

test('a preview gives its corners and which triangles overhang', () => {
  const { positions: corners, indices } = box(3, 4, 5);
  const stl = new Uint8Array(writeStl({ positions: corners, indices }));
  stl[84 + 50 * 7 + 48] = 1;
  const { positions, overhangs } = readPreview(stl.buffer);
  expect([...positions]).toEqual([...indices].flatMap((index) => [...corners.slice(index * 3, index * 3 + 3)]));
  expect([...overhangs]).toEqual([0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0]);
});
