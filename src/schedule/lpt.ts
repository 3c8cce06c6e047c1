import { type Lot, offerOf, type Position } from './model.js';

/** Who got what, by position. */
export interface Assignment {
  copies: Lot[][];
  /** When the last assigned copy ends, ignoring changeovers and operator hours; minus infinity if there is none. */
  finish: number;
  /** The same, for the copies of each priority and above. */
  finishByPriority: Map<number, number>;
}

/**
 * Longest processing time first: within each priority, the longest copy left goes to the printer that would end it
 * soonest, among those that can take it and have the filament. `time` picks the offer's figure to count.
 */
export function assignLongestFirst(
  positions: readonly Position[],
  lots: readonly Lot[],
  counts: readonly number[],
  time: 'alone' | 'share',
): Assignment {
  const ends = positions.map(({ readyAt }) => readyAt);
  const grams = positions.map((position) => position.grams);
  const assignment: Assignment = { copies: positions.map(() => []), finish: -Infinity, finishByPriority: new Map() };
  const queue = lots
    .filter((lot) => counts[lot.index] > 0)
    .map((lot) => {
      const places = [...positions.keys()].filter((place) => positions[place].machine.offers[lot.index]);
      // Ties go to the first, which is then the cheapest.
      places.sort((a, b) => positions[a].machine.state.hourlyCost - positions[b].machine.state.hourlyCost);
      const offers = places.map((place) => offerOf(positions[place].machine, lot));
      return { lot, places, offers, length: Math.min(...offers.map((offer) => offer[time])) };
    })
    .sort((a, b) => b.lot.demand.priority - a.lot.demand.priority || b.length - a.length);

  for (const { lot, places, offers } of queue) {
    const first = offers.map((offer) => offer.alone);
    const further = offers.map((offer) => offer[time]);
    for (let copy = 0; copy < counts[lot.index]; copy++) {
      let [chosen, soonest] = [-1, Infinity];
      for (let i = 0; i < places.length; i++) {
        const place = places[i];
        const end = ends[place] + (assignment.copies[place].length === 0 ? first[i] : further[i]);
        if (end < soonest && offers[i].grams <= grams[place]) [chosen, soonest] = [i, end];
      }
      if (chosen < 0) break;
      ends[places[chosen]] = soonest;
      grams[places[chosen]] -= offers[chosen].grams;
      assignment.copies[places[chosen]].push(lot);
      assignment.finish = Math.max(assignment.finish, soonest);
    }
    assignment.finishByPriority.set(lot.demand.priority, assignment.finish);
  }
  return assignment;
}
