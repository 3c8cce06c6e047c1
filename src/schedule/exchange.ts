import { leastBy, sumOf } from './collections.js';
import { type Farm, type Lot, offerOf, type Position } from './model.js';
import { COST_SHARE, costOf, FINISH_POWER } from './score.js';

/** Moves tried for each copy, and the most in one exchange. */
const MOVES_PER_COPY = 60;
const MAX_MOVES = 6000;
/** A move may at first make things worse by this share of the finish time; that falls to nothing. */
const FIRST_LENIENCE = 0.02;
/** The price of breaking a limit by all of itself, and of a plate that is as crowded as allowed. */
const BREACH = 3;
const CROWDING = 0.01;

/** The last plate of a lane, while copies are traded. Its start is fixed. */
export interface Slot {
  position: Position;
  start: number;
  lots: Lot[];
  /** Its time beyond the sum of its copies' shares. */
  waits: number;
  maxRoom: number;
  maxTime: number;
}

interface Totals {
  slot: Slot;
  lots: Lot[];
  time: number;
  room: number;
  grams: number;
}

/**
 * Moves and swaps copies among slots so that the last ends soonest, cheaply and with room to spare. `homeless` copies
 * are dealt out first. Gives the copies of each slot, or null if they do not keep to the slots' room.
 */
export function exchange(farm: Farm, slots: readonly Slot[], homeless: readonly Lot[]): Lot[][] | null {
  const { random, budget } = farm.search;
  const all: Totals[] = slots.map((slot) => ({ slot, lots: [], time: slot.waits, room: 0, grams: 0 }));
  for (const totals of all) for (const lot of totals.slot.lots) put(totals, lot);
  for (const lot of homeless) {
    const home = leastBy(
      all.filter((totals) => takes(totals, lot)),
      ({ slot, time }) => slot.start + time,
    );
    if (!home) return null;
    put(home, lot);
  }

  const energy = energyOf(farm, all);
  const moves = Math.min(MAX_MOVES, MOVES_PER_COPY * sumOf(all, ({ lots }) => lots.length));
  const pick = (count: number): number => Math.floor(random() * count);
  let present = energy();
  let best = { energy: present, lots: all.map(({ lots }) => [...lots]) };
  for (let move = 0; move < moves && all.length > 1; move++) {
    const [from, to] = [all[pick(all.length)], all[pick(all.length)]];
    const [givenAt, takenAt] = [pick(from.lots.length), random() < 0.5 ? pick(to.lots.length) : -1];
    const [given, taken] = [from.lots.at(givenAt), takenAt < 0 ? undefined : to.lots.at(takenAt)];
    if (from === to || !given || given === taken || !takes(to, given) || (taken && !takes(from, taken))) continue;
    remove(from, givenAt);
    if (taken) put(from, remove(to, takenAt));
    put(to, given);
    const next = energy();
    if (next <= present + FIRST_LENIENCE * (1 - move / moves) ** 3 * random()) {
      present = next;
      if (next < best.energy) best = { energy: next, lots: all.map(({ lots }) => [...lots]) };
    } else {
      remove(to, to.lots.length - 1);
      if (taken) put(to, remove(from, from.lots.length - 1));
      put(from, given);
    }
  }
  budget.spend(moves / 2);
  const fits = (lots: Lot[], { position, maxRoom }: Slot): boolean =>
    lots.length <= 1 || sumOf(lots, (lot) => offerOf(position.machine, lot).room) <= maxRoom + 1e-9;
  return best.lots.every((lots, i) => fits(lots, slots[i])) ? best.lots : null;
}

function energyOf(farm: Farm, all: readonly Totals[]): () => number {
  const endOf = ({ slot, time }: Totals): number => slot.start + time - farm.now;
  const priceOf = ({ slot, time, grams }: Totals): number =>
    costOf(farm.input, slot.position.machine.state, time, grams);
  const scale = Math.max(1, ...all.filter(({ lots }) => lots.length > 0).map(endOf));
  const usualCost = sumOf(all, priceOf);
  const over = (value: number, limit: number): number => (value > limit ? value / Math.max(limit, 1e-6) - 0.99 : 0);
  return () => {
    let [ends, rest] = [0, 0];
    for (const totals of all) {
      const { slot, lots, time, room, grams } = totals;
      if (lots.length === 0) continue;
      ends += (endOf(totals) / scale) ** FINISH_POWER;
      rest += BREACH * over(grams, slot.position.grams);
      if (usualCost > 0) rest += (COST_SHARE * priceOf(totals)) / usualCost;
      if (lots.length === 1) continue;
      const crowding = room / slot.maxRoom;
      rest +=
        BREACH * (over(crowding, 1 + 1e-9) + over(time, slot.maxTime)) + CROWDING * crowding * crowding * crowding;
    }
    return ends ** (1 / FINISH_POWER) + rest;
  };
}

function takes({ slot }: Totals, lot: Lot): boolean {
  return slot.position.machine.offers[lot.index] !== undefined;
}

function count(totals: Totals, lot: Lot, sign: number): void {
  const { share, room, grams } = offerOf(totals.slot.position.machine, lot);
  totals.time += sign * share;
  totals.room += sign * room;
  totals.grams += sign * grams;
}

function put(totals: Totals, lot: Lot): void {
  totals.lots.push(lot);
  count(totals, lot, 1);
}

function remove(totals: Totals, place: number): Lot {
  const lot = totals.lots[place];
  totals.lots[place] = totals.lots[totals.lots.length - 1];
  totals.lots.pop();
  count(totals, lot, -1);
  return lot;
}
