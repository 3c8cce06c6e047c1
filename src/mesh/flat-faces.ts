import { boundsOf, type Mesh } from './mesh.js';

/** Coordinates that agree to this many parts of a unit lie in one plane. */
const STEPS = 10_000;

/**
 * A mesh's whole area, and the levels of its flat faces: how far from the bounding box's lower side each plane lies
 * that is square to an axis and holds at least `leastShare` of that area.
 */
export function flatFacesOf(mesh: Mesh, leastShare: number): { area: number; levels: number[] } {
  const { positions, indices } = mesh;
  const { min } = boundsOf(mesh);
  const planes = [0, 1, 2].map(() => new Map<number, number>());
  const [u, v] = [new Float64Array(3), new Float64Array(3)];
  let area = 0;
  for (let corner = 0; corner < indices.length; corner += 3) {
    const first = 3 * indices[corner];
    for (let axis = 0; axis < 3; axis++) {
      u[axis] = positions[3 * indices[corner + 1] + axis] - positions[first + axis];
      v[axis] = positions[3 * indices[corner + 2] + axis] - positions[first + axis];
    }
    const own = Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
    area += own;
    for (let axis = 0; axis < 3; axis++) {
      if (STEPS * (Math.abs(u[axis]) + Math.abs(v[axis])) >= 1) continue;
      const level = Math.round(STEPS * (positions[first + axis] - min[axis]));
      planes[axis].set(level, (planes[axis].get(level) ?? 0) + own);
    }
  }
  const large = planes.flatMap((byLevel) => [...byLevel].filter(([, own]) => own >= leastShare * area));
  return { area, levels: large.map(([level]) => level / STEPS) };
}
