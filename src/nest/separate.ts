import type { Piece } from './fill.js';
import type { Floor } from './floor.js';
import { relocate } from './relocate.js';
import { createTangle, movePiece, reweigh, totalCost } from './tangle.js';
import type { Search } from './types.js';

/** The least overlapping state that was met; a cost of 0 means that nothing overlaps. */
export interface Separation {
  pieces: Piece[];
  cost: number;
}

export interface Effort {
  /** Rounds without clear progress before it goes back to the best state. */
  patience: number;
  /** How often it does that before it gives up. */
  returns: number;
  /** By how many columns the bed's right edge is moved out. */
  slack: number;
}

/** Progress means a cost below this share of the best so far. */
const CLEAR_GAIN = 0.98;

/**
 * Guided local search on overlap, after Gardeyn, Vanden Berghe and Wauters (arXiv:2509.13329): in each round every
 * overlapping piece moves to where it overlaps least, and pairs that still overlap become dearer.
 */
export function separate(
  floor: Floor,
  pieces: readonly Piece[],
  { budget, random }: Search,
  effort: Effort,
): Separation {
  const tangle = createTangle(floor, pieces, effort.slack);
  let best: Separation = { pieces: [...pieces], cost: totalCost(tangle) };
  for (let idle = 0, returns = 0; best.cost > 0; idle++) {
    if (idle >= effort.patience) {
      if (returns++ >= effort.returns) break;
      idle = 0;
      for (const [index, piece] of best.pieces.entries()) movePiece(tangle, index, piece);
    }
    const waiting = [...pieces.keys()].filter((index) => tangle.contacts[index].size > 0);
    while (waiting.length > 0) {
      const [index] = waiting.splice(Math.floor(random() * waiting.length), 1);
      if (tangle.contacts[index].size === 0) continue;
      if (budget.used() >= 1) return best;
      movePiece(tangle, index, relocate(tangle, index, random));
      budget.spend(tangle.work);
      tangle.work = 0;
    }
    const cost = totalCost(tangle);
    if (cost < best.cost * CLEAR_GAIN) idle = 0;
    if (cost < best.cost) best = { pieces: [...tangle.pieces], cost };
    reweigh(tangle);
    tangle.work += 0.2 * pieces.length;
  }
  return best;
}
