/** A region cut into rows of equal height, each a sorted list of the stretches that the region touches in it. */
export interface Scan {
  /** Row `r` owns the stretches from `starts[r]` up to `starts[r + 1]`. */
  starts: Int32Array;
  /** Left and right end of each stretch. */
  ends: Float64Array;
}

export interface ScanGrid {
  /** Where row 0 begins. */
  bottom: number;
  rowHeight: number;
  rows: number;
  /** How far the region is grown in every direction. */
  radius: number;
}

/** An edge that only grazes a row does not count, or exact fits would be lost to rounding. */
const GRAZE = 1e-7;
/** Left end, right end and the change in winding number across the stretch. */
const FIELDS = 3;
const FIRST_CAPACITY = 8;
/** Small scans, which are many, share one buffer. */
const shared = new Float64Array(1 << 16);

interface Rows {
  counts: Int32Array;
  capacity: number;
  cells: Float64Array;
}

/**
 * Rasterises all that closed chains of edges (x0, y0, x1, y1 each) wind round, grown by a radius. It is exact along
 * a row and errs outwards across it: a stretch covers whatever the region reaches anywhere in the row's height.
 */
export function scanEdges(edges: ArrayLike<number>, grid: ScanGrid): Scan {
  const size = grid.rows * FIRST_CAPACITY * FIELDS;
  const cells = size <= shared.length ? shared : new Float64Array(size);
  const rows: Rows = { counts: new Int32Array(grid.rows), capacity: FIRST_CAPACITY, cells };
  for (let i = 0; i < edges.length; i += 4) {
    const rising = edges[i + 1] <= edges[i + 3];
    const low = rising ? i : i + 2;
    const high = rising ? i + 2 : i;
    addEdge(rows, grid, edges[low], edges[low + 1], edges[high], edges[high + 1], rising ? 1 : -1);
  }
  return fillBetween(rows);
}

function addEdge(rows: Rows, grid: ScanGrid, ax: number, ay: number, bx: number, by: number, turn: number): void {
  const { bottom, rowHeight, radius } = grid;
  const dx = bx - ax;
  const dy = by - ay;
  const slope = dy > 0 ? dx / dy : 0;
  // The point of the edge whose disc reaches farthest along a row lies this far outside the row.
  const lean = dy > 0 ? (radius * Math.abs(dx)) / Math.sqrt(dx * dx + dy * dy) : 0;
  const first = Math.max(0, Math.floor((ay - radius - bottom) / rowHeight + GRAZE));
  const last = Math.min(grid.rows, Math.ceil((by + radius - bottom) / rowHeight - GRAZE));
  for (let row = first; row < last; row++) {
    const floor = bottom + row * rowHeight;
    const ceiling = floor + rowHeight;
    const lowY = Math.min(by, Math.max(ay, floor - lean));
    const highY = Math.min(by, Math.max(ay, ceiling + lean));
    const lowX = ax + (lowY - ay) * slope;
    const highX = bx - (by - highY) * slope;
    const lowReach = halfChord(radius, Math.max(floor - lowY, lowY - ceiling));
    const highReach = halfChord(radius, Math.max(floor - highY, highY - ceiling));
    const middle = floor + rowHeight / 2;
    const left = Math.min(lowX - lowReach, highX - highReach);
    const right = Math.max(lowX + lowReach, highX + highReach);
    addStretch(rows, row, left, right, ay <= middle && middle < by ? turn : 0);
  }
}

function halfChord(radius: number, distance: number): number {
  return distance <= 0 ? radius : Math.sqrt(Math.max(0, radius * radius - distance * distance));
}

/** Puts a stretch in its place in a row, merged with those that it meets. */
function addStretch(rows: Rows, row: number, left: number, right: number, turn: number): void {
  const count = rows.counts[row];
  if (count === rows.capacity) widen(rows);
  const { cells } = rows;
  const base = row * rows.capacity * FIELDS;
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    if (cells[base + middle * FIELDS + 1] < left) low = middle + 1;
    else high = middle;
  }
  const at = base + low * FIELDS;
  const end = base + count * FIELDS;
  let next = at;
  let met = 0;
  for (; next < end && cells[next] <= right; next += FIELDS, met++) {
    if (cells[next] < left) left = cells[next];
    if (cells[next + 1] > right) right = cells[next + 1];
    turn += cells[next + 2];
  }
  if (met !== 1 && next < end) cells.copyWithin(at + FIELDS, next, end);
  cells[at] = left;
  cells[at + 1] = right;
  cells[at + 2] = turn;
  rows.counts[row] = count + 1 - met;
}

function widen(rows: Rows): void {
  const stride = rows.capacity * FIELDS;
  const size = 2 * stride * rows.counts.length;
  const cells = size <= rows.cells.length ? rows.cells : new Float64Array(size);
  for (let row = rows.counts.length - 1; row >= 0; row--) {
    for (let i = rows.counts[row] * FIELDS - 1; i >= 0; i--) cells[2 * row * stride + i] = rows.cells[row * stride + i];
  }
  rows.cells = cells;
  rows.capacity *= 2;
}

/** Joins neighbouring stretches wherever the chains wind round the gap between them. */
function fillBetween({ counts, capacity, cells }: Rows): Scan {
  const starts = new Int32Array(counts.length + 1);
  let size = 0;
  for (let row = 0; row < counts.length; row++) {
    let winding = 0;
    for (let i = 0, at = row * capacity * FIELDS; i < counts[row]; i++, at += FIELDS) {
      // The result is written over the cells that have been read.
      if (winding === 0) {
        cells[size] = cells[at];
        size += 2;
      }
      cells[size - 1] = cells[at + 1];
      winding += cells[at + 2];
    }
    starts[row + 1] = size / 2;
  }
  return { starts, ends: cells.slice(0, size) };
}
