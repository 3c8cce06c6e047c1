import { type Bounds, boundsOf, type Mesh, type Vec3 } from '../mesh.js';
import { ringNormal, triangulate } from '../polygon.js';
import { nextCorner, OPEN } from './edges.js';
import type { Shells } from './shells.js';

/** A hole is small up to this share of its shell's area. */
const SMALL_SHARE = 0.02;
/** One missing triangle or quad can be closed in only one way, so it may be larger: a whole side of a cube. */
const MISSING_FACE = { edges: 4, share: 0.25 };
/** Beyond this a rim is too intricate to guess the surface from. */
const MOST_RIM_EDGES = 500;
/** A surface with more open edges than this is in pieces rather than holed. */
const MOST_OPEN_EDGES = 200_000;
/** Keeps the search for facing rims under a second; past it no hole is closed. */
const MOST_COMPARISONS = 20_000_000;
/** Two rims lie in one plane if they are within this share of the larger one's size. */
const SAME_PLANE_SHARE = 0.01;
/** A rim that encloses less than this share of its size squared is a crack, and faces no way. */
const CRACK_SHARE = 1e-5;

interface Rim extends Bounds {
  ring: number[];
  shell: number;
  area: number;
  normal: Vec3;
  size: number;
}

/** Triangles that close the small holes, made from the vertices on their rims. */
export function patchHoles(mesh: Mesh, twins: Int32Array, shells: Shells): { patches: number[]; holes: number } {
  const rims = traceRims(mesh, twins, shells);
  const facing = facingRims(rims);
  const small = rims.filter((rim) => {
    const share = rim.ring.length <= MISSING_FACE.edges ? MISSING_FACE.share : SMALL_SHARE;
    return rim.ring.length <= MOST_RIM_EDGES && rim.area < share * shells.areas[rim.shell] && !facing.has(rim);
  });
  return { patches: small.flatMap((rim) => triangulate(mesh.positions, rim.ring)), holes: small.length };
}

/** Follows the open edges backwards, which is the way round that a patch must run. */
function traceRims({ positions, indices }: Mesh, twins: Int32Array, { shellOf }: Shells): Rim[] {
  const arriving = new Map<number, number[]>();
  for (let edge = 0, open = 0; edge < twins.length; edge++) {
    if (twins[edge] !== OPEN) continue;
    if (++open > MOST_OPEN_EDGES) return [];
    const end = indices[nextCorner(edge)];
    if (!arriving.get(end)?.push(edge)) arriving.set(end, [edge]);
  }
  const rims: Rim[] = [];
  for (const start of arriving.keys()) {
    const path = [start];
    const places = new Map([[start, 0]]);
    for (let edge = arriving.get(start)?.pop(); edge !== undefined; edge = arriving.get(indices[edge])?.pop()) {
      const place = places.get(indices[edge]);
      if (place === undefined) {
        places.set(indices[edge], path.push(indices[edge]) - 1);
        continue;
      }
      // Holes that touch at a vertex are cut apart there.
      const ring = path.splice(place + 1);
      for (const vertex of ring) places.delete(vertex);
      rims.push(rimOf(positions, [indices[edge], ...ring], shellOf[Math.floor(edge / 3)]));
    }
  }
  return rims;
}

function rimOf(positions: Float32Array, ring: number[], shell: number): Rim {
  const points = new Float32Array(3 * ring.length).map((_, i) => positions[3 * ring[Math.floor(i / 3)] + (i % 3)]);
  const { min, max } = boundsOf({ positions: points, indices: new Uint32Array() });
  const normal = ringNormal(positions, ring);
  const size = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
  return { ring, shell, normal, area: Math.hypot(...normal), min, max, size };
}

/**
 * Rims that face one another in one plane: the two sides of a crack, or the outside and inside of a missing ring.
 * Closing each on its own would put a lid on a bore.
 */
function facingRims(rims: readonly Rim[]): Set<Rim> {
  const sorted = rims.filter((rim) => rim.area > CRACK_SHARE * rim.size ** 2).sort((a, b) => a.min[0] - b.min[0]);
  const facing = new Set<Rim>();
  let comparisons = 0;
  for (const [i, rim] of sorted.entries()) {
    for (let j = i + 1; j < sorted.length && sorted[j].min[0] <= rim.max[0] + SAME_PLANE_SHARE * rim.size; j++) {
      if (++comparisons > MOST_COMPARISONS) return new Set(rims);
      if (surrounds(rim, sorted[j]) || surrounds(sorted[j], rim)) facing.add(rim).add(sorted[j]);
    }
  }
  return facing;
}

function surrounds(outer: Rim, inner: Rim): boolean {
  const slack = SAME_PLANE_SHARE * outer.size;
  let agreement = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (inner.min[axis] < outer.min[axis] - slack || inner.max[axis] > outer.max[axis] + slack) return false;
    agreement += outer.normal[axis] * inner.normal[axis];
  }
  return agreement < (-outer.area * inner.area) / 2;
}
