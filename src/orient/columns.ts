import type { Mesh } from '../mesh/mesh.js';
import { CONTACT, GAP } from './limits.js';

/** About the width of one printed line: finer detail does not print. */
const FINEST_CELL = 0.6;
/** Under broad overhangs cells grow to keep to about this many, but never past the thinnest wall that could bear a bridge. */
const USUAL_SPOTS = 2500;
const THINNEST_WALL = 1;
/** Cells grow further on a large or deeply layered part, so that time and memory stay bounded. */
const MOST_CELLS = 200_000;
const MOST_CROSSINGS = 1_500_000;
/** Empty cells round the region, so that a step from any cell within it stays on the grid. */
const PADDING = 4;

/** Part of the bed, with the area that all triangles together show from above. */
export interface Region {
  left: number;
  front: number;
  right: number;
  back: number;
  shadow: number;
}

/** Where a grid of vertical lines crosses a posed mesh. The crossings of a cell are chained, in no order. */
export interface Columns {
  cell: number;
  width: number;
  depth: number;
  /** Where the line of cell 0 stands. */
  x: number;
  y: number;
  /** A cell's first crossing. Crossings count from 1, and 0 ends a chain. */
  first: Int32Array;
  count: number;
  next: Int32Array;
  height: Float32Array;
  /** 1 where a rising line enters the part, -1 where it leaves. */
  sense: Int8Array;
  triangle: Int32Array;
}

/** Casts the lines over a region. It needs no watertight mesh, and shells may overlap. */
export function castColumns(mesh: Mesh, { left, front, right, back, shadow }: Region, steepArea: number): Columns {
  const usual = Math.max(FINEST_CELL, Math.min(THINNEST_WALL, Math.sqrt(steepArea / USUAL_SPOTS)));
  const span = Math.max(right - left, back - front);
  const needed = Math.max(((right - left) * (back - front)) / MOST_CELLS, shadow / MOST_CROSSINGS);
  const cell = Math.max(usual, Math.sqrt(needed), (4 * PADDING * span) / MOST_CELLS);
  const width = (Math.ceil((right - left) / cell) | 0) + 2 * PADDING + 1;
  const depth = (Math.ceil((back - front) / cell) | 0) + 2 * PADDING + 1;
  const room = Math.ceil(Math.min(shadow / cell ** 2, 4 * width * depth)) + 256;
  const columns: Columns = {
    cell,
    width,
    depth,
    // Odd fractions keep the lines off the round numbers at which designers put their walls.
    x: left - (PADDING - 0.4871) * cell,
    y: front - (PADDING - 0.5137) * cell,
    first: new Int32Array(width * depth),
    count: 1,
    next: new Int32Array(room),
    height: new Float32Array(room),
    sense: new Int8Array(room),
    triangle: new Int32Array(room),
  };
  castAll(columns, mesh, linesAfter(columns, mesh.positions));
  return columns;
}

/** For each vertex, the next column and the next row of lines. */
function linesAfter({ cell, x, y, width, depth }: Columns, positions: Float32Array): Int32Array {
  const lines = new Int32Array((2 * positions.length) / 3);
  const scale = 1 / cell;
  for (let at = 0, from = 0; at < lines.length; at += 2, from += 3) {
    lines[at] = Math.min(width, Math.max(0, Math.ceil((positions[from] - x) * scale) | 0));
    lines[at + 1] = Math.min(depth, Math.max(0, Math.ceil((positions[from + 1] - y) * scale) | 0));
  }
  return lines;
}

function castAll(columns: Columns, mesh: Mesh, lines: Int32Array): void {
  const { indices } = mesh;
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = 2 * indices[corner];
    const b = 2 * indices[corner + 1];
    const c = 2 * indices[corner + 2];
    // Most triangles lie between two lines, or off the grid.
    const across = (lines[a] ^ lines[b]) | (lines[a] ^ lines[c]);
    const along = (lines[a + 1] ^ lines[b + 1]) | (lines[a + 1] ^ lines[c + 1]);
    if (across !== 0 && along !== 0) castTriangle(columns, mesh, corner);
  }
}

function castTriangle(columns: Columns, { positions, indices }: Mesh, corner: number): void {
  let a = 3 * indices[corner];
  let b = 3 * indices[corner + 1];
  let c = 3 * indices[corner + 2];
  // Corners go from front to back, so two triangles work out their shared edge alike and no line slips between.
  let swaps = 1;
  for (let pass = 0; pass < 2; pass++) {
    const middle = b;
    if (positions[a + 1] > positions[b + 1]) {
      b = a;
      a = middle;
      swaps = -swaps;
    }
    const later = b;
    if (positions[b + 1] > positions[c + 1]) {
      b = c;
      c = later;
      swaps = -swaps;
    }
  }
  const scale = 1 / columns.cell;
  const ay = (positions[a + 1] - columns.y) * scale;
  const cy = (positions[c + 1] - columns.y) * scale;
  const fromRow = Math.max(0, Math.ceil(ay) | 0);
  const toRow = Math.min(columns.depth, Math.ceil(cy) | 0);
  const by = (positions[b + 1] - columns.y) * scale;
  const ax = (positions[a] - columns.x) * scale;
  const bx = (positions[b] - columns.x) * scale;
  const cx = (positions[c] - columns.x) * scale;
  const twice = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  if (Math.abs(twice) < 1e-7) return;
  const az = positions[a + 2];
  const slopeX = ((positions[b + 2] - az) * (cy - ay) - (positions[c + 2] - az) * (by - ay)) / twice;
  const slopeY = ((positions[c + 2] - az) * (bx - ax) - (positions[b + 2] - az) * (cx - ax)) / twice;
  const sense = twice * swaps < 0 ? 1 : -1;
  for (let row = fromRow; row < toRow; row++) {
    const long = ax + ((row - ay) * (cx - ax)) / (cy - ay);
    const short = row < by ? ax + ((row - ay) * (bx - ax)) / (by - ay) : bx + ((row - by) * (cx - bx)) / (cy - by);
    const from = Math.max(0, Math.ceil(twice > 0 ? long : short) | 0);
    const to = Math.min(columns.width, Math.ceil(twice > 0 ? short : long) | 0);
    if (from >= to) continue;
    if (columns.count + to - from > columns.next.length) enlarge(columns);
    const { first, next, height, triangle, sense: senses } = columns;
    const start = row * columns.width;
    const base = az + slopeY * (row - ay) - slopeX * ax;
    let crossing = columns.count;
    for (let column = from; column < to; column++, crossing++) {
      next[crossing] = first[start + column];
      first[start + column] = crossing;
      height[crossing] = base + slopeX * column;
      senses[crossing] = sense;
      triangle[crossing] = corner / 3;
    }
    columns.count = crossing;
  }
}

function enlarge(columns: Columns): void {
  const room = 2 * columns.next.length + columns.width;
  const { next, height, sense, triangle } = columns;
  columns.next = new Int32Array(room);
  columns.next.set(next);
  columns.height = new Float32Array(room);
  columns.height.set(height);
  columns.sense = new Int8Array(room);
  columns.sense.set(sense);
  columns.triangle = new Int32Array(room);
  columns.triangle.set(triangle);
}

/** The cell whose line is nearest to a point of the region. */
export function cellAt(columns: Columns, x: number, y: number): number {
  return Math.round((y - columns.y) / columns.cell) * columns.width + Math.round((x - columns.x) / columns.cell);
}

/** Whether a cell's line is inside the part at height `z`. Counting from the top spares scans with an open base. */
export function isSolid({ first, next, height, sense }: Columns, cell: number, z: number): boolean {
  let shells = 0;
  for (let crossing = first[cell]; crossing > 0; crossing = next[crossing]) {
    if (height[crossing] > z) shells -= sense[crossing];
  }
  return shells > 0;
}

/** Whether plastic laid in a cell at height `z` has the part or the bed right under it. */
export function isCarried({ first, next, height, sense }: Columns, cell: number, z: number): boolean {
  let shells = 0;
  for (let crossing = first[cell]; crossing > 0; crossing = next[crossing]) {
    if (height[crossing] > z - CONTACT) shells -= sense[crossing];
    else if (sense[crossing] < 0 && height[crossing] >= z - GAP) return true;
  }
  return shells > 0 || z <= GAP;
}

/** How far it is down from `z` to the part or the bed. */
export function dropBelow({ first, next, height }: Columns, cell: number, z: number): number {
  let floor = 0;
  for (let crossing = first[cell]; crossing > 0; crossing = next[crossing]) {
    if (height[crossing] < z && height[crossing] > floor) floor = height[crossing];
  }
  return z - floor;
}
