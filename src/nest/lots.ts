import type { Kind, Stage } from './catalogue.js';
import { createFill, type Piece } from './fill.js';
import type { LoadLimit, Shape } from './types.js';

/** Copies that are alike in shape and load. */
export interface Lot {
  kind: Kind;
  load: number;
  /** Into the shapes that were given. */
  indices: number[];
}

/** A finished plate: piece `i` is a copy from lot `i`. It is never changed, so it may stand in a list many times. */
export interface Plate {
  pieces: readonly Piece[];
  lots: readonly Lot[];
}

/** Light copies of one shape whose loads differ by no more than this share all count as the heaviest of them. */
const LIKE_LOADS = 0.05;
/** As a share of the limit. Heavier loads are kept exact: there, a little more can cost a plate. */
const LIGHT_LOAD = 0.05;

/** Groups the shapes that fit the bed, largest first. */
export function lotsOf(stage: Stage, shapes: readonly Shape[], limit?: LoadLimit): Lot[] {
  const heaviest = new Map<string, number>();
  shapes.forEach(({ key }, index) => {
    heaviest.set(key, Math.max(heaviest.get(key) ?? 0, limit?.loads[index] ?? 0));
  });
  const room = (limit?.max ?? 0) * LIGHT_LOAD;
  const lots = new Map<string, Lot>();
  shapes.forEach((shape, index) => {
    const own = limit?.loads[index] ?? 0;
    const most = heaviest.get(shape.key) ?? 0;
    const load = most <= own * (1 + LIKE_LOADS) && most <= room ? most : own;
    const key = `${load} ${shape.key}`;
    const lot = lots.get(key) ?? { kind: stage.kindOf(shape), load, indices: [] };
    lots.set(key, lot);
    lot.indices.push(index);
  });
  return [...lots.values()].filter(({ kind }) => kind.mainTurns.length > 0).sort((a, b) => b.kind.area - a.kind.area);
}

/** Each lot, once for each of its copies. */
export function copiesOf(lots: readonly Lot[]): Lot[] {
  return lots.flatMap((lot) => lot.indices.map(() => lot));
}

/** The sum of the copies' loads. */
export function loadOf(lots: readonly Lot[]): number {
  return lots.reduce((sum, lot) => sum + lot.load, 0);
}

/** The sum of the copies' footprints, in mm². */
export function areaOf(lots: readonly Lot[]): number {
  return lots.reduce((sum, lot) => sum + lot.kind.area, 0);
}

/**
 * Fills one plate after another with the copies in the order given, which is first fit with one plate in memory.
 * A copy whose load alone is over the limit gets a plate to itself.
 */
export function fillPlates(stage: Stage, copies: readonly Lot[], maxLoad: number, maxPlates = Infinity): Plate[] {
  const left = new Map<Lot, number>();
  for (const lot of copies) left.set(lot, (left.get(lot) ?? 0) + 1);
  const plates: Plate[] = [];
  while (left.size > 0 && plates.length < maxPlates) {
    const fill = createFill(stage);
    const lots: Lot[] = [];
    const taken = new Map<Lot, number>();
    let load = 0;
    for (const [lot, count] of left) {
      for (let copy = 1; copy <= count; copy++) {
        if ((lots.length > 0 && load + lot.load > maxLoad) || !fill.add(lot.kind)) break;
        load += lot.load;
        lots.push(lot);
        taken.set(lot, copy);
      }
    }
    // While the copies last, the next plate would come out the same.
    const plate = { pieces: fill.pieces, lots };
    do {
      plates.push(plate);
      for (const [lot, count] of taken) left.set(lot, (left.get(lot) ?? 0) - count);
    } while (plates.length < maxPlates && [...taken].every(([lot, count]) => (left.get(lot) ?? 0) >= count));
    for (const lot of taken.keys()) if (left.get(lot) === 0) left.delete(lot);
  }
  return plates;
}
