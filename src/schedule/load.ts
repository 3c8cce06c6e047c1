import { type Farm, type Lot, offerOf, type Position } from './model.js';
import type { Mix } from './queue.js';
import { OVERRUN } from './timeline.js';

/** What one plate is asked to be. */
export interface Recipe {
  position: Position;
  start: number;
  /** Lots in the order of preference. The first that fits decides the process. */
  lots: readonly Lot[];
  /** Copies still to place, by lot. */
  left: readonly number[];
  /** Not even a single copy may take longer. */
  limit: number;
  /** Further copies are added up to this length. */
  target: number;
  /** How long a plate with work of this priority may be, so that such work is spread over the printers. */
  lengthFor(priority: number): number;
  cautious: boolean;
  mix: Mix;
}

/** The copies chosen for a plate so far, with running totals. */
export interface Load {
  lots: Lot[];
  room(): number;
  /** The length that the plate must keep to, given what is on it. */
  cap(): number;
  /** Whether one more copy keeps to kind, stock, time and spool. Room is the caller's concern. */
  admits(lot: Lot): boolean;
  add(lot: Lot): void;
  /** Replaces the running time, which is a sum of shares, by a full estimate. */
  calibrate(duration: number): void;
}

/** An empty load. */
export function createLoad({ calendar }: Farm, recipe: Recipe): Load {
  const { position, start, left } = recipe;
  const { machine } = position;
  const lots: Lot[] = [];
  const taken = new Map<Lot, number>();
  let [time, waits, grams, room, cap, priority] = [0, 0, 0, 0, recipe.target, -Infinity];

  /** A plate that nobody is there to collect may as well run until somebody is. */
  const untilCollected = (length: number): number =>
    machine.state.ejectSeconds === null ? calendar.nextStaffed(start + length) - start : length;

  function ownCap(lot: Lot): number {
    const { alone } = offerOf(machine, lot);
    const spare = lot.due - start;
    const forDate = spare < alone ? Infinity : spare / (recipe.cautious ? 1 + OVERRUN : 1);
    return Math.max(alone, Math.min(forDate, untilCollected(recipe.lengthFor(lot.demand.priority))));
  }

  function admits(lot: Lot): boolean {
    const offer = offerOf(machine, lot);
    if (grams + offer.grams > position.grams) return false;
    if (lots.length === 0) return offer.alone <= recipe.limit;
    const length = time + offer.share + Math.max(waits, offer.alone - offer.share);
    if (length > cap || lot.solo || lot.kind !== lots[0].kind || (taken.get(lot) ?? 0) >= left[lot.index]) return false;
    // Lesser work rides along only where it holds nothing up.
    if (lot.demand.priority < priority && length > untilCollected(time + waits)) return false;
    return length <= ownCap(lot);
  }

  function add(lot: Lot): void {
    const offer = offerOf(machine, lot);
    if (lot.demand.priority < priority) cap = Math.min(cap, untilCollected(time + waits));
    if (!taken.has(lot)) cap = Math.min(cap, ownCap(lot));
    lots.push(lot);
    taken.set(lot, (taken.get(lot) ?? 0) + 1);
    time += offer.share;
    waits = Math.max(waits, offer.alone - offer.share);
    grams += offer.grams;
    room += offer.room;
    priority = Math.max(priority, lot.demand.priority);
  }

  const calibrate = (duration: number): void => {
    time = duration - waits;
  };
  return { lots, room: () => room, cap: () => cap, admits, add, calibrate };
}
