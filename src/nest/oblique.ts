import type { Stance } from './floor.js';
import { FAR } from './footprint.js';
import { type FreeSpace, lowestPosition, occupy } from './free-space.js';

/** Angles this close, in radians, differ only by rounding. */
const SAME = 1e-9;

/**
 * For a part that only fits obliquely: the turn, with its half turn if that fits too, at which the most copies lie
 * side by side. It is seldom the diagonal, whose corners leave the least room. The earliest wins a tie.
 */
export function fullestTurns(empty: Readonly<FreeSpace>, stances: readonly Stance[]): number[] {
  const isParallel = (a: Stance, b: Stance): boolean =>
    Math.abs(Math.sin(a.footprint.angle - b.footprint.angle)) < SAME;
  let best = { turns: [] as number[], copies: 0 };
  stances.forEach((stance, turn) => {
    const turns = [...stances.keys()].filter((other) => isParallel(stances[other], stance));
    if (turns[0] !== turn) return;
    const copies = copiesThatFit(
      empty.slice(),
      turns.map((each) => stances[each]),
    );
    if (copies > best.copies) best = { turns, copies };
  });
  return best.turns;
}

/** Fills `space` bottom-left-first, with the stances in rotation. */
function copiesThatFit(space: FreeSpace, stances: readonly Stance[]): number {
  const open = stances.map((stance) => ({ stance, fromY: 0 }));
  let copies = 0;
  for (let next = open.shift(); next; next = open.shift()) {
    const laid = lowestPosition(space, next.stance, next.fromY, FAR);
    if (laid === null) continue;
    occupy(space, laid);
    open.push({ stance: next.stance, fromY: laid.y });
    copies++;
  }
  return copies;
}
