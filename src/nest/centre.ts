import type { Piece } from './fill.js';
import { allows, type Floor, placementOf } from './floor.js';
import { COLUMN, ROW } from './footprint.js';
import { sharedCells } from './overlap.js';
import type { Placement } from './types.js';

/** Where the middle is barred, this many shorter shifts are tried along each axis. */
const SHORTER_SHIFTS = 12;

/** The pieces' placements, moved together as near to the middle of the bed as its edge and keep-out zones allow. */
export function centredPlacements(floor: Floor, pieces: readonly Piece[]): Placement[] {
  if (pieces.length === 0) return [];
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
    return shifted(wantedX, wantedY);
  }
  const shares = Array.from({ length: SHORTER_SHIFTS + 1 }, (_, i) => i / SHORTER_SHIFTS);
  const nearest = shares
    .flatMap((shareX) => shares.map((shareY) => [Math.trunc(wantedX * shareX), Math.trunc(wantedY * shareY)]))
    .map(([dx, dy]) => ({ dx, dy, miss: Math.hypot((wantedX - dx) * COLUMN, (wantedY - dy) * ROW) }))
    .sort((a, b) => a.miss - b.miss)
    .find(({ dx, dy }) => isFree(dx, dy));
  return shifted(nearest?.dx ?? 0, nearest?.dy ?? 0);
}
