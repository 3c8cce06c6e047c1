import { estimatePlate } from '../estimate/estimate.js';
import type { Usage } from '../estimate/profile.js';
import type { Placement, Shape } from '../nest/types.js';
import { groupBy, sumOf } from './collections.js';
import { type Lot, type Machine, offerOf, type Plate } from './model.js';
import type { PrinterState } from './types.js';
import { SECOND } from './units.js';

/** The part of the packing area that real outlines and their spacing usually reach; forecasts fill plates to it. */
export const USUAL_ROOM = 0.75;

const UNCORRECTED: Usage = { seconds: 1, grams: 1 };

/** What the printer's slices of this lot's process came to, over their estimates, or the lot's own floor if higher. */
export function correctionOf(printer: PrinterState, lot: Lot): Usage {
  const usual = printer.corrections[lot.process] ?? UNCORRECTED;
  const floor = printer.floors?.[lot.demand.partId];
  return floor ? { seconds: Math.max(usual.seconds, floor.seconds), grams: Math.max(usual.grams, floor.grams) } : usual;
}

/** Estimates a plate of one or more copies as a whole, since parts share the waits of short layers. */
export function makePlate(machine: Machine, lots: Lot[], placements: Placement[] | null): Plate {
  const { seconds, grams, secondsOf } = usageOf(machine, lots);
  const duration = seconds * machine.state.timeRatio * SECOND;
  return { lots, placements, seconds, grams, duration, copySeconds: lots.map(secondsOf) };
}

/** Sums of shares are rough, so the last copies come off until the full estimate keeps to the limits, or one is left. */
export function longestWithin(
  machine: Machine,
  lots: Lot[],
  placements: Placement[] | null,
  most: Pick<Plate, 'duration' | 'grams'>,
): Plate {
  for (let count = lots.length; ; count--) {
    const plate = makePlate(machine, lots.slice(0, count), placements?.slice(0, count) ?? null);
    if (count === 1 || (plate.duration <= most.duration && plate.grams <= most.grams)) return plate;
  }
}

function usageOf(machine: Machine, lots: Lot[]): Usage & { secondsOf: (lot: Lot) => number } {
  const { work } = lots[0].demand;
  const { model } = offerOf(machine, lots[0]);
  if (work.kind === 'gcode') return { seconds: work.seconds, grams: work.grams, secondsOf: () => work.seconds };
  if (!model) throw new Error(`Part ${lots[0].demand.partId} has no print profile`);
  const groups = groupBy(lots, (lot) => lot);
  const entries = [...groups].map(([{ demand }, { length }]) => {
    if (demand.work.kind === 'gcode') throw new Error(`G-code ${demand.partId} cannot share a plate`);
    return { features: demand.work.geometry.features, aids: demand.work, copies: length };
  });
  const { seconds, grams, shares } = estimatePlate(entries, model.profile);
  const parts = [...groups].map(([lot, { length }], i) => {
    const correction = correctionOf(machine.state, lot);
    const own = { seconds: length * shares[i], grams: (length * offerOf(machine, lot).grams) / correction.grams };
    return { lot, correction, own, copySeconds: shares[i] * correction.seconds };
  });
  /** Each part's correction counts by its share of the plate. */
  const factorOf = (key: keyof Usage): number =>
    parts.every(({ correction }) => correction[key] === parts[0].correction[key])
      ? parts[0].correction[key]
      : sumOf(parts, ({ own, correction }) => own[key] * correction[key]) / sumOf(parts, ({ own }) => own[key]);
  const byLot = new Map(parts.map(({ lot, copySeconds }) => [lot, copySeconds]));
  return {
    seconds: seconds * factorOf('seconds'),
    grams: grams * factorOf('grams'),
    secondsOf: (lot) => byLot.get(lot) ?? 0,
  };
}

/** The shapes of copies on a machine; ready G-code has none. */
export function shapesOf(machine: Machine, lots: readonly Lot[]): Shape[] {
  return lots.flatMap((lot) => offerOf(machine, lot).model?.shape ?? []);
}

/** The part of the packing area that copies take with their spacing. */
export function roomOf(machine: Machine, lots: readonly Lot[]): number {
  return sumOf(lots, (lot) => offerOf(machine, lot).room);
}

/** Whether a plate is within the machine's time cap. A single copy was checked when its offer was made. */
export function isShortEnough(machine: Machine, plate: Plate): boolean {
  return plate.lots.length === 1 || plate.duration <= machine.longest;
}
