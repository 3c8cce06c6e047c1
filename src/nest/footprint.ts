import { boxOf, movePoints } from './polygon.js';
import { scanEdges } from './scan.js';
import type { Ring } from './types.js';

/** The height of a row in mm. Parts above one another lose about this much; halving it doubles the work. */
export const ROW = 0.5;
/** The width of a column in mm. Rows hold runs, not cells, so fine columns cost nothing. */
export const COLUMN = 1 / 32;
/** How many rows the overlap test can pass over in one step. */
export const BLOCK = 8;
/** A share of a row or column that is put down to rounding. */
export const ROUNDING = 1e-6;
/** Beyond any column, and small enough that sums of it stay small integers. */
export const FAR = 1 << 28;

/** A turned outline, grown by its clearance and half the spacing, as runs of cells. Footprints may touch. */
export interface Footprint {
  angle: number;
  rows: number;
  columns: number;
  /** Left, right (exclusive) and row of each run. */
  runs: Int32Array;
  /** Where each row begins in `runs`, and where the last one ends. */
  starts: Int32Array;
  /** Four numbers a row: its left and right end, and those of the `BLOCK` rows from it upwards. */
  extents: Int32Array;
  /** In mm². */
  area: number;
  /** The centre of mass, in columns and rows. */
  centreX: number;
  centreY: number;
  /** The rest is in mm. The outline's box begins `pad` from the footprint's corner on both axes. */
  pad: number;
  width: number;
  depth: number;
  /** Where the part's own origin lies, from the footprint's corner. */
  originX: number;
  originY: number;
}

export interface Growth {
  clearance: number;
  halfSpacing: number;
}

/** Rasterises edges (x0, y0, x1, y1 each) at an angle. Every cell that the grown outline touches is set. */
export function footprintOf(edges: Ring, angle: number, { clearance, halfSpacing }: Growth): Footprint {
  const box = boxOf(edges, angle);
  // Whole rows of clearance keep the outline itself on the grid, so that it can touch the margin exactly.
  const pad = halfSpacing + Math.ceil(clearance / ROW - ROUNDING) * ROW;
  const radius = clearance + halfSpacing;
  const depth = box.top - box.bottom;
  const rows = Math.max(1, Math.ceil((pad + depth + radius) / ROW - ROUNDING));
  const originX = pad - box.left;
  const originY = pad - box.bottom;
  const moved = movePoints(edges, { x: originX, y: originY, angle });
  const { starts, ends } = scanEdges(moved, { bottom: 0, rowHeight: ROW, rows, radius });

  const runs = new Int32Array((3 * ends.length) / 2);
  let size = 0;
  let columns = 0;
  for (let row = 0, stretch = 0; row < rows; row++) {
    const end = starts[row + 1];
    starts[row] = size;
    for (; stretch < end; stretch++) {
      const left = Math.floor(ends[2 * stretch] / COLUMN + ROUNDING);
      const right = Math.max(left + 1, Math.ceil(ends[2 * stretch + 1] / COLUMN - ROUNDING));
      if (size === starts[row] || runs[size - 2] < left) {
        runs[size] = left;
        runs[size + 2] = row;
        size += 3;
      }
      runs[size - 2] = right;
      columns = Math.max(columns, right);
    }
  }
  starts[rows] = size;
  const { area, centreX, centreY } = massOf(runs, size);
  const extents = extentsOf(runs, starts);
  const width = box.right - box.left;
  return { angle, rows, columns, runs, starts, extents, area, centreX, centreY, pad, width, depth, originX, originY };
}

function massOf(runs: Int32Array, size: number): Pick<Footprint, 'area' | 'centreX' | 'centreY'> {
  let cells = 0;
  let sumX = 0;
  let sumY = 0;
  for (let i = 0; i < size; i += 3) {
    const length = runs[i + 1] - runs[i];
    cells += length;
    sumX += (length * (runs[i] + runs[i + 1])) / 2;
    sumY += length * (runs[i + 2] + 0.5);
  }
  return { area: cells * ROW * COLUMN, centreX: sumX / (cells || 1), centreY: sumY / (cells || 1) };
}

function extentsOf(runs: Int32Array, starts: Int32Array): Int32Array {
  const rows = starts.length - 1;
  const extents = new Int32Array(4 * rows);
  for (let row = rows - 1; row >= 0; row--) {
    const empty = starts[row] === starts[row + 1];
    let left = empty ? FAR : runs[starts[row]];
    let right = empty ? -FAR : runs[starts[row + 1] - 2];
    extents[4 * row] = left;
    extents[4 * row + 1] = right;
    for (let above = Math.min(rows, row + BLOCK) - 1; above > row; above--) {
      left = Math.min(left, extents[4 * above]);
      right = Math.max(right, extents[4 * above + 1]);
    }
    extents[4 * row + 2] = left;
    extents[4 * row + 3] = right;
  }
  return extents;
}
