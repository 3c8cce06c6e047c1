import type { Farm, Lot, Machine, Offer, Plate } from './model.js';
import type { Quote } from './offers.js';
import type { Demand, Filament, PrinterState } from './types.js';
import { HOUR } from './units.js';

/** What can rule a printer out whatever it is loaded with, in the order of checking. */
export const OBSTACLES = ['name', 'tags', 'nozzle', 'profile', 'size', 'hours', 'shift'] as const;
export type Obstacle = (typeof OBSTACLES)[number];

/** Nozzle sizes closer than this, in millimetres, are the same. */
const NOZZLE_TOLERANCE = 0.005;

/** Whether the printer has the nozzle that is asked for, if any is. */
export function hasNozzle(printer: { nozzle: number }, asked: number | null): boolean {
  return asked === null || Math.abs(asked - printer.nozzle) <= NOZZLE_TOLERANCE;
}

/** Whether this filament is what the demand asks for. A spool of unknown colour satisfies no colour. */
export function suits(filament: Omit<Filament, 'grams'>, { process, colour }: Demand): boolean {
  if (filament.material.toUpperCase() !== process.material.toUpperCase()) return false;
  return colour === null || filament.colour?.toUpperCase() === colour.toUpperCase();
}

/** What the lot would take on the printer, given the right filament, or the first thing that rules it out. */
export function assess(farm: Farm, quote: Quote, lot: Lot, printer: PrinterState): Offer | Obstacle {
  const { printers, tags, nozzle } = lot.demand;
  if (printers && !printers.includes(printer.id)) return 'name';
  if (!tags.every((tag) => printer.tags.includes(tag))) return 'tags';
  if (!hasNozzle(printer, nozzle)) return 'nozzle';
  const offer = quote(lot, printer);
  if (typeof offer === 'string') return offer;
  if (offer.alone / printer.timeRatio > farm.input.maxHours * HOUR) return 'hours';
  return farm.attendedOnly && offer.alone > farm.calendar.longestShift ? 'shift' : offer;
}

/** A printer with its offers for the lots that it can take as it stands. */
export function machineOf(farm: Farm, quote: Quote, lots: readonly Lot[], state: PrinterState): Machine {
  const offers = lots.map((lot) => {
    if (state.unavailable !== null || !suits(state.loaded, lot.demand)) return undefined;
    const offer = assess(farm, quote, lot, state);
    return typeof offer === 'string' ? undefined : offer;
  });
  // The cap holds both for the slicer's figure and for the real time.
  const cap = farm.input.maxHours * HOUR * Math.min(1, state.timeRatio);
  return { state, offers, longest: Math.min(cap, farm.attendedOnly ? farm.calendar.longestShift : Infinity) };
}

/** Whether the machine can take every copy of a plate that was made for another. */
export function takesAll(machine: Machine, plate: Plate): boolean {
  return plate.lots.every((lot) => machine.offers[lot.index] !== undefined);
}
