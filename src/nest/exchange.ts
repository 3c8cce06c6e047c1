import type { Random } from '../common/random.js';
import { largestFirst, shareOfPlate, type Task } from './deal.js';
import { centreOf, createFill, type Piece, pieceAround } from './fill.js';
import { COLUMN, ROW } from './footprint.js';
import { areaOf, type Lot, loadOf, type Plate } from './lots.js';
import { separate } from './separate.js';
import type { Search } from './types.js';

/** A plate with other copies on it, and what that takes from the pool and gives back to it. */
export interface Exchange {
  plate: Plate;
  taken: Lot[];
  given: Lot[];
}

/** Above 1, one large copy is worth more than the small ones that make up its area: small ones find gaps. */
const SIZE_POWER = 1.3;
/** How much of the gap between a footprint and its hull counts as taken. */
const HOLLOW_SHARE = 0.5;
/** The share of tries in which nothing leaves the plate, and the most that leave in the others. */
const NONE_GIVEN = 0.25;
const MOST_GIVEN = 4;
/** Steps for one try of the bottom-left fill. */
const FILL_STEPS = 80;

/** How much it helps to have these copies on plates. */
export function worthOf(task: Task, copies: readonly Lot[]): number {
  return copies.reduce((sum, lot) => {
    const { area, size } = lot.kind;
    const room = (area + HOLLOW_SHARE * Math.max(0, size * size - area)) / task.capacity;
    return sum + Math.max(room, shareOfPlate(task, lot)) ** SIZE_POWER;
  }, 0);
}

/** Adds from the pool whatever fits the plate as it lies. */
export function topUp(task: Task, plate: Plate, pool: readonly Lot[], { budget }: Search): Exchange {
  const fill = createFill(task.stage, plate.pieces);
  const taken: Lot[] = [];
  let load = loadOf(plate.lots);
  for (const lot of largestFirst(pool)) {
    if ((fill.pieces.length > 0 && load + lot.load > task.maxLoad) || !fill.add(lot.kind)) continue;
    load += lot.load;
    taken.push(lot);
  }
  budget.spend(FILL_STEPS * (new Set(pool).size + fill.pieces.length / 4));
  return { plate: { pieces: fill.pieces, lots: [...plate.lots, ...taken] }, taken, given: [] };
}

/**
 * Ruin and recreate: takes up to a few lesser copies off the plate, forces one from the pool in, and lets the overlap
 * search make room. `tolerance` is how much more than the newcomer those that leave may be worth. Null if it fails.
 */
export function forceIn(
  task: Task,
  { plate, lot, patience, tolerance }: { plate: Plate; lot: Lot; patience: number; tolerance: number },
  search: Search,
): Exchange | null {
  const { random } = search;
  const leaving = chooseLeaving(task, plate, { lot, tolerance, random });
  const stays = (_: unknown, index: number): boolean => !leaving.includes(index);
  const lots = [...plate.lots.filter(stays), lot];
  search.budget.spend(plate.lots.length);
  if (areaOf(lots) > task.capacity || (lots.length > 1 && loadOf(lots) > task.maxLoad)) return null;

  const { floor } = task.stage;
  const { kind } = lot;
  const centre =
    leaving.length > 0
      ? centreOf(plate.pieces[leaving[0]])
      : { x: (random() * floor.bed.width) / COLUMN, y: (random() * floor.bed.depth) / ROW };
  const newcomer: Piece = pieceAround(kind, kind.mainTurns[Math.floor(random() * kind.mainTurns.length)], centre);
  const { pieces, cost } = separate(floor, [...plate.pieces.filter(stays), newcomer], search, {
    patience,
    returns: 0,
    slack: 0,
  });
  return cost > 0 ? null : { plate: { pieces, lots }, taken: [lot], given: leaving.map((index) => plate.lots[index]) };
}

function chooseLeaving(
  task: Task,
  plate: Plate,
  { lot, tolerance, random }: { lot: Lot; tolerance: number; random: Random },
): number[] {
  let allowance = tolerance * worthOf(task, [lot]);
  const leaving: number[] = [];
  const worths = plate.lots.map((other) => worthOf(task, [other]));
  const wanted = random() < NONE_GIVEN ? 0 : 1 + Math.floor(random() * MOST_GIVEN);
  while (leaving.length < wanted) {
    const able = [...worths.keys()].filter(
      (i) => worths[i] < allowance && plate.lots[i] !== lot && !leaving.includes(i),
    );
    if (able.length === 0) break;
    // The larger of two, so that the plate's load changes little and the search has a chance.
    const [a, b] = [random(), random()].map((draw) => able[Math.floor(draw * able.length)]);
    const chosen = worths[a] > worths[b] ? a : b;
    leaving.push(chosen);
    allowance -= worths[chosen];
  }
  return leaving;
}
