import type { Random } from '../common/random.js';
import type { Kind } from './catalogue.js';
import type { Piece } from './fill.js';
import { clamp, firstColumn, lastColumn, type Stance } from './floor.js';
import { BLOCK, COLUMN, type Footprint, ROW } from './footprint.js';
import { sweepRow } from './sweep.js';
import { costAt, pricesFor, type Tangle } from './tangle.js';

/** For one move: turns tried, and rows swept across the plate at each. */
const TURNS_TRIED = 4;
const SWEEPS_PER_TURN = 3;
/** The share of turns that are main turns: parts with straight sides mostly want to lie square. */
const SQUARE_SHARE = 0.6;
/** Rough costs come from about this many rows across the piece. */
const ROUGH_ROWS = 12;
/** A spot elsewhere is slid downhill only if it costs less than this many times the best one near home. */
const WORTH_SLIDING = 2;
/** As shares of the piece's size: the rough slide's first step at home and elsewhere, and its last. */
const HOME_STEP = 0.08;
const FIRST_STEP = 0.15;
const ROUGH_STEP = 0.02;
/** The exact slide's last step, in mm. */
const LAST_STEP = 2 * COLUMN;
/** This share of rows is drawn beyond each edge and counts as the edge, where a piece often fits best. */
const EDGE_SHARE = 0.05;
/** Columns, rows and turns of the ways in which a piece slides. */
const WAYS = [
  [1, 0, 0],
  [0, 1, 0],
  [1, 1, 0],
  [1, -1, 0],
  [0, 0, 1],
];

interface Spot {
  turn: number;
  stance: Stance;
  footprint: Footprint;
  x: number;
  y: number;
  cost: number;
}

interface Mover {
  tangle: Tangle;
  prices: Float64Array;
  kind: Kind;
  random: Random;
  /** Costs are estimated from every so many rows. */
  stride: number;
}

/** The place and turn, anywhere on the plate, at which a piece has the least weighted overlap that can be found. */
export function relocate(tangle: Tangle, index: number, random: Random): Piece {
  const piece = tangle.pieces[index];
  const { kind } = piece;
  const stride = Math.min(BLOCK, 1 << (31 - Math.clz32(Math.max(1, kind.size / ROW / ROUGH_ROWS))));
  const mover: Mover = { tangle, prices: pricesFor(tangle, index), kind, random, stride };
  const here = spotAt(mover, piece.turn, piece.stance, piece.x, piece.y, Infinity);
  let best = slide(mover, here, HOME_STEP * kind.size, ROUGH_STEP * kind.size);
  const elsewhere = best.cost > 0 ? bestElsewhere(mover, here) : null;
  if (elsewhere !== null && elsewhere.cost < WORTH_SLIDING * best.cost)
    best = cheaper(best, slide(mover, elsewhere, FIRST_STEP * kind.size, ROUGH_STEP * kind.size));

  mover.stride = 1;
  const found = spotAt(mover, best.turn, best.stance, best.x, best.y, Infinity);
  const stay = spotAt(mover, piece.turn, piece.stance, piece.x, piece.y, found.cost);
  const { turn, stance, x, y } = slide(mover, cheaper(found, stay), ROW, LAST_STEP);
  return { footprint: stance.footprint, x, y, kind, turn, stance };
}

function cheaper(a: Spot, b: Spot): Spot {
  return b.cost < a.cost ? b : a;
}

function bestElsewhere(mover: Mover, here: Spot): Spot | null {
  const { tangle, prices, kind, random } = mover;
  let best: Spot | null = null;
  for (let i = 0; i < TURNS_TRIED && best?.cost !== 0; i++) {
    const turn = i === 0 ? here.turn : anyTurn(mover);
    const stance = kind.stance(turn);
    if (stance === null) continue;
    const { minY, maxY } = stance;
    if (turn !== here.turn) {
      const spot = turned(mover, here, turn, 0, 0, best?.cost ?? Infinity);
      best = cheaper(best ?? spot, spot);
    }
    for (let sweep = 0; sweep < SWEEPS_PER_TURN && best?.cost !== 0; sweep++) {
      const share = ((sweep + random()) / SWEEPS_PER_TURN) * (1 + 2 * EDGE_SHARE) - EDGE_SHARE;
      const y = clamp(Math.round(minY + share * (maxY - minY)), minY, maxY);
      const spot = spotAt(mover, turn, stance, sweepRow(tangle, prices, stance, y), y, best?.cost ?? Infinity);
      best = cheaper(best ?? spot, spot);
    }
  }
  return best;
}

function anyTurn({ kind, random }: Mover): number {
  if (random() < SQUARE_SHARE) return kind.mainTurns[Math.floor(random() * kind.mainTurns.length)];
  return Math.floor(random() * kind.angles.length);
}

/** The nearest position inside the bed's edge, with its cost. */
function spotAt(mover: Mover, turn: number, stance: Stance, wantedX: number, wantedY: number, bound: number): Spot {
  const y = clamp(wantedY, stance.minY, stance.maxY);
  const x = clamp(wantedX, firstColumn(stance, y), lastColumn(stance, y) + mover.tangle.slack);
  const spot = { turn, stance, footprint: stance.footprint, x, y, cost: Infinity };
  spot.cost = costAt(mover.tangle, mover.prices, spot, bound, mover.stride);
  return spot;
}

/** Turns about the centre of mass, then shifts. */
function turned(mover: Mover, from: Spot, turn: number, dx: number, dy: number, bound: number): Spot {
  const stance = turn === from.turn ? from.stance : mover.kind.stance(turn);
  if (stance === null) return from;
  const x = from.x + dx + from.stance.footprint.centreX - stance.footprint.centreX;
  const y = from.y + dy + from.stance.footprint.centreY - stance.footprint.centreY;
  return spotAt(mover, turn, stance, Math.round(x), Math.round(y), bound);
}

/** Pattern search: goes on in each way that helps, then halves the step (in mm). */
function slide(mover: Mover, start: Spot, firstStep: number, lastStep: number): Spot {
  const { kind, random } = mover;
  const turns = kind.angles.length;
  let spot = start;
  for (let step = firstStep; step >= lastStep && spot.cost > 0; step /= 2) {
    const columns = Math.ceil(step / COLUMN);
    const rows = Math.floor(step / ROW);
    const twist = Math.max(1, Math.round((step / kind.size) * (turns / Math.PI)));
    const ways = rows === 0 ? 1 : WAYS.length - (kind.turnsFreely ? 0 : 1);
    const firstWay = Math.floor(random() * ways);
    for (let i = 0; i < ways; i++) {
      const way = WAYS[(firstWay + i) % ways];
      const before = spot;
      for (let sign = random() < 0.5 ? 1 : -1, tries = 0; tries < 2 && spot === before; sign = -sign, tries++) {
        while (spot.cost > 0) {
          const turn = (spot.turn + sign * twist * way[2] + turns) % turns;
          const next = turned(mover, spot, turn, sign * columns * way[0], sign * rows * way[1], spot.cost);
          if (next.cost >= spot.cost) break;
          spot = next;
        }
      }
    }
  }
  return spot;
}
