import type { Random } from '../common/random.js';
import { groupBy, sumOf } from './collections.js';
import type { Lot, Pool } from './model.js';
import { HOUR } from './units.js';

/** Orders that arrive within this time of each other are equally old, so their sizes decide. */
export const SAME_AGE = HOUR;

/**
 * A plate can take a little of every part of the first order, or of all orders that arrived with it, so that no
 * awkward sort of part is left for last.
 */
export type Mix = 'none' | 'order' | 'arrivals';

/** One way to break the ties that priorities, dates and age leave. */
export interface Style {
  /** Which parts of an order go first: by print time, by area, or by the least print time for their area. */
  first: 'longest' | 'largest' | 'flattest';
  mix: Mix;
  /** Work that few printers can take goes before older work that many can. */
  scarceFirst: boolean;
  /** Sizes are blurred by up to this share, so that each try differs. */
  noise: number;
  /** Orders that cannot be on time; they go behind those that can. */
  deferred: ReadonlySet<string>;
  /** Points of ageing that are overlooked, so that a due date can pass work that is not yet very old. */
  patience: number;
  /** Whether plates end early enough for their due dates to survive an overrun. */
  cautious: boolean;
}

/** The style that is tried first, and the only one if there is no budget. */
export const PLAIN: Style = {
  first: 'longest',
  mix: 'order',
  scarceFirst: false,
  noise: 0,
  deferred: new Set(),
  patience: 0,
  cautious: true,
};

/** The pool's lots in the order in which they should be printed. The parts of an order stay together. */
export function queueOf({ lanes, lots, counts }: Pool, style: Style, random: Random): Lot[] {
  const wanted = lots.filter((lot) => counts[lot.index] > 0);
  const oldest = wanted.reduce((time, lot) => Math.min(time, lot.demand.arrivedAt), Infinity);
  const entries = wanted.map((lot) => {
    const offers = lanes.flatMap(({ machine }) => machine.offers[lot.index] ?? []);
    const [time, room] = [sumOf(offers, (offer) => offer.share), sumOf(offers, (offer) => offer.room)];
    const size = { longest: time / offers.length, largest: room / offers.length, flattest: room / time }[style.first];
    return {
      lot,
      level: Math.max(lot.demand.priority, lot.level - style.patience),
      due: style.deferred.has(lot.demand.orderId) ? Number.MAX_SAFE_INTEGER : lot.due,
      printers: offers.length,
      age: Math.floor((lot.demand.arrivedAt - oldest) / SAME_AGE),
      size: (size || 0) * (style.noise > 0 ? 1 + style.noise * (2 * random() - 1) : 1),
      order: 0,
    };
  });
  entries.sort((a, b) => a.printers - b.printers || b.size - a.size);
  [...groupBy(entries, ({ lot }) => lot.demand.orderId).values()].forEach((members, order) => {
    for (const member of members) member.order = order;
  });
  return entries
    .sort(
      (a, b) =>
        b.level - a.level ||
        (a.due === b.due ? 0 : a.due - b.due) ||
        (style.scarceFirst ? a.printers - b.printers : 0) ||
        a.age - b.age ||
        a.order - b.order,
    )
    .map(({ lot }) => lot);
}
