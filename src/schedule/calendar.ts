import { DateTime, IANAZone } from 'luxon';
import { InputError } from '../common/errors.js';
import { remembered } from './collections.js';
import { longestStretch, parseDaysOff, parseShifts } from './shifts.js';
import type { OperatorRules } from './types.js';
import { DAY, MINUTE } from './units.js';

/** From one instant up to, but not including, another. */
export interface Span {
  from: number;
  to: number;
}

/** When somebody is at the farm. Instants are in milliseconds since 1970. */
export interface Calendar {
  isStaffed(time: number): boolean;
  /** `time` itself if somebody is in, or else when the next shift begins. */
  nextStaffed(time: number): number;
  /** When the last person leaves: `time` itself if nobody is in, infinite if somebody always will be. */
  staffedUntil(time: number): number;
  /** The stretches between two instants in which nobody is in. */
  unstaffed(from: number, to: number): Span[];
  /** The longest unbroken staffed stretch of an ordinary week, in milliseconds. */
  longestShift: number;
}

const alwaysStaffed: Calendar = {
  isStaffed: () => true,
  nextStaffed: (time) => time,
  staffedUntil: () => Infinity,
  unstaffed: () => [],
  longestShift: Infinity,
};

/** A shift touches a UTC day only if its local date is at most this many days away, whatever the zone. */
const DATE_REACH = 2;
/** 1 January 1970 was a Thursday. */
const FIRST_WEEKDAY = 3;

/** Shifts follow the wall clock through daylight saving. A day off drops the shifts that begin on it. */
export function createCalendar(rules: OperatorRules | null): Calendar {
  if (!rules) return alwaysStaffed;
  const zone = IANAZone.create(rules.timezone);
  if (!zone.isValid)
    throw new InputError(
      `operators.timezone: "${rules.timezone}" is no time zone; use a name like "Europe/Berlin" or "UTC"`,
    );
  const shifts = rules.hours.flatMap(parseShifts);
  if (shifts.length === 0) throw new InputError('operators.hours is empty; give a shift like "Mon-Fri 08:00-18:00"');
  const daysOff = rules.daysOff.map(parseDaysOff);
  const longestShift = longestStretch(shifts) * MINUTE;
  if (longestShift === Infinity && daysOff.length === 0) return alwaysStaffed;

  const instantOf = (date: number, minutes: number): number =>
    DateTime.fromMillis(date * DAY + minutes * MINUTE, { zone: 'utc' })
      .setZone(zone, { keepLocalTime: true })
      .toMillis();
  const byDate = new Map<number, Span[]>();
  const spansOn = (date: number): Span[] =>
    remembered(byDate, date, () =>
      shifts
        .filter(({ weekday }) => (date + FIRST_WEEKDAY - weekday) % 7 === 0)
        .filter(() => !daysOff.some(({ first, last }) => first <= date && date <= last))
        .map(({ from, to }) => ({ from: instantOf(date, from), to: instantOf(date, to) })),
    );
  const byDay = new Map<number, Span[]>();
  const spansTouching = (day: number): Span[] =>
    remembered(byDay, day, () =>
      Array.from({ length: 2 * DATE_REACH + 1 }, (_, step) => spansOn(day - DATE_REACH + step))
        .flat()
        .filter(({ from, to }) => from < to && from < (day + 1) * DAY && to > day * DAY)
        .sort((a, b) => a.from - b.from),
    );
  const spanAt = (time: number): Span | undefined =>
    spansTouching(Math.floor(time / DAY)).find(({ from, to }) => from <= time && time < to);

  function nextStaffed(time: number): number {
    if (!Number.isFinite(time)) return time;
    for (let day = Math.floor(time / DAY); ; day++) {
      const span = spansTouching(day).find(({ to }) => to > time);
      if (span) return Math.max(time, span.from);
      for (const { first, last } of daysOff) if (first + DATE_REACH <= day) day = Math.max(day, last - DATE_REACH);
    }
  }

  function staffedUntil(time: number): number {
    let until = time;
    for (let span = spanAt(until); span; span = spanAt(until)) {
      until = span.to;
      if (longestShift < Infinity) continue;
      // Only a day off can end a week without gaps, so skip to the next one.
      const ahead = daysOff.filter(({ last }) => (last + 1 + DATE_REACH) * DAY > until);
      until = Math.max(until, Math.min(...ahead.map(({ first }) => (first - DATE_REACH) * DAY)));
      if (until === Infinity) break;
    }
    return until;
  }

  function unstaffed(from: number, to: number): Span[] {
    const gaps: Span[] = [];
    for (let time = staffedUntil(from); time < to; time = staffedUntil(nextStaffed(time)))
      gaps.push({ from: time, to: Math.min(to, nextStaffed(time)) });
    return gaps;
  }

  return { isStaffed: (time) => spanAt(time) !== undefined, nextStaffed, staffedUntil, unstaffed, longestShift };
}
