import type { Mesh } from '../mesh/mesh.js';
import { CONTACT } from './limits.js';

/** The base is gauged in this many directions round half a circle. */
const GAUGES = 12;

/** The first layer of a pose. */
export interface Footing {
  bottomArea: number;
  bottomPerimeter: number;
  /** Across the narrowest way, all feet taken together. */
  baseWidth: number;
  /** How far the centre of mass is inside the feet; negative if it is outside. */
  balance: number;
}

/** The outline of the first layer as x, y, x, y of each piece, seen from (x, y), with the part on each one's left. */
function firstLayer({ positions, indices }: Mesh, level: number, x: number, y: number): number[] {
  const pieces: number[] = [];
  for (let corner = 0; corner < indices.length; corner += 3) {
    const low =
      +(positions[3 * indices[corner] + 2] < level) +
      +(positions[3 * indices[corner + 1] + 2] < level) +
      +(positions[3 * indices[corner + 2] + 2] < level);
    if (low === 0 || low === 3) continue;
    const at = pieces.push(0, 0, 0, 0) - 4;
    for (let side = 0; side < 3; side++) {
      const a = 3 * indices[corner + side];
      const b = 3 * indices[corner + ((side + 1) % 3)];
      const rising = positions[a + 2] < level;
      if (rising === positions[b + 2] < level) continue;
      const share = (level - positions[a + 2]) / (positions[b + 2] - positions[a + 2]);
      const end = rising ? at + 2 : at;
      pieces[end] = positions[a] + share * (positions[b] - positions[a]) - x;
      pieces[end + 1] = positions[a + 1] + share * (positions[b + 1] - positions[a + 1]) - y;
    }
  }
  return pieces;
}

/** Cuts a mesh that rests on z = 0 as a slicer would. `x` and `y` are where its centre of mass is. */
export function measureFooting(mesh: Mesh, height: number, x: number, y: number): Footing {
  const pieces = firstLayer(mesh, Math.min(CONTACT, height / 2), x, y);
  if (pieces.length === 0) return { bottomArea: 0, bottomPerimeter: 0, baseWidth: 0, balance: 0 };
  let twice = 0;
  let bottomPerimeter = 0;
  for (let at = 0; at < pieces.length; at += 4) {
    twice += pieces[at] * pieces[at + 3] - pieces[at + 1] * pieces[at + 2];
    bottomPerimeter += Math.sqrt((pieces[at + 2] - pieces[at]) ** 2 + (pieces[at + 3] - pieces[at + 1]) ** 2);
  }
  let baseWidth = Infinity;
  let balance = Infinity;
  for (let gauge = 0; gauge < GAUGES; gauge++) {
    const cos = Math.cos((Math.PI * gauge) / GAUGES);
    const sin = Math.sin((Math.PI * gauge) / GAUGES);
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < pieces.length; at += 4) {
      const along = cos * pieces[at] + sin * pieces[at + 1];
      if (along < least) least = along;
      if (along > most) most = along;
    }
    baseWidth = Math.min(baseWidth, most - least);
    balance = Math.min(balance, most, -least);
  }
  // No outline holds more than a circle does; one left open by missing faces could seem to.
  const bottomArea = Math.min(Math.abs(twice) / 2, bottomPerimeter ** 2 / (4 * Math.PI));
  return { bottomArea, bottomPerimeter, baseWidth, balance };
}
