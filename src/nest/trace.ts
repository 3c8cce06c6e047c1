import type { Scan, ScanGrid } from './scan.js';
import type { Ring } from './types.js';

/** The stepped border of a scanned region: outer rings anticlockwise, holes clockwise. */
export function traceRings({ starts, ends }: Scan, { bottom, rowHeight, rows }: ScanGrid): Ring[] {
  // Each end of a stretch is an upright side. Left ends (even) are walked down, right ends (odd) up.
  const next = new Int32Array(ends.length);
  const rowOf = new Int32Array(ends.length);
  for (let line = 0; line <= rows; line++) {
    const belowEnd = 2 * starts[line];
    const aboveEnd = 2 * starts[Math.min(line + 1, rows)];
    let below = 2 * starts[Math.max(line - 1, 0)];
    let above = belowEnd;
    rowOf.fill(line, above, aboveEnd);
    // Along the line between two rows, the sides pair off from the left: one arrives and the other leaves.
    let arriving = -1;
    let leaving = -1;
    while (below < belowEnd || above < aboveEnd) {
      const fromBelow = above === aboveEnd || (below < belowEnd && ends[below] <= ends[above]);
      const side = fromBelow ? below++ : above++;
      if (fromBelow === (side % 2 === 1)) arriving = side;
      else leaving = side;
      if (arriving < 0 || leaving < 0) continue;
      next[arriving] = leaving;
      arriving = -1;
      leaving = -1;
    }
  }

  const rings: Ring[] = [];
  const seen = new Uint8Array(ends.length);
  for (let first = 0; first < ends.length; first++) {
    if (seen[first]) continue;
    const ring: Ring = [];
    for (let side = first; !seen[side]; side = next[side]) {
      seen[side] = 1;
      const x = ends[side];
      const up = side % 2;
      const endY = bottom + (rowOf[side] + up) * rowHeight;
      if (ring.length > 0 && ring[ring.length - 2] === x) ring[ring.length - 1] = endY;
      else ring.push(x, bottom + (rowOf[side] + 1 - up) * rowHeight, x, endY);
    }
    rings.push(ring);
  }
  return rings;
}
