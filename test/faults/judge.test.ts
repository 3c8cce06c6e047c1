import { expect, test } from 'vitest';
import { judge } from './judge.js';

/** One plate of two copies, printed once on a clear bed and counted. */
function soundRun() {
  const print = { file: 'plateherd-1-ab.gcode', by: 'api', objects: ['NUT_1', 'NUT_2'] };
  const record = { starts: [{ ...print }], ends: [{ ...print, outcome: 'finished' }] };
  return {
    machines: [{ id: 'a', record, late: new Set(), traceless: new Set() }],
    dropped: [{ file: 'nut.stl', quantity: 2 }],
    shelved: ['nut.stl'],
    kept: new Map(),
    writtenOff: new Set(),
    claims: {
      parts: [{ file: 'nut.stl', quantity: 2, done: 2 }],
      jobs: [{ id: 1, state: 'finished', asks: false }],
      counted: new Set(),
    },
  };
}

test('a sound run passes', () => {
  expect(judge(soundRun())).toEqual({ violations: [], unknowable: [], plates: 1, copies: 2 });
});

test.each([
  ['started twice', ({ starts }) => starts.push({ ...starts[0], file: 'plateherd-1-cd.gcode' })],
  ['started on an uncleared bed', ({ starts }) => Object.assign(starts[0], { bedOccupied: true })],
  ['started over a paused print', ({ starts }) => Object.assign(starts[0], { overPaused: true })],
  ['a paused print was thrown away', ({ ends }) => ends.push({ file: 'x', by: 'person', outcome: 'replaced' })],
  ['counted but not made', ({ ends }) => Object.assign(ends[0], { outcome: 'failed' })],
  ['counted but not made', (_, { kept }) => kept.set(1, [0])],
  ['made but not counted', (_, { claims }) => claims.parts[0].done--],
  ['file lost', (_, { claims }) => claims.parts.pop()],
  ['file lost', (_, { shelved }) => shelved.pop()],
  ['ordered wrongly', (_, { claims }) => claims.parts.push(claims.parts[0])],
  ['not completed', (_, { claims, kept }) => kept.set(1, [0]) && claims.parts[0].done--],
  ['never ended', (_, { claims }) => Object.assign(claims.jobs[0], { state: 'printing' })],
])('the judge finds: %s', (charge, spoil) => {
  const run = soundRun();
  spoil(run.machines[0].record, run);
  expect(judge(run).violations).toEqual([expect.stringContaining(charge)]);
});

test("a held start is excused for landing on a stranger's print, but never for landing on the farm's own", () => {
  const run = soundRun();
  const [{ record, late }] = run.machines;
  late.add(Object.assign(record.starts[0], { bedOccupied: true }));
  record.starts.unshift({ file: 'theirs.gcode', by: 'person', objects: [] });
  expect(judge(run)).toMatchObject({ violations: [], unknowable: [expect.stringContaining('a held start')] });
  Object.assign(record.starts[0], { file: 'plateherd-2-ef.gcode', by: 'api' });
  expect(judge(run).violations).toEqual([expect.stringContaining('uncleared bed')]);
});
