import type { Random } from '../common/random.js';
import type { Kind } from './catalogue.js';
import { centreOf, type Piece, pieceAround } from './fill.js';
import type { Floor } from './floor.js';
import { COLUMN, FAR, ROW } from './footprint.js';
import { type Separation, separate } from './separate.js';
import { createTangle } from './tangle.js';
import type { Search } from './types.js';

/** Pieces that do not overlap, on a bed whose right edge is moved out by `slack` columns. */
export interface Squeezed {
  pieces: Piece[];
  slack: number;
}

export interface SqueezeTask {
  laid: readonly Piece[];
  newcomers: readonly Kind[];
  /** Use the whole budget even if the slack will not reach 0. */
  stubborn?: boolean;
}

/** The newcomers first get this many times their own area. */
const FIRST_ROOM = 1.5;
/** Shares of the width that are cut at a time: at first, and once the larger cuts have failed. */
const FIRST_CUT = 0.02;
const LEAST_CUT = 0.005;
/** After this share of the budget it only tries ever smaller cuts on the best layout. */
const EXPLORING = 0.85;
const QUICK = { patience: 25, returns: 0 };
const THOROUGH = { patience: 50, returns: 1 };
/** It gives up after this, divided by the share of the width still to go, failures in a row: 6 at 10%, 60 at 1%. */
const HOPE = 0.6;
/** A bed with few pieces has few layouts to try. */
const FAILURES_PER_PIECE = 4;

/**
 * Makes room for more copies: widens the bed until they fit, then cuts it back a little at a time, separating the
 * pieces after each cut. When a cut fails, two large pieces change places. Null if the budget ends before they fit.
 */
export function squeeze(floor: Floor, task: SqueezeTask, search: Search): Squeezed | null {
  const { budget, random } = search;
  const columns = floor.bed.width / COLUMN;
  let best = widen(floor, task, search);
  let cut = FIRST_CUT;
  let failures: Separation[] = [];
  while (best !== null && best.slack > 0 && budget.used() < 1) {
    const width = columns + best.slack;
    const hope = Math.min((HOPE * width) / best.slack, FAILURES_PER_PIECE * best.pieces.length);
    if (!task.stubborn && failures.length > hope) break;
    const ending = Math.min(1, (1 - budget.used()) / (1 - EXPLORING));
    const slack = Math.max(0, best.slack - Math.ceil(width * cut * ending * ending));
    const retry = ending < 1 ? undefined : failures[Math.floor(random() ** 3 * failures.length)];
    const start = retry ? swapTwoLarge(retry.pieces, slack, random) : cutAt(best, random() * width, slack);
    const result = separate(floor, start, search, { ...(cut > LEAST_CUT ? QUICK : THOROUGH), slack });
    if (result.cost === 0) {
      best = { pieces: result.pieces, slack };
      failures = [];
    } else if (cut > LEAST_CUT) cut /= 2;
    else failures = [...failures, result].sort((a, b) => a.cost - b.cost);
  }
  return best;
}

/** Cuts off the slack that is left and drops the smaller of any two pieces that then overlap; null marks those. */
export function cutToBed(floor: Floor, from: Squeezed, search: Search): (Piece | null)[] {
  if (from.slack === 0) return from.pieces;
  const { pieces } = separate(floor, cutAt(from, FAR, 0), search, { ...QUICK, slack: 0 });
  const { contacts } = createTangle(floor, pieces, 0);
  const dropped = new Set<number>();
  for (const index of [...pieces.keys()].sort((a, b) => pieces[a].kind.area - pieces[b].kind.area)) {
    if ([...contacts[index].keys()].some((other) => !dropped.has(other))) dropped.add(index);
  }
  return pieces.map((piece, index) => (dropped.has(index) ? null : piece));
}

function widen(floor: Floor, { laid, newcomers }: SqueezeTask, search: Search): Squeezed | null {
  const { width, depth } = floor.bed;
  const room = (FIRST_ROOM * newcomers.reduce((sum, { size }) => sum + size * size, 0)) / depth;
  let slack = Math.ceil(room / COLUMN);
  let pieces = laid.concat(
    newcomers.map((kind) => {
      const centre = { x: width / COLUMN + search.random() * slack, y: (search.random() * depth) / ROW };
      return pieceAround(kind, kind.mainTurns[0], centre, slack);
    }),
  );
  // With a bed's width for each newcomer, they would all fit side by side.
  const enough = Math.ceil((newcomers.length * width) / COLUMN);
  for (; search.budget.used() < 1; slack = Math.ceil(slack * FIRST_ROOM)) {
    const result = separate(floor, pieces, search, { ...QUICK, slack });
    if (result.cost === 0) return { pieces: result.pieces, slack };
    if (slack > enough) break;
    pieces = result.pieces;
  }
  return null;
}

/** All that lies right of a column moves left by as much as the slack shrinks. */
function cutAt(from: Squeezed, column: number, slack: number): Piece[] {
  return from.pieces.map((piece) => {
    const { x, y } = centreOf(piece);
    return pieceAround(piece.kind, piece.turn, { x: x > column ? x - from.slack + slack : x, y }, slack);
  });
}

function swapTwoLarge(pieces: Piece[], slack: number, random: Random): Piece[] {
  const bySize = [...pieces.keys()].sort((a, b) => pieces[b].kind.size - pieces[a].kind.size);
  const a = bySize[Math.floor((random() * bySize.length) / 2)];
  const others = bySize.filter((index) => pieces[index].kind.key !== pieces[a].kind.key);
  const b = others[Math.floor((random() * others.length) / 2)] ?? bySize[Math.floor(random() * bySize.length)];
  const moved = ({ kind, turn }: Piece, to: Piece): Piece => pieceAround(kind, turn, centreOf(to), slack);
  return pieces.with(a, moved(pieces[a], pieces[b])).with(b, moved(pieces[b], pieces[a]));
}
