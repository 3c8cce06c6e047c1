import { type Floor, firstColumn, type Laid, lastColumn, type Stance } from './floor.js';
import { FAR } from './footprint.js';

/** What is still free on a plate: for each row, the left and right ends of its gaps. Rows are never changed in place. */
export type FreeSpace = (readonly number[])[];

const WHOLE_ROW = [0, FAR];
/** Runs are tried in strides of about this share of their number, which spreads the first few over the whole part. */
const SCATTER = 0.382;

/** The space of a plate that holds nothing but its keep-out zones. */
export function emptySpace(floor: Floor): FreeSpace {
  const space: FreeSpace = new Array(floor.rows).fill(WHOLE_ROW);
  for (const obstacle of floor.obstacles) occupy(space, obstacle);
  return space;
}

/** Takes a footprint's cells out of the free space. */
export function occupy(space: FreeSpace, { footprint: { runs, starts, rows }, x, y }: Laid): void {
  for (let row = 0; row < rows; row++) {
    const gaps = space[y + row];
    const rest: number[] = [];
    const end = starts[row + 1];
    let run = starts[row];
    for (let gap = 0; gap < gaps.length; gap += 2) {
      let left = gaps[gap];
      const right = gaps[gap + 1];
      for (; run < end && x + runs[run] < right; run += 3) {
        if (x + runs[run] > left) rest.push(left, x + runs[run]);
        left = Math.max(left, x + runs[run + 1]);
        if (left > right) break;
      }
      if (left < right) rest.push(left, right);
    }
    space[y + row] = rest;
  }
}

/**
 * The lowest, then leftmost, free position between two rows; null if there is none. A run that is blocked moves the
 * part straight to the next gap that is long enough for it, so a row is ruled out in a few steps.
 */
export function lowestPosition(space: Readonly<FreeSpace>, stance: Stance, fromY: number, toY: number): Laid | null {
  const { footprint } = stance;
  const { runs } = footprint;
  const size = footprint.starts[footprint.rows];
  const stride = 3 * strideFor(size / 3);
  const lastY = Math.min(toY, stance.maxY);
  let run = 3 * Math.floor(size / 6);
  for (let y = Math.max(fromY, stance.minY); y <= lastY; y++) {
    const lastX = lastColumn(stance, y);
    let x = firstColumn(stance, y);
    let passed = 0;
    while (passed < size) {
      const gaps = space[y + runs[run + 2]];
      const left = runs[run];
      const right = runs[run + 1];
      let gap = 0;
      while (gap < gaps.length && (gaps[gap + 1] < x + right || gaps[gap + 1] - gaps[gap] < right - left)) gap += 2;
      if (gap === gaps.length) break;
      if (gaps[gap] > x + left) {
        x = gaps[gap] - left;
        if (x > lastX) break;
        passed = 0;
      }
      passed += 3;
      run += stride;
      if (run >= size) run -= size;
    }
    if (passed === size) return { footprint, x, y };
  }
  return null;
}

/** A stride that visits each of `count` runs once before it repeats. */
function strideFor(count: number): number {
  let stride = Math.max(1, Math.round(count * SCATTER));
  while (commonDivisor(count, stride) > 1) stride--;
  return stride;
}

/** The greatest common divisor. */
export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
