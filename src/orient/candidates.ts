import type { Mesh, Vec3 } from '../mesh/mesh.js';
import type { Transform } from '../mesh/transform.js';
import { type Body, bodyOf, FACET } from './facets.js';
import { convexHull } from './hull.js';
import { cross, dot, minus, pointAt, scaled, unit } from './vectors.js';

/** Normals are grouped on a grid of this many steps to the unit, which is about half a degree. */
const NORMAL_STEPS = 100;
/** Flat regions that are tried; smaller ones are chamfers and the facets of curves. */
const MOST_FLATS = 16;
/** Every face of a coarse hull, and the larger ones of a fine hull. */
const MOST_HULL_FACES = 128;
/** Directions within a degree are the same side down. */
const SAME_SIDE = Math.cos(Math.PI / 180);

/** A part whose largest flat region is less than this share of its surface is round. */
const ROUND = 0.03;
/** Flat regions give exact directions, so a coarse hull will do beside them; a round part has only its hull. */
const HULL_CORNERS = { flat: 64, round: 600 };

/** Faces that share a normal. */
interface Flat {
  normal: Vec3;
  area: number;
}

/** The directions that most of the surface faces, largest first. */
export function flatsOf(facets: Float64Array): Flat[] {
  const groups = new Map<number, Flat & { largest: number }>();
  for (let at = 0; at < facets.length; at += FACET) {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) key = 256 * key + Math.round((facets[at + axis] + 1) * NORMAL_STEPS);
    const area = facets[at + 3];
    const group = groups.get(key);
    if (group) group.area += area;
    if (group && area <= group.largest) continue;
    // The largest triangle has the truest normal; a mean would be tilted by the curves that run into the face.
    groups.set(key, { normal: [facets[at], facets[at + 1], facets[at + 2]], area: group?.area ?? area, largest: area });
  }
  return [...groups.values()].sort((a, b) => b.area - a.area);
}

/** Whether no flat region is large enough to say much about how the part can rest. */
export function isRound({ area }: Body, flats: readonly Flat[]): boolean {
  return flats.length > 0 && flats[0].area < ROUND * area;
}

/** The convex hull, as finely as it takes to find the places where the part can rest. */
export function restingHull(body: Body, flats: readonly Flat[]): Mesh | null {
  return convexHull(body.mesh, isRound(body, flats) ? HULL_CORNERS.round : HULL_CORNERS.flat);
}

/** Directions that could point down: the large flat regions, then the faces of the hull, largest first. */
export function candidateSides(flats: readonly Flat[], hull: Mesh | null): Vec3[] {
  const regions = flats.slice(0, MOST_FLATS).map((flat) => flat.normal);
  // A mesh without thickness has no hull, and either of its sides will do.
  const resting = hull
    ? flatsOf(bodyOf(hull).facets).map((flat) => flat.normal)
    : regions.map((side) => scaled(side, -1));
  const sides: Vec3[] = [];
  for (const side of [...regions, ...resting.slice(0, MOST_HULL_FACES)]) {
    if (!sides.some((other) => dot(side, other) > SAME_SIDE)) sides.push(side);
  }
  return sides;
}

/** The turn that points `down` at the bed and squares the largest wall with the bed's front edge. */
export function turnDown(down: Vec3, flats: readonly Flat[]): Transform {
  const up = scaled(down, -1);
  const spare = pointAt([0, 1, 0, 1, 0, 0], Math.abs(up[1]) < 0.7 ? 0 : 1);
  const wall = flats.find(({ normal }) => Math.abs(dot(normal, up)) < 0.5)?.normal ?? spare;
  const back = unit(minus(wall, scaled(up, dot(wall, up))));
  return [...cross(back, up), 0, ...back, 0, ...up, 0];
}
