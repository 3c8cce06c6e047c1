import type { Kind, Stage } from './catalogue.js';
import { clamp, firstColumn, type Laid, lastColumn, type Stance } from './floor.js';
import { COLUMN, FAR, ROW } from './footprint.js';
import { lowestPosition, occupy } from './free-space.js';

/** A copy on a plate. It is never changed: a move makes a new one. */
export interface Piece extends Laid {
  kind: Kind;
  turn: number;
  stance: Stance;
}

/** A plate that is filled bottom-left-first. */
export interface Fill {
  pieces: Piece[];
  /** Places a copy at whichever main turn, or else spare turn, gives the lowest centre of mass; false if there is no room. */
  add(kind: Kind): boolean;
}

/** Between turns that lie about equally low, the one farther left wins: a mm to the left counts as this much down. */
const LEFTWARDS = 0.01;

/** Starts from an empty plate, or from pieces that do not overlap. */
export function createFill(stage: Stage, laid: readonly Piece[] = []): Fill {
  const space = stage.empty.slice();
  const pieces: Piece[] = [];
  // A plate only gets fuller, so the rows that were ruled out for one copy are ruled out for the next.
  const ruledOut = new Map<string, Map<number, number>>();

  function lay(piece: Piece): void {
    occupy(space, piece);
    pieces.push(piece);
  }

  function addAt(kind: Kind, turns: readonly number[]): boolean {
    const fromRows = ruledOut.get(kind.key) ?? new Map<number, number>();
    ruledOut.set(kind.key, fromRows);
    let best: Piece | null = null;
    let lowest = FAR;
    for (const turn of turns) {
      const fromY = fromRows.get(turn) ?? 0;
      if (fromY >= FAR) continue;
      const stance = kind.stance(turn);
      if (stance === null) continue;
      const { footprint } = stance;
      const toY = best === null ? FAR : Math.floor(lowest - footprint.centreY);
      const found = lowestPosition(space, stance, fromY, toY);
      fromRows.set(turn, found === null ? Math.max(fromY, toY) : found.y);
      if (found === null) continue;
      const height = found.y + footprint.centreY + (LEFTWARDS * (found.x + footprint.centreX) * COLUMN) / ROW;
      if (height >= lowest) continue;
      lowest = height;
      best = { footprint, x: found.x, y: found.y, kind, turn, stance };
    }
    if (best !== null) lay(best);
    return best !== null;
  }

  laid.forEach(lay);
  return { pieces, add: (kind) => addAt(kind, kind.mainTurns) || addAt(kind, kind.spareTurns) };
}

/** A copy at one of its turns, with its centre of mass as near to a point (column and row) as the bed's edge allows.
 * `slack` moves the right edge out by so many columns. */
export function pieceAround(kind: Kind, wantedTurn: number, centre: { x: number; y: number }, slack = 0): Piece {
  const turn = kind.stance(wantedTurn) === null ? kind.mainTurns[0] : wantedTurn;
  const stance = kind.stance(turn);
  if (stance === null) throw new Error(`Shape ${kind.key} does not fit the bed`);
  const { footprint } = stance;
  const y = clamp(Math.round(centre.y - footprint.centreY), stance.minY, stance.maxY);
  const x = clamp(Math.round(centre.x - footprint.centreX), firstColumn(stance, y), lastColumn(stance, y) + slack);
  return { footprint, x, y, kind, turn, stance };
}

/** A piece's centre of mass, as column and row. */
export function centreOf({ footprint, x, y }: Laid): { x: number; y: number } {
  return { x: x + footprint.centreX, y: y + footprint.centreY };
}
