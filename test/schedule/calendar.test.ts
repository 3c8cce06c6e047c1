import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { createCalendar } from '../../src/schedule/calendar.js';
import { HOUR } from '../../src/schedule/units.js';
import { shifts } from './support.js';

const at = (text: string) => Date.parse(`${text}Z`);
const weekdays = { hours: ['Mon-Fri 08:00-18:00'] };

describe('createCalendar', () => {
  it.each([null, shifts({ hours: ['Mon-Sun 00:00-24:00'] }), shifts({ hours: ['Mon-Sun 06:00-18:00,18:00-06:00'] })])(
    'is always staffed without rules or without gaps',
    (rules) => {
      const calendar = createCalendar(rules);
      expect([calendar.isStaffed(5), calendar.nextStaffed(5), calendar.staffedUntil(5)]).toEqual([true, 5, Infinity]);
      expect(calendar.unstaffed(0, 1e12)).toEqual([]);
    },
  );

  it('includes the start of a shift and not its end', () => {
    const calendar = createCalendar(shifts(weekdays));
    expect(calendar.isStaffed(at('2027-01-08T08:00'))).toBe(true);
    expect(calendar.isStaffed(at('2027-01-08T18:00'))).toBe(false);
    expect(calendar.staffedUntil(at('2027-01-08T09:00'))).toBe(at('2027-01-08T18:00'));
    expect(calendar.staffedUntil(at('2027-01-08T19:00'))).toBe(at('2027-01-08T19:00'));
    expect(calendar.nextStaffed(at('2027-01-08T18:00'))).toBe(at('2027-01-11T08:00'));
  });

  it('lists the gaps, cut to the range asked for', () => {
    expect(createCalendar(shifts(weekdays)).unstaffed(at('2027-01-07T20:00'), at('2027-01-10T12:00'))).toEqual([
      { from: at('2027-01-07T20:00'), to: at('2027-01-08T08:00') },
      { from: at('2027-01-08T18:00'), to: at('2027-01-10T12:00') },
    ]);
  });

  it('follows the wall clock through daylight saving', () => {
    const days = createCalendar(shifts({ ...weekdays, timezone: 'Europe/Berlin' }));
    expect(days.nextStaffed(at('2027-03-26T00:00'))).toBe(at('2027-03-26T07:00'));
    expect(days.nextStaffed(at('2027-03-27T00:00'))).toBe(at('2027-03-29T06:00'));
    const nights = createCalendar(shifts({ hours: ['Sat 22:00-06:00'], timezone: 'Europe/Berlin' }));
    const lengthAfter = (time: number) => nights.staffedUntil(nights.nextStaffed(time)) - nights.nextStaffed(time);
    expect(lengthAfter(at('2027-03-27T00:00'))).toBe(7 * HOUR);
    expect(lengthAfter(at('2027-10-30T00:00'))).toBe(9 * HOUR);
  });

  it('takes the weekday from the local date', () => {
    const calendar = createCalendar(shifts({ hours: ['Mon 08:00-09:00'], timezone: 'Pacific/Kiritimati' }));
    expect(calendar.nextStaffed(at('2027-01-02T00:00'))).toBe(at('2027-01-03T18:00'));
  });

  it('joins shifts that touch, and reads lists and ranges that wrap', () => {
    const calendar = createCalendar(shifts({ hours: ['saturday - Mon, Wed 14:00-22:00', 'Sun 22:00-06:00'] }));
    expect(calendar.staffedUntil(at('2027-01-03T15:00'))).toBe(at('2027-01-04T06:00'));
    expect(calendar.nextStaffed(at('2027-01-05T00:00'))).toBe(at('2027-01-06T14:00'));
    expect(calendar.longestShift).toBe(16 * HOUR);
  });

  it('drops the shifts that begin on a day off', () => {
    const daysOff = ['2027-01-05', '2027-01-07..2099-12-31'];
    const calendar = createCalendar(shifts({ hours: ['Mon-Sun 22:00-06:00'], daysOff }));
    expect(calendar.isStaffed(at('2027-01-05T03:00'))).toBe(true);
    expect(calendar.nextStaffed(at('2027-01-05T12:00'))).toBe(at('2027-01-06T22:00'));
    expect(calendar.nextStaffed(at('2027-01-07T12:00'))).toBe(at('2100-01-01T22:00'));
  });

  it('finds the days off of a farm that is otherwise always staffed', () => {
    const calendar = createCalendar(shifts({ hours: ['Mon-Sun 00:00-24:00'], daysOff: ['2040-12-25'] }));
    expect(calendar.staffedUntil(at('2027-01-04T00:00'))).toBe(at('2040-12-25T00:00'));
    expect(calendar.staffedUntil(at('2040-12-26T00:00'))).toBe(Infinity);
  });

  it.each([
    [{ timezone: 'Mars/Olympus' }, 'operators.timezone: "Mars/Olympus"'],
    [{ hours: [] }, 'operators.hours is empty'],
    [{ hours: ['Mon-Fry 08:00-18:00'] }, '"Fry"'],
    [{ hours: ['Mon 08:00-25:00'] }, '"25:00"'],
    [{ hours: ['Mon 08:00'] }, 'a start and an end'],
    [{ hours: ['Mon 08:00-08:00'] }, 'same time'],
    [{ hours: ['08:00-18:00'] }, 'days and then times'],
    [{ daysOff: ['2027-02-30'] }, 'operators.daysOff: "2027-02-30"'],
    [{ daysOff: ['2027-02-03..2027-02-01'] }, 'ends before it begins'],
  ])('names the bad value in %j', (rules, message) => {
    expect(() => createCalendar(shifts(rules))).toThrow(InputError);
    expect(() => createCalendar(shifts(rules))).toThrow(message);
  });
});
