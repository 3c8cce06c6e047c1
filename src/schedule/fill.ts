import type { OpenPlate, Placement } from '../nest/types.js';
import { sumOf } from './collections.js';
import { createLoad, type Load, type Recipe } from './load.js';
import { type Farm, type Lot, type Machine, offerOf, type Plate } from './model.js';
import { longestWithin, makePlate, USUAL_ROOM } from './plate.js';
import { SAME_AGE } from './queue.js';

/** A plate counts as full once this many different parts have found no place on it. */
const MAX_MISSES = 10;
/** After a miss, only parts smaller than this share of the missed one are tried. */
const SMALLER = 0.9;
/** Budget steps for one try at placing a copy, and for weighing one lot. */
const PLACE_STEPS = 200;
const WEIGH_STEPS = 0.2;

/** The plate that a recipe gives if outlines pack as they usually do; null if no copy fits the recipe. */
export function fillByArea(farm: Farm, recipe: Recipe): Plate | null {
  const load = chooseByArea(farm, recipe);
  return load.lots.length > 0 ? trim(recipe, load, null) : null;
}

/** Chooses by area, nests the choice largest first, and then fills the gaps that are really left. */
export function fillByNesting(farm: Farm, recipe: Recipe): Plate | null {
  const { machine } = recipe.position;
  const chosen = chooseByArea(farm, recipe);
  const [seed] = chosen.lots;
  if (!seed) return null;
  if (!offerOf(machine, seed).model) return makePlate(machine, [seed], null);

  const roomOf = (lot: Lot): number => offerOf(machine, lot).room;
  const bySize = chosen.lots.toSorted((a, b) => b.demand.priority - a.demand.priority || roomOf(b) - roomOf(a));
  let nest = nestInTurn(farm, machine, bySize);
  if (!nest.placed.includes(seed))
    nest = nestInTurn(farm, machine, [seed, ...bySize.toSpliced(bySize.indexOf(seed), 1)]);
  if (nest.placed.length === 0)
    throw new Error(`Part ${seed.demand.partId} fits printer ${machine.state.id} but found no place on its bed`);

  const load = createLoad(farm, recipe);
  for (const lot of nest.placed) load.add(lot);
  load.calibrate(makePlate(machine, load.lots, null).duration);
  let largest = Infinity;
  for (const lot of recipe.lots) {
    if (nest.missed.size >= MAX_MISSES) break;
    if (roomOf(lot) > largest) continue;
    while (load.room() + roomOf(lot) <= 1 && load.admits(lot) && nest.place(lot)) load.add(lot);
    if (nest.missed.has(lot)) largest = roomOf(lot) * SMALLER;
  }
  return trim(recipe, load, nest.open.placements());
}

function chooseByArea(farm: Farm, recipe: Recipe): Load {
  const { machine } = recipe.position;
  const load = createLoad(farm, recipe);
  const topUp = (): void => {
    for (const lot of recipe.lots) {
      const { room } = offerOf(machine, lot);
      while ((load.lots.length === 0 || load.room() + room <= USUAL_ROOM) && load.admits(lot)) load.add(lot);
    }
  };
  if (recipe.mix !== 'none') addSample(recipe, load);
  topUp();
  if (load.lots.length > 1) {
    load.calibrate(makePlate(machine, load.lots, null).duration);
    topUp();
  }
  farm.search.budget.spend(recipe.lots.length * WEIGH_STEPS + load.lots.length);
  return load;
}

/** The lots that rank with the first, and may be mixed with it. */
function batchOf({ lots, mix }: Recipe): Lot[] {
  const [head] = lots;
  const belongs = ({ demand }: Lot): boolean =>
    mix === 'order'
      ? demand.orderId === head.demand.orderId
      : Math.abs(demand.arrivedAt - head.demand.arrivedAt) < SAME_AGE;
  return lots.filter(
    (lot) => lot.kind === head.kind && lot.level === head.level && lot.due === head.due && belongs(lot),
  );
}

/** Adds the same share of every lot of the first batch, as large as time and room allow. */
function addSample(recipe: Recipe, load: Load): void {
  const { left, target } = recipe;
  const { machine } = recipe.position;
  const batch = batchOf(recipe);
  const totalOf = (key: 'share' | 'room'): number =>
    sumOf(batch, (lot) => left[lot.index] * offerOf(machine, lot)[key]);
  const share = Math.min(1, target / totalOf('share'), USUAL_ROOM / totalOf('room'));
  // Fractions of a copy carry over to the next lot; the first lot is sure of one.
  let owed = 1;
  for (const lot of batch) {
    const { room } = offerOf(machine, lot);
    for (owed += left[lot.index] * share; owed > 1; owed--)
      if ((load.lots.length === 0 || load.room() + room <= USUAL_ROOM) && load.admits(lot)) load.add(lot);
  }
}

interface Nest {
  open: OpenPlate;
  placed: Lot[];
  missed: Set<Lot>;
  place(lot: Lot): boolean;
}

function nestInTurn(farm: Farm, machine: Machine, lots: readonly Lot[]): Nest {
  const open = farm.nester.openPlate(machine.state.bed);
  const missed = new Set<Lot>();
  const place = (lot: Lot): boolean => {
    const { model } = offerOf(machine, lot);
    if (!model || missed.has(lot)) return false;
    farm.search.budget.spend(PLACE_STEPS);
    const added = open.add(model.shape);
    if (!added) missed.add(lot);
    return added;
  };
  return { open, placed: lots.filter(place), missed, place };
}

function trim({ position: { machine, grams } }: Recipe, load: Load, placements: Placement[] | null): Plate {
  return longestWithin(machine, load.lots, placements, { duration: load.cap(), grams });
}
