import type { Kind, Stage } from './catalogue.js';
import type { Laid, Stance } from './floor.js';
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
  /** Places a copy at whichever of its main turns gives the lowest centre of mass; false if there is no room. */
  add(kind: Kind): boolean;
}

/** Between turns that lie about equally low, the one farther left wins: a mm to the left counts as this much down. */
const LEFTWARDS = 0.01;

/** Starts from an empty plate, or from pieces that do not overlap. */
export function createFill(stage: Stage, laid: readonly Piece[] = []): Fill {
  const space = stage.empty.slice();
  const pieces: Piece[] = [];
  // A plate only gets fuller, so the rows that were ruled out for one copy are ruled out for the next.
  const ruledOut = new Map<string, number[]>();

  function lay(piece: Piece): void {
    occupy(space, piece);
    pieces.push(piece);
  }

  function add(kind: Kind): boolean {
    const fromRows = ruledOut.get(kind.key) ?? kind.mainTurns.map(() => 0);
    ruledOut.set(kind.key, fromRows);
    let best: Piece | null = null;
    let lowest = FAR;
    for (let i = 0; i < fromRows.length; i++) {
      if (fromRows[i] >= FAR) continue;
      const turn = kind.mainTurns[i];
      const stance = kind.stance(turn);
      if (stance === null) continue;
      const { footprint } = stance;
      const toY = best === null ? FAR : Math.floor(lowest - footprint.centreY);
      const found = lowestPosition(space, stance, fromRows[i], toY);
      fromRows[i] = found === null ? Math.max(fromRows[i], toY) : found.y;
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
  return { pieces, add };
}
