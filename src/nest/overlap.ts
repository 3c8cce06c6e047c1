import { BLOCK, type Footprint } from './footprint.js';

/** How many cells two footprints share when the corner of `b` lies `dx` columns and `dy` rows from that of `a`. */
export function sharedCells(a: Footprint, b: Footprint, dx: number, dy: number): number {
  const extentsA = a.extents;
  const extentsB = b.extents;
  const end = Math.min(a.rows, b.rows + dy);
  let cells = 0;
  for (let block = Math.max(dy, 0); block < end; block += BLOCK) {
    let i = block << 2;
    let j = (block - dy) << 2;
    if (extentsA[i + 2] >= extentsB[j + 3] + dx || extentsB[j + 2] + dx >= extentsA[i + 3]) continue;
    const blockEnd = Math.min(end, block + BLOCK);
    for (let row = block; row < blockEnd; row++, i += 4, j += 4) {
      const length = Math.min(extentsA[i + 1], extentsB[j + 1] + dx) - Math.max(extentsA[i], extentsB[j] + dx);
      if (length <= 0) continue;
      const fromA = a.starts[row];
      const toA = a.starts[row + 1];
      const fromB = b.starts[row - dy];
      const toB = b.starts[row - dy + 1];
      if (toA - fromA + toB - fromB === 6) {
        cells += length;
        continue;
      }
      for (let p = fromA, q = fromB; p < toA && q < toB; ) {
        const rightA = a.runs[p + 1];
        const rightB = b.runs[q + 1] + dx;
        const shared = Math.min(rightA, rightB) - Math.max(a.runs[p], b.runs[q] + dx);
        if (shared > 0) cells += shared;
        if (rightA < rightB) p += 3;
        else q += 3;
      }
    }
  }
  return cells;
}
