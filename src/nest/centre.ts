import { insetOf, packingArea, radiusOf } from './bed.js';
import type { Stage } from './catalogue.js';
import { createFill, type Piece } from './fill.js';
import { allows, type Floor, placementOf } from './floor.js';
import { COLUMN, ROW } from './footprint.js';
import { sharedCells } from './overlap.js';
import type { Bed, Placement } from './types.js';

/** Where the middle is barred, this many shorter shifts are tried along each axis. */
const SHORTER_SHIFTS = 12;
/** In mm. A layout that stays farther than this from the middle is laid out again. */
const NEAR_ENOUGH = 5;
/** The margin is widened in steps of this many mm, a whole number of rows, so that few different beds are cached. */
const MARGIN_STEP = 10;
/** The greedy fill seldom covers more of a bed than this, so smaller beds are not tried. */
const LIKELY_COVER = 0.8;

/** Placements, and by how many mm the middle of their box misses that of the bed. */
interface Centred {
  placements: Placement[];
  miss: number;
}

/**
 * The pieces' placements, in the middle of the bed. A layout that hugs a round rim or a keep-out zone cannot be
 * shifted there, so it is laid out again inside the widest margin that leaves room for it.
 */
export function centredPlacements(stage: Stage, pieces: readonly Piece[], stageOf: (bed: Bed) => Stage): Placement[] {
  if (pieces.length === 0) return [];
  const { bed } = stage.floor;
  const shifted = shiftToMiddle(stage.floor, pieces);
  if (shifted.miss <= NEAR_ENOUGH) return shifted.placements;
  const order = [...pieces.keys()].sort((a, b) => pieces[b].kind.area - pieces[a].kind.area);
  const area = pieces.reduce((sum, { kind }) => sum + kind.area, 0);
  for (let steps = Math.floor(radiusOf(bed) / MARGIN_STEP); steps > 0; steps--) {
    const smaller = { ...bed, margin: insetOf(bed, 0) + steps * MARGIN_STEP };
    if (area > LIKELY_COVER * packingArea(smaller)) continue;
    const inner = stageOf(smaller);
    const fill = createFill(inner);
    if (!order.every((index) => fill.add(inner.kindOf(pieces[index].kind.shape)))) continue;
    // Both beds have the same grid, so the pieces may now move as far as the real edge allows.
    const freed = fill.pieces.map((piece, i) => {
      const { angles, stance } = pieces[order[i]].kind;
      const turn = angles.indexOf(piece.footprint.angle);
      return { ...piece, stance: (turn < 0 ? null : stance(turn)) ?? piece.stance };
    });
    const gathered = shiftToMiddle(stage.floor, freed);
    if (gathered.miss >= shifted.miss) break;
    return pieces.map((_, index) => gathered.placements[order.indexOf(index)]);
  }
  return shifted.placements;
}

/** Moves the pieces together, as near to the middle of the bed as its edge and keep-out zones allow. */
function shiftToMiddle(floor: Floor, pieces: readonly Piece[]): Centred {
  const { bed, origin, obstacles } = floor;
  const middleOf = (start: (piece: Piece) => number, size: (piece: Piece) => number): number => {
    const low = pieces.reduce((least, piece) => Math.min(least, start(piece)), Infinity);
    const high = pieces.reduce((most, piece) => Math.max(most, start(piece) + size(piece)), -Infinity);
    return origin + (low + high) / 2;
  };
  const middleX = middleOf(
    ({ x, footprint }) => x * COLUMN + footprint.pad,
    ({ footprint }) => footprint.width,
  );
  const middleY = middleOf(
    ({ y, footprint }) => y * ROW + footprint.pad,
    ({ footprint }) => footprint.depth,
  );
  const wantedX = (bed.width / 2 - middleX) / COLUMN;
  const wantedY = (bed.depth / 2 - middleY) / ROW;

  const isFree = (dx: number, dy: number): boolean =>
    pieces.every(
      ({ stance, footprint, x, y }) =>
        allows(stance, x + dx, y + dy) &&
        obstacles.every((zone) => sharedCells(footprint, zone.footprint, zone.x - x - dx, zone.y - y - dy) === 0),
    );
  const shifted = (dx: number, dy: number): Placement[] =>
    pieces.map(({ footprint, x, y }) => placementOf(floor, { footprint, x: x + dx, y: y + dy }));

  // A position between grid points is free if the four round it are.
  const around = [Math.floor, Math.ceil];
  if (around.every((snapX) => around.every((snapY) => isFree(snapX(wantedX), snapY(wantedY))))) {
    return { placements: shifted(wantedX, wantedY), miss: 0 };
  }
  const shares = Array.from({ length: SHORTER_SHIFTS + 1 }, (_, i) => i / SHORTER_SHIFTS);
  const nearest = shares
    .flatMap((shareX) => shares.map((shareY) => [Math.trunc(wantedX * shareX), Math.trunc(wantedY * shareY)]))
    .map(([dx, dy]) => ({ dx, dy, miss: Math.hypot((wantedX - dx) * COLUMN, (wantedY - dy) * ROW) }))
    .sort((a, b) => a.miss - b.miss)
    .find(({ dx, dy }) => isFree(dx, dy));
  return { placements: shifted(nearest?.dx ?? 0, nearest?.dy ?? 0), miss: nearest?.miss ?? Infinity };
}
