import { BLOCK, type Footprint } from './footprint.js';
/**
 * How many cells two footprints share when the corner of `b` lies `dx` columns and `dy` rows from that of `a`.
 * A `stride` above 1, a power of two up to `BLOCK`, estimates it from fewer rows and may miss an overlap.
 */
export function sharedCells(a: Footprint, b: Footprint, dx: number, dy: number, stride = 1): number {
  const { extents: extentsA, starts: startsA, runs: runsA } = a;
  const { extents: extentsB, starts: startsB, runs: runsB } = b;
  const end = Math.min(a.rows, b.rows + dy);
  let cells = 0;
  for (let block = Math.max(dy, 0); block < end; block += BLOCK) {
    const atA = block << 2;
    const atB = (block - dy) << 2;
    if (extentsA[atA + 2] >= extentsB[atB + 3] + dx || extentsB[atB + 2] + dx >= extentsA[atA + 3]) continue;
    const blockEnd = Math.min(end, block + BLOCK);
    for (let row = block; row < blockEnd; row += stride) {
      const i = row << 2;
      const j = (row - dy) << 2;
      const length = Math.min(extentsA[i + 1], extentsB[j + 1] + dx) - Math.max(extentsA[i], extentsB[j] + dx);
      if (length <= 0) continue;
      let p = startsA[row];
      let q = startsB[row - dy];
      const endA = startsA[row + 1];
      const endB = startsB[row - dy + 1];
      // One run each: the extents were the runs.
      if (endA - p + endB - q === 6) {
        cells += length;
        continue;
      }
      while (p < endA && q < endB) {
        const rightA = runsA[p + 1];
        const rightB = runsB[q + 1] + dx;
        const shared = Math.min(rightA, rightB) - Math.max(runsA[p], runsB[q] + dx);
        if (shared > 0) cells += shared;
        if (rightA < rightB) p += 3;
        else q += 3;
      }
    }
  }
  return cells * stride;
}
