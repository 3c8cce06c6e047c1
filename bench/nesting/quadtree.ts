import type { Laid } from '../../src/nest/floor.js';
import { COLUMN, type Footprint, ROW } from '../../src/nest/footprint.js';

/** A square that is all empty, all covered, or four smaller ones: front left, front right, back left, back right. */
export type Quadtree = boolean | Quadtree[];

/** A footprint as a region quadtree of square pixels, one row high, as in the published method. */
export function quadtreeOf(footprint: Footprint): { tree: Quadtree; size: number } {
  const size = 2 ** Math.ceil(Math.log2(Math.max(footprint.rows, (footprint.columns * COLUMN) / ROW)));
  return { tree: treeOf([{ footprint, x: 0, y: 0 }], size), size };
}

/** Everything that lies on a plate, as one tree. */
export function treeOf(laid: readonly Laid[], size: number): Quadtree {
  const pixels = new Uint8Array(size * size);
  for (const { footprint, x, y } of laid) {
    const { runs, starts, rows } = footprint;
    for (let i = 0; i < starts[rows]; i += 3) {
      const [left, right] = [runs[i], runs[i + 1]].map((column) => ((x + column) * COLUMN) / ROW);
      const row = (y + runs[i + 2]) * size;
      pixels.fill(1, row + Math.floor(left), row + Math.ceil(right));
    }
  }
  const build = (x: number, y: number, side: number): Quadtree => {
    if (side === 1) return pixels[y * size + x] === 1;
    const half = side / 2;
    const quarters = [0, 1, 2, 3].map((i) => build(x + (i & 1) * half, y + (i >> 1) * half, half));
    return quarters.every((quarter) => quarter === quarters[0]) ? quarters[0] : quarters;
  };
  return build(0, 0, size);
}

/** Whether two trees share a pixel when the corner of `b` lies at `dx`, `dy` from that of `a`. */
export function treesMeet(a: Quadtree, sizeA: number, b: Quadtree, sizeB: number, dx: number, dy: number): boolean {
  if (a === false || b === false || dx >= sizeA || dy >= sizeA || dx <= -sizeB || dy <= -sizeB) return false;
  if (a !== true && (b === true || sizeA >= sizeB)) {
    const half = sizeA >> 1;
    for (let i = 0; i < 4; i++) {
      if (treesMeet(a[i], half, b, sizeB, dx - (i & 1) * half, dy - (i >> 1) * half)) return true;
    }
    return false;
  }
  if (b === true) return true;
  const half = sizeB >> 1;
  for (let i = 0; i < 4; i++) {
    if (treesMeet(a, sizeA, b[i], half, dx + (i & 1) * half, dy + (i >> 1) * half)) return true;
  }
  return false;
}
