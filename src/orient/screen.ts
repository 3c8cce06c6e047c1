import type { Vec3 } from '../mesh/mesh.js';
import { FACET, steppedArea } from './facets.js';
import { CONTACT, OVERHANG_COSINE } from './limits.js';
import type { Measures } from './stance.js';

function farthest(corners: Float32Array, x: number, y: number, z: number): number {
  let most = -Infinity;
  for (let at = 0; at < corners.length; at += 3) {
    most = Math.max(most, x * corners[at] + y * corners[at + 1] + z * corners[at + 2]);
  }
  return most;
}

/** The area that would overhang if x, y, z pointed down, of the facets that lie at least `beyond` that way. */
function areaFacing(facets: Float64Array, x: number, y: number, z: number, beyond: number): number {
  let area = 0;
  for (let at = 0; at < facets.length; at += FACET) {
    if (x * facets[at] + y * facets[at + 1] + z * facets[at + 2] <= -OVERHANG_COSINE) continue;
    if (x * facets[at + 4] + y * facets[at + 5] + z * facets[at + 6] >= beyond) area += facets[at + 3];
  }
  return area;
}

/**
 * A quick and hopeful guess at a pose's measures, from the hull's corners and the sampled facets: every overhang is
 * taken for a bridge and the base for a wide one. It decides which poses are worth measuring in full.
 */
export function guessMeasures([x, y, z]: Vec3, corners: Float32Array, facets: Float64Array): Measures {
  const floor = farthest(corners, x, y, z);
  const bottomArea = areaFacing(facets, x, y, z, floor - CONTACT);
  const steepArea = areaFacing(facets, x, y, z, -Infinity) - bottomArea;
  const height = floor + farthest(corners, -x, -y, -z);
  const side = Math.sqrt(bottomArea);
  const footing = { bottomArea, bottomPerimeter: 16 * side, baseWidth: Math.max(3 * side, height), balance: height };
  const overhangs = { steepArea, bridgedArea: steepArea, looseArea: 0, supportVolume: 0, islands: 0 };
  return { height, steppedArea: steppedArea(facets, x, y, z), ...footing, ...overhangs };
}
