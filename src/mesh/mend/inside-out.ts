import type { Mesh, Vec3 } from '../mesh.js';
import { reverseTriangle } from '../triangle.js';
import type { Body } from './bodies.js';
import { probesOf, windingNumber } from './winding.js';

/** A winding number above this is inside. It is well under a half, so that a holed wall still guards its cavity. */
const INSIDE = 0.25;
/** Triangles and boxes looked at, about two seconds' worth. Then the rest turn only if all so far did. */
const MOST_WORK = 40_000_000;
/** A body with less than this share of the largest one's volume is rounding noise, and faces no way. */
const NOISE_SHARE = 1e-9;

/**
 * Turns the bodies that face inwards right side out, in place. One that faces inwards within another is a cavity and
 * stays; the cavities of a turned body turn with it. `doubtful` counts those left because they are only partly within.
 */
export function turnRightSideOut(mesh: Mesh, bodies: readonly Body[]): { turned: number; doubtful: number } {
  const solids = bodies.filter((body) => body.isSolid).sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
  const settled = bodies.filter((body) => !body.isSolid);
  const withoutInside = settled.length;
  const turned = new Set<Body>();
  let doubtful = 0;
  let work = 0;

  function surroundings(point: Vec3): { isInside: boolean; isInsideTurned: boolean } {
    let winding = 0;
    let turnedWinding = 0;
    work += settled.length;
    for (const other of settled) {
      if (other.isSolid && !isWithinBox(point, other)) continue;
      const share = windingNumber(mesh, other.triangles, point);
      work += other.triangles.length;
      winding += share;
      if (turned.has(other)) turnedWinding += share;
    }
    return { isInside: Math.abs(winding) > INSIDE, isInsideTurned: turnedWinding > INSIDE };
  }

  function mustTurn(body: Body): boolean {
    if (Math.abs(body.volume) <= NOISE_SHARE * Math.abs(solids[0].volume)) return false;
    if (body.volume > 0 && turned.size === 0) return false;
    if (work > MOST_WORK) return turned.size > 0 && turned.size === settled.length - withoutInside;
    const around = settled.length > 0 ? probesOf(mesh, body).map(surroundings) : [];
    const inside = around.filter((probe) => probe.isInside);
    const isEnclosed = inside.length > 0 && inside.length === around.length;
    const isAmongTurned = inside.every((probe) => probe.isInsideTurned);
    if (body.volume > 0) return isEnclosed && isAmongTurned;
    if (!isEnclosed && !isAmongTurned) doubtful++;
    return !isEnclosed && isAmongTurned;
  }

  for (const body of solids) {
    if (mustTurn(body)) {
      for (const triangle of body.triangles) reverseTriangle(mesh.indices, triangle);
      turned.add(body);
    }
    settled.push(body);
  }
  return { turned: turned.size, doubtful };
}

function isWithinBox([x, y, z]: Vec3, { min, max }: Body): boolean {
  return x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1] && z >= min[2] && z <= max[2];
}
