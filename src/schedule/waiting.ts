import type { Farm, Lot, Machine, Plate } from './model.js';
import { correctionOf, makePlate } from './plate.js';
import type { PrinterState } from './types.js';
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

/**
 * If a waiting plate was sliced beyond the spool or the time cap, the printer with corrections that account for the
 * slice, so that the same plate is not made again. Otherwise null.
 */
export function correctedBySlice(farm: Farm, machine: Machine, byPart: ReadonlyMap<string, Lot>): PrinterState | null {
  const { state } = machine;
  const { waiting } = state;
  if (!waiting || soundWaitingPlate(farm, machine, byPart)) return null;
  const lots = waiting.copies.flatMap(({ partId }) => byPart.get(partId) ?? []);
  const isModel = (lot: Lot): boolean => Boolean(machine.offers[lot.index]?.model) && lot.process === lots[0].process;
  if (lots.length === 0 || lots.length < waiting.copies.length || !lots.every(isModel)) return null;
  const [estimate, known] = [makePlate(machine, lots, null), correctionOf(state, lots[0])];
  const raised = (key: 'seconds' | 'grams'): number =>
    known[key] * Math.max(1, waiting[key] / (estimate[key] || Infinity));
  const correction = { seconds: raised('seconds'), grams: raised('grams') };
  return { ...state, corrections: { ...state.corrections, [lots[0].process]: correction } };
}
