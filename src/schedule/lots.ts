import { processKey } from '../estimate/profile.js';
import type { Lot } from './model.js';
import type { ScheduleInput } from './types.js';
import { DAY } from './units.js';

/** Work gains its first point of priority after this long. The gain is quadratic, so it overtakes any scale. */
const AGEING = 7 * DAY;

/** One lot for each entry of the demand. */
export function lotsOf({ demand: all, now }: ScheduleInput): Lot[] {
  return all.map((demand, index) => {
    const process = processKey(demand.process);
    const solo = demand.alone === true || demand.work.kind === 'gcode';
    const ageing = Math.floor((Math.max(0, now - demand.arrivedAt) / AGEING) ** 2);
    const due = demand.due ?? Infinity;
    return { index, demand, process, kind: solo ? 'solo' : process, solo, level: demand.priority + ageing, due };
  });
}
