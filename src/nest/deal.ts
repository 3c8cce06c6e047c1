import type { Stage } from './catalogue.js';
import { fillPlates, type Lot, type Plate } from './lots.js';

/** A set number of plates, and the copies that are on none of them yet. */
export interface Draft {
  plates: Plate[];
  pool: Lot[];
}

/** What a packing is done on, and within. */
export interface Task {
  stage: Stage;
  /** Largest first. */
  lots: readonly Lot[];
  maxLoad: number;
  /** The most that footprints can cover on a plate, in mm². */
  capacity: number;
}

/** How much of a plate a copy takes, by room or by load, whichever is more. */
export function shareOfPlate({ capacity, maxLoad }: Task, { kind, load }: Lot): number {
  return Math.max(kind.area / capacity, load > 0 ? Math.min(1, load / maxLoad) : 0);
}

/**
 * Deals the copies round the plates like cards, so that each gets its share of large and small ones; the greedy fill
 * uses the small ones up early. Plates with the same hand are laid out once, and stay the same object.
 * `leftOver` says which of the pool's copies were dealt to which plate.
 */
export function deal(task: Task, count: number): Draft & { leftOver: Map<Plate, Lot[]> } {
  const hands = Array.from({ length: count }, (_, seat) => ({ seat, copies: [] as Lot[], share: 0, name: '' }));
  const lots = task.lots.toSorted((a, b) => shareOfPlate(task, b) - shareOfPlate(task, a));
  lots.forEach((lot, number) => {
    hands.sort((a, b) => a.share - b.share || a.seat - b.seat);
    // Where load is what counts, even loads matter more than equal hands.
    const byLoad = shareOfPlate(task, lot) > lot.kind.area / task.capacity;
    lot.indices.forEach((_, copy) => {
      const hand = byLoad ? hands.reduce((a, b) => (b.share < a.share ? b : a)) : hands[copy % count];
      hand.copies.push(lot);
      hand.share += shareOfPlate(task, lot);
      hand.name += ` ${number}`;
    });
  });
  const laidOut = new Map<string, Plate>();
  const leftOver = new Map<Plate, Lot[]>();
  const pool: Lot[] = [];
  const plates = hands.map(({ copies, name }) => {
    const plate = laidOut.get(name) ?? fillPlates(task.stage, largestFirst(copies), task.maxLoad, 1)[0] ?? EMPTY;
    laidOut.set(name, plate);
    const rest = without(copies, plate.lots);
    if (rest.length > 0) leftOver.set(plate, rest);
    for (const lot of rest) pool.push(lot);
    return plate;
  });
  return { plates, pool, leftOver };
}

const EMPTY: Plate = { pieces: [], lots: [] };

export function largestFirst(copies: readonly Lot[]): Lot[] {
  return copies.toSorted((a, b) => b.kind.area - a.kind.area);
}

/** The copies that remain when one is taken for each of `taken`. */
export function without(copies: readonly Lot[], taken: readonly Lot[]): Lot[] {
  const owed = new Map<Lot, number>();
  for (const lot of taken) owed.set(lot, (owed.get(lot) ?? 0) + 1);
  return copies.filter((lot) => {
    const count = owed.get(lot) ?? 0;
    if (count > 0) owed.set(lot, count - 1);
    return count === 0;
  });
}
