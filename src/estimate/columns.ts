import type { Bounds, Mesh } from '../mesh/mesh.js';

/** About how many vertical lines are sent through a part. */
const COLUMNS = 1600;
/** Finer than this, in millimetres, shows nothing that a support line could fill. */
const SMALLEST_CELL = 0.7;
/** Slicers support faces that lean more than about 50° from the vertical; this is the square of its sine. */
const OVERHANG = 0.58;
/** Supports keep this far from the part's sides. */
const SIDE_GAP = 0.7;

const [EMPTY, SOLID, SUPPORT] = [0, 1, 2];
const [ROOF, FLOOR, OVERHANGING] = [0, 1, 2];

/** One cross-section as the vertical lines see it, in mm² and mm. */
export interface ColumnSection {
  solid: number;
  support: number;
  supportEdge: number;
}

/** Cells over a part's box, with a free one on every side. */
interface Grid {
  x: number;
  y: number;
  cellWidth: number;
  cellDepth: number;
  across: number;
  rows: number;
}

/** Finds, at each of some rising heights, what is solid and what lies in the open under an overhang. */
export function measureColumns(mesh: Mesh, bounds: Bounds, heights: number[], insideOut: boolean): ColumnSection[] {
  const grid = gridOver(bounds);
  const size = grid.across * grid.rows;
  const cells = new Uint8Array(size * heights.length);
  castColumns(mesh, grid, insideOut).forEach((hits, column) => {
    let depth = 0;
    let state = EMPTY;
    let next = 0;
    for (let cut = heights.length - 1; cut >= 0; cut--) {
      for (; next < hits.length && hits[next] > heights[cut]; next += 2) {
        depth = hits[next + 1] === ROOF ? depth + 1 : Math.max(0, depth - 1);
        if (depth > 0) state = SOLID;
        else state = hits[next + 1] === OVERHANGING ? SUPPORT : EMPTY;
      }
      cells[cut * size + column] = state;
    }
  });
  return heights.map((_, cut) => sumSection(cells.subarray(cut * size, (cut + 1) * size), grid));
}

function gridOver({ min, max }: Bounds): Grid {
  const width = max[0] - min[0];
  const depth = max[1] - min[1];
  const cell = Math.max(SMALLEST_CELL, Math.sqrt((width * depth) / COLUMNS), Math.max(width, depth) / COLUMNS);
  const across = Math.ceil(width / cell);
  const rows = Math.ceil(depth / cell);
  const cellWidth = width / across;
  const cellDepth = depth / rows;
  // Slightly off the cells' middles, so that no line runs along the edge between two triangles.
  const x = min[0] - 0.5013 * cellWidth;
  const y = min[1] - 0.4971 * cellDepth;
  return { x, y, cellWidth, cellDepth, across: across + 2, rows: rows + 2 };
}

/** For each column that meets the mesh, the height and kind of each face met, from the top down. */
function castColumns({ positions: p, indices }: Mesh, grid: Grid, insideOut: boolean): number[][] {
  const columns = new Array<number[]>(grid.across * grid.rows);
  const { x, y, cellWidth, cellDepth, across } = grid;
  for (let i = 0; i < indices.length; i += 3) {
    const a = 3 * indices[i];
    const b = 3 * indices[i + 1];
    const c = 3 * indices[i + 2];
    const firstRow = Math.ceil((Math.min(p[a + 1], p[b + 1], p[c + 1]) - y) / cellDepth);
    const lastRow = (Math.max(p[a + 1], p[b + 1], p[c + 1]) - y) / cellDepth;
    if (firstRow > lastRow) continue;
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    if (Math.abs(nz) < 1e-9) continue;
    const underside = nz * nz > OVERHANG * (nx * nx + ny * ny + nz * nz) ? OVERHANGING : FLOOR;
    const kind = nz > 0 !== insideOut ? ROOF : underside;
    const first = Math.ceil((Math.min(p[a], p[b], p[c]) - x) / cellWidth);
    const last = (Math.max(p[a], p[b], p[c]) - x) / cellWidth;
    for (let row = firstRow; row <= lastRow; row++) {
      const dy = y + row * cellDepth - p[a + 1];
      for (let column = first; column <= last; column++) {
        const dx = x + column * cellWidth - p[a];
        const s = (dx * vy - dy * vx) / nz;
        const t = (dy * ux - dx * uy) / nz;
        if (s < 0 || t < 0 || s + t > 1) continue;
        columns[row * across + column] ??= [];
        insertHit(columns[row * across + column], p[a + 2] + s * uz + t * vz, kind);
      }
    }
  }
  return columns;
}

function insertHit(hits: number[], z: number, kind: number): void {
  let at = hits.length;
  hits.push(z, kind);
  for (; at > 0 && hits[at - 2] < z; at -= 2) {
    hits[at] = hits[at - 2];
    hits[at + 1] = hits[at - 1];
  }
  hits[at] = z;
  hits[at + 1] = kind;
}

function sumSection(cells: Uint8Array, { cellWidth, cellDepth, across }: Grid): ColumnSection {
  let [solid, support, edge] = [0, 0, 0];
  for (let at = across; at < cells.length - across; at++) {
    if (cells[at] === SOLID) solid++;
    if (cells[at] !== SUPPORT) continue;
    const left = cells[at - 1];
    const right = cells[at + 1];
    const front = cells[at - across];
    const back = cells[at + across];
    const width = cellWidth - SIDE_GAP * (Number(left === SOLID) + Number(right === SOLID));
    const depth = cellDepth - SIDE_GAP * (Number(front === SOLID) + Number(back === SOLID));
    if (width < 0 || depth < 0) continue;
    support += width * depth;
    edge += cellDepth * (Number(left !== SUPPORT) + Number(right !== SUPPORT));
    edge += cellWidth * (Number(front !== SUPPORT) + Number(back !== SUPPORT));
  }
  return { solid: solid * cellWidth * cellDepth, support, supportEdge: edge };
}
