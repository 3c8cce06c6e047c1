import type { Vec3 } from '../mesh/mesh.js';
import { FACET, steppedArea } from './facets.js';
import { CONTACT, OVERHANG_COSINE } from './limits.js';
import type { Measures } from './stance.js';

/**
 * A quick and hopeful guess at a pose's measures, from the hull's corners and the sampled facets: every overhang is
 * taken for a bridge and the base for a wide one. It decides which poses are worth measuring in full.
 */
export function guessMeasures(down: Vec3, corners: Float32Array, facets: Float64Array): Measures {
  const [x, y, z] = down;
  let floor = -Infinity;
  let top = Infinity;
  for (let at = 0; at < corners.length; at += 3) {
    const depth = x * corners[at] + y * corners[at + 1] + z * corners[at + 2];
    if (depth > floor) floor = depth;
    if (depth < top) top = depth;
  }
  let bottomArea = 0;
  let steepArea = 0;
  for (let at = 0; at < facets.length; at += FACET) {
    if (x * facets[at] + y * facets[at + 1] + z * facets[at + 2] <= -OVERHANG_COSINE) continue;
    if (floor - (x * facets[at + 4] + y * facets[at + 5] + z * facets[at + 6]) <= CONTACT) bottomArea += facets[at + 3];
    else steepArea += facets[at + 3];
  }
  const height = floor - top;
  const side = Math.sqrt(bottomArea);
  const footing = { bottomArea, bottomPerimeter: 16 * side, baseWidth: Math.max(3 * side, height), balance: height };
  const overhangs = { steepArea, bridgedArea: steepArea, looseArea: 0, supportVolume: 0, islands: 0 };
  return { height, steppedArea: steppedArea(facets, down), ...footing, ...overhangs };
}
