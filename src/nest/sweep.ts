import { firstColumn, lastColumn, type Stance } from './floor.js';
import type { Tangle } from './tangle.js';

/** How many of a footprint's rows a sweep looks at. */
const SAMPLED_ROWS = 8;
/** A sweep's step is about this share of the footprint's width. */
const STEPS_ACROSS = 16;
/** On a very wide bed the steps grow, so that one buffer serves all sweeps. */
const MOST_BINS = 1024;
/** Steps of the budget for one pair of runs, and for one bin or body. */
const PAIR_STEPS = 0.025;
const BIN_STEPS = 0.005;

const bends = new Float64Array(MOST_BINS + 4);

/**
 * The column at which a footprint, slid along one row of the whole plate, roughly overlaps least. The overlap of two
 * runs is a trapezium in the shift, so four bends for each pair and one double sum give it for every column at once.
 */
export function sweepRow(tangle: Tangle, prices: Float64Array, stance: Stance, y: number): number {
  const { bodies, boxes } = tangle;
  const { runs, starts, rows, columns } = stance.footprint;
  const first = firstColumn(stance, y);
  const last = lastColumn(stance, y) + tangle.slack;
  const finest = Math.max(1, columns / STEPS_ACROSS, (2 * (last - first + 2 * columns)) / MOST_BINS);
  const shift = 31 - Math.clz32(finest);
  // Bin 0 lies a footprint's width before the first column, so that no bend falls below it.
  const lead = (columns >> shift) + 1;
  const bins = lead + ((last - first) >> shift) + 1;
  const reach = last + columns;
  const stride = Math.ceil(rows / SAMPLED_ROWS);
  bends.fill(0, 0, bins + 1);
  let pairs = 0;
  for (let other = 0; other < prices.length; other++) {
    const bottom = boxes[4 * other + 1] - y;
    const top = Math.min(rows, boxes[4 * other + 3] - y);
    const price = prices[other];
    if (bottom >= rows || top <= 0 || price === 0) continue;
    const body = bodies[other].footprint;
    const bodyX = boxes[4 * other];
    let row = stride >> 1;
    while (row < bottom) row += stride;
    for (; row < top; row += stride) {
      for (let q = body.starts[row - bottom]; q < body.starts[row - bottom + 1]; q += 3) {
        const left = lead + ((Math.min(reach, Math.max(first, bodyX + body.runs[q])) - first) >> shift);
        const right = lead + ((Math.min(reach, Math.max(first, bodyX + body.runs[q + 1])) - first) >> shift);
        for (let p = starts[row]; p < starts[row + 1]; p += 3, pairs++) {
          const ownLeft = runs[p] >> shift;
          const ownRight = runs[p + 1] >> shift;
          bends[Math.min(bins, left - ownRight)] += price;
          bends[Math.min(bins, left - ownLeft)] -= price;
          bends[Math.min(bins, right - ownRight)] -= price;
          bends[Math.min(bins, right - ownLeft)] += price;
        }
      }
    }
  }
  let best = lead;
  let least = Infinity;
  for (let bin = 0, slope = 0, overlap = 0; bin < bins; bin++) {
    if (bin >= lead && overlap < least) {
      least = overlap;
      best = bin;
    }
    slope += bends[bin];
    overlap += slope;
  }
  tangle.work += PAIR_STEPS * pairs + BIN_STEPS * (bins + prices.length);
  return first + ((best - lead) << shift);
}
