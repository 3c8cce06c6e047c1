import { InputError } from '../../common/errors.js';
import type { Mesh } from '../mesh.js';
import { createWelder } from '../weld.js';
import { counted } from '../wording.js';

/** What either form of STL gives, before mending. */
export interface RawStl {
  mesh: Mesh;
  notes: string[];
  /** A sign that the file may be cut off. It is refused if its surface is also open. */
  signOfCut?: string;
}

/** A stored normal is wrong if its cosine with the true one is under this: 60°. */
const LEAST_AGREEMENT = 0.5;
/** Below this squared sine between two sides, rounding decides which way a triangle faces. */
const SLIVER = 1e-4;

export function cutOff(sign: string): InputError {
  return new InputError(`The STL is cut off: ${sign}. Copy, download or export it again.`);
}

/** Collects facets of twelve numbers each: the stored normal, then the three corners. */
export function createFacets(expected: number): { add(facet: Float64Array): void; finish(): RawStl } {
  const welder = createWelder(3 * expected);
  let wrongNormals = 0;
  return {
    add(facet) {
      for (let at = 3; at < 12; at += 3) welder.add(facet[at], facet[at + 1], facet[at + 2]);
      if (hasWrongNormal(facet)) wrongNormals++;
    },
    finish() {
      const note = `Ignored ${counted(wrongNormals, 'wrong normal')}; the order of the corners says which way a face looks.`;
      return { mesh: welder.finish(), notes: wrongNormals > 0 ? [note] : [] };
    },
  };
}

function hasWrongNormal(facet: Float64Array): boolean {
  const stored = facet[0] ** 2 + facet[1] ** 2 + facet[2] ** 2;
  // Many programs write zeros and leave the normal to the reader.
  if (stored === 0) return false;
  const ux = facet[6] - facet[3];
  const uy = facet[7] - facet[4];
  const uz = facet[8] - facet[5];
  const vx = facet[9] - facet[3];
  const vy = facet[10] - facet[4];
  const vz = facet[11] - facet[5];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const found = x * x + y * y + z * z;
  if (found <= SLIVER * Math.max(ux * ux + uy * uy + uz * uz, vx * vx + vy * vy + vz * vz) ** 2) return false;
  return !(facet[0] * x + facet[1] * y + facet[2] * z >= LEAST_AGREEMENT * Math.sqrt(stored * found));
}
