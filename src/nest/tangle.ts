import type { Piece } from './fill.js';
import type { Floor, Laid } from './floor.js';
import { COLUMN, type Footprint, ROW } from './footprint.js';
import { sharedCells } from './overlap.js';

/** Pieces on a plate that may overlap. Bodies are the pieces followed by the keep-out zones. */
export interface Tangle {
  pieces: Piece[];
  bodies: Laid[];
  /** Left, bottom, right and top of each body. */
  boxes: Int32Array;
  /** An overlap between large bodies is harder to undo, so it costs more: the product of their bulks. */
  bulks: Float64Array;
  /** For each body, the cost of its overlap with each other that it meets. */
  contacts: Map<number, number>[];
  /** For each body, the weights above 1 that its pairs have earned by overlapping for long. */
  weights: Map<number, number>[];
  /** By how many columns the bed's right edge is moved out. */
  slack: number;
  /** Work done since it was last reported, in steps. */
  work: number;
}

/** In mm², added to every overlap so that even a graze is worth undoing. */
const GRAZE_AREA = 0.02;
/** A pair's weight grows by a factor between these in each round, the more the worse it overlaps. */
const LEAST_GROWTH = 1.08;
const MOST_GROWTH = 1.5;
/** What is left of a weight after a round without overlap. */
const DECAY = 0.97;
/** Keeps weights within what sums of doubles can tell apart. */
const MOST_WEIGHT = 1e9;
/** Steps of the budget: for one cost, one pair in it, one box tested and one row compared. */
const COST_STEPS = 0.15;
const PAIR_STEPS = 0.06;
const BOX_STEPS = 0.006;
const ROW_STEPS = 0.006;

export function createTangle(floor: Floor, pieces: readonly Piece[], slack: number): Tangle {
  const bodies: Laid[] = [...pieces, ...floor.obstacles];
  const largest = pieces.reduce((most, { kind }) => Math.max(most, kind.size), 1);
  const tangle: Tangle = {
    pieces: [...pieces],
    bodies,
    boxes: new Int32Array(4 * bodies.length),
    bulks: Float64Array.from(bodies, (_, i) => Math.sqrt(pieces[i]?.kind.size ?? largest)),
    contacts: bodies.map(() => new Map()),
    weights: bodies.map(() => new Map()),
    slack,
    work: 0,
  };
  for (let i = 0; i < bodies.length; i++) setBox(tangle, i);
  for (let i = 0; i < pieces.length; i++) movePiece(tangle, i, pieces[i]);
  return tangle;
}

function setBox({ boxes, bodies }: Tangle, index: number): void {
  const { footprint, x, y } = bodies[index];
  boxes.set([x, y, x + footprint.columns, y + footprint.rows], 4 * index);
}

/** Puts a piece somewhere else and brings its contacts up to date. */
export function movePiece(tangle: Tangle, index: number, piece: Piece): void {
  const { bodies, boxes, contacts, bulks } = tangle;
  tangle.pieces[index] = piece;
  bodies[index] = piece;
  setBox(tangle, index);
  for (const other of contacts[index].keys()) contacts[other].delete(index);
  contacts[index].clear();
  const { footprint, x, y } = piece;
  for (let other = 0; other < bodies.length; other++) {
    if (other === index || !meets(boxes, 4 * other, footprint, x, y)) continue;
    const cells = sharedCells(footprint, bodies[other].footprint, boxes[4 * other] - x, boxes[4 * other + 1] - y);
    if (cells === 0) continue;
    const cost = depthOf(cells) * bulks[index] * bulks[other];
    contacts[index].set(other, cost);
    contacts[other].set(index, cost);
  }
  tangle.work += 1 + bodies.length * BOX_STEPS;
}

function meets(boxes: Int32Array, at: number, footprint: Footprint, x: number, y: number): boolean {
  return (
    boxes[at] < x + footprint.columns && boxes[at + 2] > x && boxes[at + 1] < y + footprint.rows && boxes[at + 3] > y
  );
}

/** The root of the area stands in for how deep the overlap is: one deep overlap beats many shallow ones. */
function depthOf(cells: number): number {
  return Math.sqrt(cells * ROW * COLUMN + GRAZE_AREA);
}

/** What an overlap of one piece with each body costs for each unit of depth; nothing for the piece itself. */
export function pricesFor({ bulks, weights }: Tangle, index: number): Float64Array {
  const prices = bulks.slice();
  for (const [other, weight] of weights[index]) prices[other] *= weight;
  prices[index] = 0;
  return prices;
}

/** The weighted overlap that a footprint would have at a position. It stops counting once that reaches `bound`. */
export function costAt(
  tangle: Tangle,
  prices: Float64Array,
  { footprint, x, y }: Laid,
  bound: number,
  stride: number,
): number {
  const { bodies, boxes } = tangle;
  let cost = 0;
  let pairs = 0;
  for (let other = 0; other < prices.length && cost < bound; other++) {
    if (!meets(boxes, 4 * other, footprint, x, y) || prices[other] === 0) continue;
    const cells = sharedCells(
      footprint,
      bodies[other].footprint,
      boxes[4 * other] - x,
      boxes[4 * other + 1] - y,
      stride,
    );
    if (cells > 0) cost += prices[other] * depthOf(cells);
    pairs++;
  }
  tangle.work += COST_STEPS + prices.length * BOX_STEPS + pairs * (PAIR_STEPS + (footprint.rows * ROW_STEPS) / stride);
  return cost;
}

/** The unweighted cost of all overlaps. */
export function totalCost({ contacts }: Tangle): number {
  let total = 0;
  for (const costs of contacts) for (const cost of costs.values()) total += cost;
  return total / 2;
}

/** Makes the pairs that overlap dearer and lets the others cheapen, which drives pieces out of a local minimum. */
export function reweigh({ contacts, weights }: Tangle): void {
  let worst = 0;
  for (const costs of contacts) for (const cost of costs.values()) worst = Math.max(worst, cost);
  contacts.forEach((costs, index) => {
    const own = weights[index];
    for (const [other, weight] of own) {
      if (costs.has(other)) continue;
      if (weight * DECAY > 1) own.set(other, weight * DECAY);
      else own.delete(other);
    }
    for (const [other, cost] of costs) {
      const growth = LEAST_GROWTH + ((MOST_GROWTH - LEAST_GROWTH) * cost) / worst;
      own.set(other, Math.min(MOST_WEIGHT, (own.get(other) ?? 1) * growth));
    }
  });
}
