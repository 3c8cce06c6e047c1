import type { Mesh, Vec3 } from '../mesh/mesh.js';
import { dot, pointAt, scaled } from './vectors.js';

/** Enough to rank poses to within a few percent of the surface, whatever the size of the mesh. */
const SAMPLE_SIZE = 1000;

/** Numbers in one facet: its unit normal, the area that it stands for, and its centre. */
export const FACET = 7;

/** What does not depend on the pose. */
export interface Body {
  /** Wound outwards, even if the file was not. */
  mesh: Mesh;
  area: number;
  /** The centre of the surface. A print is mostly shell, so this is near its centre of mass, open mesh or not. */
  centre: Vec3;
  /** A sample that stands for the surface; `FACET` numbers each. */
  facets: Float64Array;
}

/** Writes a triangle's facet into `out` at `at`. One without area gets a zero normal. */
function readFacet({ positions, indices }: Mesh, corner: number, out: Float64Array, at: number): void {
  const a = 3 * indices[corner];
  const b = 3 * indices[corner + 1];
  const c = 3 * indices[corner + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  const scale = length > 0 ? 1 / length : 0;
  out[at] = x * scale;
  out[at + 1] = y * scale;
  out[at + 2] = z * scale;
  out[at + 3] = length / 2;
  out[at + 4] = positions[a] + (ux + vx) / 3;
  out[at + 5] = positions[a + 1] + (uy + vy) / 3;
  out[at + 6] = positions[a + 2] + (uz + vz) / 3;
}

/** Sums over the surface: of area, of its moment and its normal along each axis, and of their product. */
function sumSurface(mesh: Mesh): Float64Array {
  const facet = new Float64Array(FACET);
  const sums = new Float64Array(8);
  for (let corner = 0; corner < mesh.indices.length; corner += 3) {
    readFacet(mesh, corner, facet, 0);
    sums[0] += facet[3];
    for (let axis = 0; axis < 3; axis++) {
      sums[1 + axis] += facet[3] * facet[4 + axis];
      sums[4 + axis] += facet[3] * facet[axis];
      sums[7] += facet[3] * facet[axis] * facet[4 + axis];
    }
  }
  return sums;
}

/** Measures the surface, and turns an inside-out mesh the right way out. */
export function bodyOf(mesh: Mesh): Body {
  const sums = sumSurface(mesh);
  const [area, moment, opening, flux] = [sums[0], sums.subarray(1, 4), sums.subarray(4, 7), sums[7]];
  const centre = area > 0 ? scaled(pointAt(moment, 0), 1 / area) : pointAt(mesh.positions, 0);
  // Taken about the centre, the volume keeps its sign when some faces are missing.
  const volume = (flux - dot(centre, pointAt(opening, 0))) / 3;
  const outwards = volume < -1e-3 * area ? { positions: mesh.positions, indices: flipped(mesh.indices) } : mesh;
  return { mesh: outwards, area, centre, facets: sampleFacets(outwards, area) };
}

function flipped(indices: Uint32Array): Uint32Array {
  const copy = indices.slice();
  for (let corner = 0; corner < copy.length; corner += 3) {
    copy[corner] = indices[corner + 1];
    copy[corner + 1] = indices[corner];
  }
  return copy;
}

/** Every large triangle, and an even sample of the small ones that stands for them all. */
function sampleFacets(mesh: Mesh, area: number): Float64Array {
  const quota = area / SAMPLE_SIZE;
  const facets = new Float64Array(FACET * (Math.min(SAMPLE_SIZE, mesh.indices.length / 3) + 2));
  let at = 0;
  let owed = quota / 2;
  for (let corner = 0; corner < mesh.indices.length && quota > 0; corner += 3) {
    readFacet(mesh, corner, facets, at);
    if (facets[at + 3] < quota) {
      owed += facets[at + 3];
      if (owed < quota) continue;
      owed -= quota;
      facets[at + 3] = quota;
    }
    at += FACET;
  }
  return facets.subarray(0, at);
}

/** The area that layers turn into steps when x, y, z is the vertical; level and upright faces have none. */
export function steppedArea(facets: Float64Array, x: number, y: number, z: number): number {
  let area = 0;
  for (let at = 0; at < facets.length; at += FACET) {
    const square = (x * facets[at] + y * facets[at + 1] + z * facets[at + 2]) ** 2;
    if (square < 1) area += 2 * facets[at + 3] * Math.sqrt(square * (1 - square));
  }
  return area;
}
