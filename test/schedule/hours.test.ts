import { describe, expect, it } from 'vitest';
import { createCalendar } from '../../src/schedule/calendar.js';
import { timetable } from '../../src/schedule/timeline.js';
import { DAY, HOUR, MINUTE } from '../../src/schedule/units.js';
import {
  block,
  farm,
  finishOf,
  gcode,
  hoursTo,
  MONDAY,
  part,
  partsOn,
  plan,
  platesOf,
  printer,
  shifts,
} from './support.js';

const operators = shifts();
const night = MONDAY + 14 * HOUR;
const kit = [
  part('flat', 40, block(70, 70, 3)),
  part('solid', 40, block(45, 45, 40)),
  part('small', 80, block(25, 25, 10)),
];

describe('operator hours', () => {
  it('starts a clear printer at night, and an occupied one after the morning changeover', () => {
    const firstStart = (bedClear: boolean) =>
      platesOf(plan(farm([printer('a', { bedClear })], [part('p', 1, gcode(1))], { operators, now: night })))[0]
        .startAt;
    expect(firstStart(true)).toBe(night);
    expect(firstStart(false)).toBe(MONDAY + DAY + 5 * MINUTE);
  });

  it('keeps printers busy through the nights', () => {
    const input = farm([printer('a'), printer('b')], kit, { operators });
    const schedule = plan(input, 1e6);
    const plates = platesOf(schedule);
    const calendar = createCalendar(operators);
    expect(plates.filter(({ startAt }) => !calendar.isStaffed(startAt))).toEqual([]);
    const bound = plates.reduce((sum, { seconds }) => sum + seconds, 0) / 3600 / 2;
    expect(finishOf(schedule)).toBeLessThan(1.05 * bound);
    const paper = plan({ ...input, strategy: 'paper' });
    expect(finishOf(paper)).toBeGreaterThan(1.05 * bound);
    expect(plates.length).toBeLessThanOrEqual(2 * platesOf(paper).length);
  });

  it('fits a short plate into Friday, with time to spare, and starts a full-length one for the weekend', () => {
    const friday = MONDAY + 4 * DAY;
    const rules = { operators: shifts({ hours: ['Mon-Fri 08:00-18:00'] }), now: friday };
    const plates = platesOf(plan(farm([printer('a')], [part('p', 60, block(30, 30, 40))], rules)));
    const [short, long] = [plates[0], plates.findLast(({ startAt }) => startAt < friday + DAY)!];
    expect((short.endAt - friday) / HOUR).toBeGreaterThan(7);
    expect((short.endAt - friday) / HOUR).toBeLessThan(9);
    expect(long.seconds / 3600).toBeGreaterThan(22);
  });

  it('keeps long G-code for the night', () => {
    const demand = [part('long', 1, gcode(15)), part('short', 8, gcode(2))];
    const plates = platesOf(plan(farm([printer('a')], demand, { operators })));
    expect(plates.flatMap(partsOn).indexOf('long')).toBe(4);
  });

  it('prints only within shifts when unattended printing is forbidden', () => {
    const rules = { operators: shifts({ printUnattended: false }), now: night };
    const plates = platesOf(plan(farm([printer('a')], [part('p', 20, block(30, 30, 40))], rules)));
    expect(plates[0].startAt).toBe(MONDAY + DAY);
    expect(plates.flatMap(({ startAt, endAt }) => createCalendar(operators).unstaffed(startAt, endAt))).toEqual([]);
    expect(plates.flatMap(({ copies }) => copies)).toHaveLength(20);
  });

  it('lets a self-ejecting printer go on through the night', () => {
    const input = farm([printer('a', { ejectSeconds: 1800 })], [part('p', 3, gcode(1))], { operators, now: night });
    expect(platesOf(plan(input)).map(({ startAt }) => hoursTo(startAt))).toEqual([14, 15.5, 17]);
  });

  it('puts off a changeover that would run past the end of the shift', () => {
    const state = printer('a');
    const spans = timetable(farm([state], [], { operators }), state, [3600, 8.9 * 3600, 3600]);
    expect(spans.map(({ from }) => from - MONDAY)).toEqual([0, 65 * MINUTE, DAY + 5 * MINUTE]);
  });
});
