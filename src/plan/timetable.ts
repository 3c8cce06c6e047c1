import { createCalendar, type Span } from '../schedule/calendar.js';
import type { Farm, Plate, Position } from '../schedule/model.js';
import { spansOf } from '../schedule/timeline.js';
import type { PrinterState, ScheduleInput } from '../schedule/types.js';

/** When plates of these lengths run, one after another, on an idle printer. */
export function timetable({ now, operators }: ScheduleInput, state: PrinterState, seconds: number[]): Span[] {
  const farm = {
    calendar: createCalendar(operators),
    changeover: (operators?.changeoverMinutes ?? 0) * 60_000,
    attendedOnly: operators?.printUnattended === false,
  } as Farm;
  const plates = seconds.map((each) => ({ duration: each * 1000 }) as Plate);
  return spansOf(farm, { machine: { state }, readyAt: now } as Position, plates);
}
