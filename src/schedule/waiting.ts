import type { Farm, Lot, Machine, Plate } from './model.js';
import { HOUR, SECOND } from './units.js';

/** A slice may come out this much longer than `maxHours` before its plate is made again. */
const SLICE_TOLERANCE = 0.05;

/** The machine's waiting plate, if it can still be printed there. */
export function soundWaitingPlate(farm: Farm, machine: Machine, byPart: ReadonlyMap<string, Lot>): Plate | null {
  const { waiting, loaded, timeRatio } = machine.state;
  if (!waiting || waiting.copies.length === 0) return null;
  const lots = waiting.copies.flatMap(({ partId }) => byPart.get(partId) ?? []);
  const duration = waiting.seconds * timeRatio * SECOND;
  const sound =
    lots.length === waiting.copies.length &&
    lots.every((lot) => machine.offers[lot.index] && lot.process === lots[0].process) &&
    waiting.grams <= (loaded.grams ?? Infinity) &&
    !(farm.attendedOnly && duration > farm.calendar.longestShift) &&
    (lots.length === 1 ||
      (!lots.some((lot) => lot.solo) &&
        waiting.seconds * SECOND <= farm.input.maxHours * HOUR * (1 + SLICE_TOLERANCE)));
  const { seconds, grams } = waiting;
  return sound ? { lots, seconds, grams, duration, placements: null, copySeconds: [] } : null;
}
