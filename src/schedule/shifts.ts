import { DateTime } from 'luxon';
import { InputError } from '../common/errors.js';

export const DAY_MINUTES = 24 * 60;
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

/** Minutes on the wall clock from the midnight that begins `weekday` (0 is Monday); `to` may lie in the next day. */
export interface Shift {
  weekday: number;
  from: number;
  to: number;
}

/** Dates as days since 1970, both included. */
export interface DayRange {
  first: number;
  last: number;
}

/** Reads "Mon-Fri 08:00-18:00", "Sat,Sun 09:00-12:00,13:00-15:00" or "Fri 22:00-06:00". */
export function parseShifts(text: string): Shift[] {
  const fail = (cause: string): never => {
    throw new InputError(`operators.hours: "${text}" ${cause}; write it like "Mon-Fri 08:00-18:00"`);
  };
  const weekdayOf = (name: string): number => {
    const weekday = WEEKDAYS.findIndex((day) => name.length >= 3 && day.startsWith(name.toLowerCase()));
    return weekday >= 0 ? weekday : fail(`has "${name}", which is no day of the week`);
  };
  const minutesOf = (time: string): number => {
    const match = /^(\d{1,2}):([0-5]\d)$/.exec(time);
    const minutes = match ? Number(match[1]) * 60 + Number(match[2]) : Infinity;
    return minutes <= DAY_MINUTES ? minutes : fail(`has "${time}", which is no time of day`);
  };
  const words = text
    .trim()
    .replace(/\s*([,-])\s*/g, '$1')
    .split(/\s+/);
  if (words.length !== 2) fail('needs days and then times');
  const weekdays = words[0].split(',').flatMap((range) => {
    const [first, last = first, ...more] = range.split('-').map(weekdayOf);
    if (more.length > 0) fail(`has "${range}", which is no range of days`);
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => (first + step) % 7);
  });
  return words[1].split(',').flatMap((range) => {
    const times = range.split('-').map(minutesOf);
    if (times.length !== 2) fail(`has "${range}", which needs a start and an end`);
    const [from, to] = times;
    if (from === DAY_MINUTES) fail('starts at 24:00, which is 00:00 of the next day');
    if (from === to) fail('starts and ends at the same time (a whole day is 00:00-24:00)');
    return weekdays.map((weekday) => ({ weekday, from, to: to > from ? to : to + DAY_MINUTES }));
  });
}

/** Reads "2027-01-01" or "2027-08-02..2027-08-13". */
export function parseDaysOff(text: string): DayRange {
  const dates = text.split('..').map((date) => DateTime.fromFormat(date.trim(), 'yyyy-MM-dd', { zone: 'utc' }));
  if (dates.length > 2 || dates.some((date) => !date.isValid))
    throw new InputError(
      `operators.daysOff: "${text}" is no date; write it like "2027-01-01" or "2027-08-02..2027-08-13"`,
    );
  const [first, last = first] = dates.map((date) => date.toMillis() / (DAY_MINUTES * 60_000));
  if (last < first) throw new InputError(`operators.daysOff: "${text}" ends before it begins; swap the dates`);
  return { first, last };
}

/** The longest unbroken staffed stretch of an ordinary week, in minutes; infinite if it has no gap. */
export function longestStretch(shifts: readonly Shift[]): number {
  const week = 7 * DAY_MINUTES;
  const spans = [0, week]
    .flatMap((offset) =>
      shifts.map(({ weekday, from, to }) => [from, to].map((minutes) => offset + weekday * DAY_MINUTES + minutes)),
    )
    .sort((a, b) => a[0] - b[0]);
  let [began, reached, longest] = [-1, -1, 0];
  for (const [from, to] of spans) {
    if (from > reached) began = from;
    reached = Math.max(reached, to);
    longest = Math.max(longest, reached - began);
  }
  return longest >= week ? Infinity : longest;
}
