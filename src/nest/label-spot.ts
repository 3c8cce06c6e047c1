import { boxOf, edgesOf, movePoints } from './polygon.js';
import { scanEdges } from './scan.js';
import type { Ring } from './types.js';

/** Where a line of text lies best on a part. */
export interface LabelSpot {
  x: number;
  y: number;
  /** Of the text, anticlockwise in radians; never upside down. */
  angle: number;
  /** The length of the part under the text, in mm. */
  length: number;
}

/** Level first, then upright, then the diagonals. */
const DIRECTIONS = [0, 90, 30, -30, 60, -60, 45, -45, 15, -15, 75, -75].map((degrees) => (degrees * Math.PI) / 180);
/** A later direction must give this much more room to be taken. */
const WORTH_TILTING = 1.2;
const ROWS_PER_LINE = 4;

/** The middle of a band, `height` high, that lies on the part and is `wanted` long, or else as long as can be. */
export function labelSpot(rings: readonly Ring[], { height, wanted }: { height: number; wanted: number }): LabelSpot {
  const edges = edgesOf(rings);
  const { left, bottom, right, top } = boxOf(edges);
  let best: LabelSpot = { x: (left + right) / 2, y: (bottom + top) / 2, angle: 0, length: 0 };
  for (const angle of DIRECTIONS) {
    if (best.length >= wanted) break;
    const band = longestBand(movePoints(edges, { x: 0, y: 0, angle: -angle }), height, wanted);
    if (band.length <= best.length * WORTH_TILTING) continue;
    const [x, y] = movePoints([band.x, band.y], { x: 0, y: 0, angle });
    best = { x, y, angle, length: band.length };
  }
  return best;
}

function longestBand(edges: Ring, height: number, wanted: number): Omit<LabelSpot, 'angle'> {
  const { bottom, top } = boxOf(edges);
  const rowHeight = height / ROWS_PER_LINE;
  const rows = Math.max(1, Math.ceil((top - bottom) / rowHeight));
  const { starts, ends } = scanEdges(edges, { bottom, rowHeight, rows, radius: 0 });
  const lines = Math.min(rows, ROWS_PER_LINE);
  let best = { x: 0, y: 0, length: 0 };
  let bestScore = -Infinity;
  for (let row = 0; row + lines <= rows; row++) {
    const y = bottom + (row + lines / 2) * rowHeight;
    let bands = [[-Infinity, Infinity]];
    for (let line = row; line < row + lines; line++) {
      const narrowed: number[][] = [];
      for (let i = starts[line]; i < starts[line + 1]; i++) {
        for (const [from, to] of bands) narrowed.push([Math.max(from, ends[2 * i]), Math.min(to, ends[2 * i + 1])]);
      }
      bands = narrowed.filter(([from, to]) => from < to);
    }
    for (const [from, to] of bands) {
      // Of the bands that are long enough, the one nearest the middle wins.
      const score = Math.min(wanted, to - from) - Math.abs(y - (bottom + top) / 2) / 20;
      if (score <= bestScore) continue;
      bestScore = score;
      best = { x: (from + to) / 2, y, length: to - from };
    }
  }
  return best;
}
