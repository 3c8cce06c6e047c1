import { boundsOf, type Mesh } from '../mesh/mesh.js';
import { transformMesh, translation } from '../mesh/transform.js';
import { type Ceilings, dropSmallPatches, findCeilings, spotNear } from './ceilings.js';
import { castColumns, cellAt, dropBelow, type Region } from './columns.js';
import { bodyOf } from './facets.js';
import { hangingTips, isAdrift } from './islands.js';
import { CONTACT, OVERHANG_COSINE } from './limits.js';
import { looseSpots } from './strands.js';

/** A face that leans by less than this many radians is an upright wall, but for rounding. */
const UPRIGHT = 0.005;

/** What hangs over the bed in one pose. Areas are in mm². */
export interface Overhangs {
  /** All faces beyond 135° that are off the bed: the paper's support contact area. */
  steepArea: number;
  /** Of those, seen from above, the bridges, small holes and short ledges, which print as they are. */
  bridgedArea: number;
  /** And the rest, which needs support. */
  looseArea: number;
  /** The room under the loose area, down to the part or the bed, in mm³. */
  supportVolume: number;
  /** Places that would start in mid-air. */
  islands: number;
}

interface Survey {
  steep: Uint8Array;
  steepArea: number;
  islands: number[];
  ceilings: Ceilings;
  loose: Uint8Array;
}

function include(region: Region, positions: Float32Array, at: number): void {
  if (positions[at] < region.left) region.left = positions[at];
  if (positions[at] > region.right) region.right = positions[at];
  if (positions[at + 1] < region.front) region.front = positions[at + 1];
  if (positions[at + 1] > region.back) region.back = positions[at + 1];
}

/** Lists the faces off the bed that look down, marks those beyond 135°, and widens the region to hold the latter. */
function markSteep(
  { positions, indices }: Mesh,
  steep: Uint8Array,
  region: Region,
): { steepArea: number; undersides: Int32Array } {
  const undersides = new Int32Array(steep.length);
  let count = 0;
  let steepArea = 0;
  let shadow = 0;
  for (let triangle = 0; triangle < steep.length; triangle++) {
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const up = ux * vy - uy * vx;
    shadow += Math.abs(up) / 2;
    if (up >= 0 || Math.max(positions[a + 2], positions[b + 2], positions[c + 2]) <= CONTACT) continue;
    const uz = positions[b + 2] - positions[a + 2];
    const vz = positions[c + 2] - positions[a + 2];
    const twice = Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + up * up);
    if (up < -UPRIGHT * twice) undersides[count++] = triangle;
    if (up >= OVERHANG_COSINE * twice) continue;
    steep[triangle] = 1;
    steepArea += twice / 2;
    include(region, positions, a);
    include(region, positions, b);
    include(region, positions, c);
  }
  region.shadow = shadow;
  return { steepArea, undersides: undersides.subarray(0, count) };
}

function survey(mesh: Mesh): Survey | null {
  const steep = new Uint8Array(mesh.indices.length / 3);
  const region = { left: Infinity, front: Infinity, right: -Infinity, back: -Infinity, shadow: 0 };
  const { steepArea, undersides } = markSteep(mesh, steep, region);
  const tips = hangingTips(mesh, undersides);
  for (const tip of tips) include(region, mesh.positions, 3 * tip);
  if (region.left > region.right) return null;
  const columns = castColumns(mesh, region, steepArea);
  const ceilings = findCeilings(columns, steep);
  const loose = looseSpots(ceilings, mesh);
  const islands = tips.filter((tip) => isAdrift(mesh, tip, ceilings, loose));
  dropSmallPatches(ceilings, loose);
  return { steep, steepArea, islands, ceilings, loose };
}

/** Measures a mesh that rests on z = 0 and is wound outwards. */
export function measureOverhangs(mesh: Mesh): Overhangs {
  const found = survey(mesh);
  if (!found) return { steepArea: 0, bridgedArea: 0, looseArea: 0, supportVolume: 0, islands: 0 };
  const { ceilings, loose, steepArea, islands } = found;
  const spotArea = ceilings.columns.cell ** 2;
  const looseCount = loose.reduce((sum, flag) => sum + flag, 0);
  return {
    steepArea,
    bridgedArea: (loose.length - looseCount) * spotArea,
    looseArea: looseCount * spotArea,
    supportVolume: totalDrop(ceilings, loose) * spotArea,
    islands: islands.length,
  };
}

function totalDrop({ columns, cells, heights }: Ceilings, loose: Uint8Array): number {
  let drop = 0;
  for (let spot = 0; spot < loose.length; spot++)
    if (loose[spot]) drop += dropBelow(columns, cells[spot], heights[spot]);
  return drop;
}

/** 1 for each triangle of a posed mesh that needs support. Bridges, small holes and short ledges get 0. */
export function overhangMask(posedMesh: Mesh): Uint8Array {
  const mask = new Uint8Array(posedMesh.indices.length / 3);
  if (mask.length === 0) return mask;
  const floor = boundsOf(posedMesh).min[2];
  const { mesh } = bodyOf(floor === 0 ? posedMesh : transformMesh(posedMesh, translation(0, 0, -floor)));
  const found = survey(mesh);
  if (!found) return mask;
  const { ceilings, loose, steep } = found;
  const { positions, indices } = mesh;
  for (let spot = 0; spot < loose.length; spot++) if (loose[spot]) mask[ceilings.triangles[spot]] = 1;
  const tips = new Uint8Array(positions.length / 3);
  for (const tip of found.islands) tips[tip] = 1;
  for (let triangle = 0; triangle < mask.length; triangle++) {
    const a = indices[3 * triangle];
    const b = indices[3 * triangle + 1];
    const c = indices[3 * triangle + 2];
    if (tips[a] || tips[b] || tips[c]) mask[triangle] = 1;
    if (mask[triangle] || !steep[triangle]) continue;
    // A triangle that slipped between the lines goes with the spot nearest to its middle.
    const middle = (axis: number): number =>
      (positions[3 * a + axis] + positions[3 * b + axis] + positions[3 * c + axis]) / 3;
    const spot = spotNear(ceilings, cellAt(ceilings.columns, middle(0), middle(1)), middle(2), ceilings.columns.cell);
    if (spot >= 0) mask[triangle] = loose[spot];
  }
  return mask;
}
