import { sectionOf } from '../../../src/gcode/section.js';
import type { Mesh } from '../../../src/mesh/mesh.js';
import { weld } from '../../../src/mesh/weld.js';

/** Between a brim and its part, in mm. The squashed first layer closes it, and the brim peels off cleanly. */
export const BRIM_GAP = 0.1;
/** No step on a grid this fine can cross the part's outline without landing in the gap. */
const CELL = 2 * BRIM_GAP - 0.01;

/** Distances from the part's first layer, at the points of a grid. */
interface Field {
  left: number;
  front: number;
  columns: number;
  rows: number;
  distances: Float32Array;
}

function distanceField(pieces: readonly number[], reach: number): Field {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  pieces.forEach((value, i) => {
    low[i % 2] = Math.min(low[i % 2], value);
    high[i % 2] = Math.max(high[i % 2], value);
  });
  const [left, front] = low.map((value) => value - reach - 2 * CELL);
  const [columns, rows] = [0, 1].map((axis) => Math.ceil((high[axis] - low[axis] + 2 * reach) / CELL) + 5);
  const squares = new Float32Array(columns * rows).fill(reach ** 2);
  for (let i = 0; i < pieces.length; i += 4) {
    const [x, y] = [pieces[i] - left, pieces[i + 1] - front];
    const [dx, dy] = [pieces[i + 2] - pieces[i], pieces[i + 3] - pieces[i + 1]];
    const lengthSquared = dx * dx + dy * dy || 1;
    const lastRow = (Math.max(y, y + dy) + reach) / CELL;
    const lastColumn = (Math.max(x, x + dx) + reach) / CELL;
    for (let row = Math.ceil((Math.min(y, y + dy) - reach) / CELL); row <= lastRow; row++) {
      for (let column = Math.ceil((Math.min(x, x + dx) - reach) / CELL); column <= lastColumn; column++) {
        const px = column * CELL - x;
        const py = row * CELL - y;
        const along = Math.max(0, Math.min(1, (px * dx + py * dy) / lengthSquared));
        const square = (px - along * dx) ** 2 + (py - along * dy) ** 2;
        if (square < squares[row * columns + column]) squares[row * columns + column] = square;
      }
    }
  }
  return { left, front, columns, rows, distances: squares.map(Math.sqrt) };
}

/** Sets the distance to 0 inside the part and its holes: wherever a walk from the grid's corner cannot get. */
function clearInside({ columns, distances }: Field): void {
  const isOutside = new Uint8Array(distances.length);
  const waiting = [0];
  for (let at = waiting.pop(); at !== undefined; at = waiting.pop()) {
    if (isOutside[at] !== 0 || distances[at] <= BRIM_GAP) continue;
    isOutside[at] = 1;
    waiting.push(at + columns, at - columns, at + 1, at - 1);
  }
  distances.forEach((distance, at) => {
    if (!isOutside[at] && distance > BRIM_GAP) distances[at] = 0;
  });
}

/** Upright walls along the line at one distance, facing away from the part or towards it (marching squares). */
function addWalls(field: Field, level: number, facesAway: boolean, height: number, corners: number[]): void {
  const { left, front, columns, distances } = field;
  const steps = [0, 1, columns + 1, columns];
  const isNear = (at: number): boolean => distances[at] <= level;
  for (let cell = 0; cell + columns + 1 < distances.length; cell++) {
    const own = isNear(cell);
    if (own === isNear(cell + 1) && own === isNear(cell + columns) && own === isNear(cell + columns + 1)) continue;
    const crossings = steps.flatMap((step, side) => {
      const [from, to] = [cell + step, cell + steps[(side + 1) % 4]];
      if (isNear(from) === isNear(to)) return [];
      // Both cells beside an edge must get exactly the same point, so it is always measured from the lower end.
      const [a, b] = [Math.min(from, to), Math.max(from, to)];
      const share = (level - distances[a]) / (distances[b] - distances[a]);
      const x = left + CELL * ((a % columns) + (b === a + 1 ? share : 0));
      const y = front + CELL * (Math.floor(a / columns) + (b === a + 1 ? 0 : share));
      return [{ point: [x, y], leaves: isNear(from) }];
    });
    crossings.forEach(({ point, leaves }, index) => {
      if (!leaves) return;
      const next = crossings[(index + 1) % crossings.length].point;
      const [a, b] = facesAway ? [point, next] : [next, point];
      corners.push(...a, 0, ...b, 0, ...b, height, ...a, 0, ...b, height, ...a, height);
    });
  }
}

/**
 * A ring one layer high round the outside of a part's first layer, because Cura's own brim is for all parts or none.
 * It has walls only, which is all that a slicer cuts. Null if the part has no first layer.
 */
export function brimAround(mesh: Mesh, width: number, layerHeight: number): Mesh | null {
  const pieces = sectionOf(mesh, layerHeight / 2);
  if (pieces.length === 0 || width <= 0) return null;
  const field = distanceField(pieces, BRIM_GAP + width + 2 * CELL);
  clearInside(field);
  const corners: number[] = [];
  addWalls(field, BRIM_GAP + width, true, layerHeight, corners);
  addWalls(field, BRIM_GAP, false, layerHeight, corners);
  return weld(Float32Array.from(corners));
}
