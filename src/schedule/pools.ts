import { groupBy } from './collections.js';
import type { Farm, Lane, Lot, Machine, Plate, Pool } from './model.js';
import { advance, firstPosition, spanOf } from './timeline.js';

/** Machines that share work, directly or through others, with the lots that they can take. */
export interface Group {
  machines: Machine[];
  lots: Lot[];
}

/** Splits the farm into groups that can be planned apart. A lot that no machine takes is in none. */
export function groupsOf(machines: readonly Machine[], lots: readonly Lot[]): Group[] {
  const parents = machines.map((_, place) => place);
  const rootOf = (place: number): number => {
    if (parents[place] !== place) parents[place] = rootOf(parents[place]);
    return parents[place];
  };
  const takers = lots.map((lot) => {
    const first = machines.findIndex(({ offers }) => offers[lot.index]);
    machines.forEach(({ offers }, place) => {
      if (offers[lot.index]) parents[rootOf(place)] = rootOf(first);
    });
    return first;
  });
  const lotsByRoot = groupBy(lots, (lot) => (takers[lot.index] < 0 ? -1 : rootOf(takers[lot.index])));
  return [...groupBy(machines.keys(), rootOf)].map(([root, places]) => ({
    machines: places.map((place) => machines[place]),
    lots: lotsByRoot.get(root) ?? [],
  }));
}

/** A group's pool if the `kept` waiting plates stay. `totals` counts the copies on waiting plates too. */
export function poolOf(farm: Farm, group: Group, totals: readonly number[], kept: ReadonlyMap<Machine, Plate>): Pool {
  const counts = [...totals];
  const lanes = group.machines.map((machine): Lane => {
    const position = firstPosition(farm, machine);
    const plate = kept.get(machine);
    if (!plate) return { ...position, waiting: null };
    for (const lot of plate.lots) counts[lot.index]--;
    return { ...advance(farm, position, plate), waiting: spanOf(farm, position.readyAt, plate.duration) };
  });
  return { lanes, lots: group.lots, counts };
}
