import { createCalendar, type Span } from './calendar.js';
import type { Hours, Machine, Plate, Position } from './model.js';
import type { PrinterState, ScheduleInput } from './types.js';
import { MINUTE, SECOND } from './units.js';

/** A print may take this much longer than expected, as a share of its time. Plates that matter leave room for it. */
export const OVERRUN = 0.15;
/** The part of a spool that is not planned for: purge lines, and what cannot be fed at the end. */
export const SPOOL_RESERVE = 0.02;

/** The operators' rules in the scheduler's terms. */
export function hoursOf({ now, operators }: ScheduleInput): Hours {
  const changeover = (operators?.changeoverMinutes ?? 0) * MINUTE;
  return { now, calendar: createCalendar(operators), changeover, attendedOnly: operators?.printUnattended === false };
}

/** When a printer has been cleared by hand, if its print ends at `end`. A changeover does not run past a shift. */
function clearedAt({ calendar, changeover }: Hours, end: number): number {
  const visit = calendar.nextStaffed(end);
  const leaving = calendar.staffedUntil(visit);
  const cutShort = visit + changeover >= leaving && calendar.isStaffed(visit - 1);
  return (cutShort ? calendar.nextStaffed(leaving) : visit) + changeover;
}

/** When the machine can start again after a print that ends at `end`. */
export function readyAfter(hours: Hours, { state }: Machine, end: number): number {
  return state.ejectSeconds === null ? clearedAt(hours, end) : end + state.ejectSeconds * SECOND;
}

/** Whether the printer stands until somebody clears its bed or resumes its print. */
export function needsPerson({ paused, bedClear, freeAt, running }: PrinterState, now: number): boolean {
  return paused === true || (!bedClear && !running && freeAt <= now);
}

/** Whether the printer is idle with a clear bed. */
export function isReady({ bedClear, freeAt, running }: PrinterState, now: number): boolean {
  return bedClear && !running && freeAt <= now;
}

/** The machine's position once its running print, if any, is off the bed. */
export function firstPosition(hours: Hours, machine: Machine): Position {
  const { freeAt, bedClear, ejectSeconds, loaded } = machine.state;
  const free = Math.max(hours.now, freeAt);
  const ejecting = freeAt > hours.now ? (ejectSeconds ?? 0) * SECOND : 0;
  return {
    machine,
    readyAt: bedClear ? free + ejecting : clearedAt(hours, free),
    grams: loaded.grams === null ? Infinity : loaded.grams * (1 - SPOOL_RESERVE),
  };
}

/** When a plate runs on a machine that is ready at `readyAt`. It may have to wait for a shift that can hold it. */
export function spanOf({ calendar, attendedOnly }: Hours, readyAt: number, duration: number): Span {
  let from = readyAt;
  if (attendedOnly) {
    const needed = Math.min(duration, calendar.longestShift);
    from = calendar.nextStaffed(from);
    while (from + needed > calendar.staffedUntil(from)) from = calendar.nextStaffed(calendar.staffedUntil(from));
  }
  return { from, to: from + duration };
}

/** The position after one more plate. */
export function advance(hours: Hours, { machine, readyAt, grams }: Position, plate: Plate): Position {
  const { to } = spanOf(hours, readyAt, plate.duration);
  return { machine, readyAt: readyAfter(hours, machine, to), grams: grams - plate.grams };
}

/** When each of a row of plates runs. */
export function spansOf(hours: Hours, { machine, readyAt }: Position, plates: readonly { duration: number }[]): Span[] {
  let ready = readyAt;
  return plates.map((plate) => {
    const span = spanOf(hours, ready, plate.duration);
    ready = readyAfter(hours, machine, span.to);
    return span;
  });
}

/**
 * The idle time to expect, beyond the planned, because a plate may end after the operators have left or before they
 * come. Its real end is taken to lie evenly within `OVERRUN` of the planned one.
 */
export function riskOf({ calendar, changeover }: Hours, { state }: Machine, { from, to }: Span): number {
  const error = (to - from) * OVERRUN;
  if (state.ejectSeconds !== null || error <= 0) return 0;
  const coming = calendar.nextStaffed(to - error);
  const early = coming < to + error ? (coming - (to - error)) ** 2 / (4 * error) - Math.max(0, coming - to) : 0;
  const leaving = calendar.staffedUntil(to);
  const spare = leaving - changeover - to;
  const late = spare > 0 && spare < error ? ((1 - spare / error) / 2) * (calendar.nextStaffed(leaving) - leaving) : 0;
  return early + late;
}

/** When plates of these sliced lengths would run, one after another, once the printer is free. */
export function timetable(input: ScheduleInput, printer: PrinterState, seconds: readonly number[]): Span[] {
  const hours = hoursOf(input);
  const position = firstPosition(hours, { state: printer, offers: [], longest: Infinity });
  return spansOf(
    hours,
    position,
    seconds.map((length) => ({ duration: length * printer.timeRatio * SECOND })),
  );
}
