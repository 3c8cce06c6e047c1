import { leastBy, sumOf } from './collections.js';
import type { Slot } from './exchange.js';
import {
  type Farm,
  type Lot,
  type Machine,
  needsLayout,
  offerOf,
  type Plan,
  type Plate,
  type Pool,
  type Position,
} from './model.js';
import { roomOf, USUAL_ROOM } from './plate.js';
import { advance, spanOf, spansOf } from './timeline.js';
import { WORTHWHILE_GAIN } from './units.js';

/** How many lanes trade at once, besides the one that the round is about. */
const PARTNERS = 4;
/** How often a round is about the lane that ends last, tries to do without a plate, or offers a lane a new plate. */
const CHANCE = { latest: 0.5, drop: 0.4, newPlate: 0.25 };

/** A slot, with the lane and the place in it that its plate takes. */
export interface Seat extends Slot {
  lane: number;
  place: number;
  before: Plate | undefined;
}

/** Some last plates whose copies are to be shared out anew. */
export interface Round {
  seats: Seat[];
  /** The lane that loses its last plate, and that plate's copies. */
  dropped: { lane: number; lots: Lot[] } | null;
}

/** Draws a round at random. `crowded` has the room at which nesting has failed on each machine. */
export function drawRound(farm: Farm, pool: Pool, plan: Plan, crowded: ReadonlyMap<Machine, number>): Round | null {
  const { random } = farm.search;
  const anyOf = (lanes: readonly number[]): number => lanes[Math.floor(random() * lanes.length)];
  const lanes = [...plan.keys()];
  const lastSpans = lanes.map((lane) => spansOf(farm, pool.lanes[lane], plan[lane]).at(-1));
  const endOf = (lane: number): number => lastSpans[lane]?.to ?? pool.lanes[lane].readyAt;
  const busy = lanes.filter((lane) => plan[lane].length > 0);
  if (busy.length === 0) return null;
  const pivot = (random() < CHANCE.latest ? leastBy(busy, (lane) => -endOf(lane)) : undefined) ?? anyOf(busy);
  const { lots } = plan[pivot][plan[pivot].length - 1];
  const able = lanes.filter((lane) => lots.some((lot) => pool.lanes[lane].machine.offers[lot.index]));
  const partners = new Set([leastBy(able, endOf) ?? pivot, ...Array.from({ length: PARTNERS }, () => anyOf(able))]);
  partners.delete(pivot);

  function seatOf(lane: number, place: number): Seat {
    const position = plan[lane]
      .slice(0, place)
      .reduce<Position>((at, plate) => advance(farm, at, plate), pool.lanes[lane]);
    const { machine } = position;
    const before = plan[lane].at(place);
    const own = before?.lots ?? [];
    const start = spanOf(farm, position.readyAt, before?.duration ?? 0).from;
    const usual = needsLayout(farm, pool.lanes[lane], place) ? (crowded.get(machine) ?? 1) : USUAL_ROOM;
    const shift = farm.attendedOnly ? farm.calendar.staffedUntil(start) - start : Infinity;
    return {
      lane,
      place,
      before,
      position,
      start,
      lots: own,
      waits: (before?.duration ?? 0) - sumOf(own, (lot) => offerOf(machine, lot).share),
      maxRoom: lots[0].solo ? 1 : Math.max(usual, roomOf(machine, own)),
      maxTime: Math.min(machine.longest, shift),
    };
  }
  const shares = (lane: number, place: number): boolean => plan[lane][place]?.lots[0].kind === lots[0].kind;

  const drop = random() < CHANCE.drop;
  const seats = [...partners].flatMap((lane) => {
    const { length } = plan[lane];
    if (!drop && random() < (shares(lane, length - 1) ? CHANCE.newPlate : 1 - CHANCE.newPlate))
      return seatOf(lane, length);
    if (shares(lane, length - 1)) return seatOf(lane, length - 1);
    return length === 0 ? seatOf(lane, 0) : [];
  });
  const last = plan[pivot].length - 1;
  if (!drop) return { seats: [seatOf(pivot, last), ...seats], dropped: null };
  if (shares(pivot, last - 1)) seats.push(seatOf(pivot, last - 1));
  // A printer is not left idle so that its work can wait for a busy one.
  const latestStart = last === 0 ? (lastSpans[pivot]?.from ?? 0) + WORTHWHILE_GAIN : Infinity;
  return { seats: seats.filter(({ start }) => start <= latestStart), dropped: { lane: pivot, lots } };
}
