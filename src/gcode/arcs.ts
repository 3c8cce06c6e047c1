import type { Point } from '../mesh/solids.js';

/** Chords of 5° stray from their arc by a thousandth of its radius. */
const STEP = Math.PI / 36;

/** The centre of an arc given by its radius; a negative radius asks for the longer way round. */
export function arcCentre(from: Point, to: Point, radius: number, clockwise: boolean): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const chord = Math.hypot(dx, dy) || 1;
  const side = clockwise === radius > 0 ? -1 : 1;
  const rise = (side * Math.sqrt(Math.max(0, radius ** 2 - chord ** 2 / 4))) / chord;
  return [from[0] + dx / 2 - rise * dy, from[1] + dy / 2 + rise * dx];
}

/** Points along an arc, ending with `to`. An arc that ends where it began is a whole circle. */
export function arcPoints(from: Point, to: Point, centre: Point, clockwise: boolean): Point[] {
  const radius = Math.hypot(from[0] - centre[0], from[1] - centre[1]);
  const start = Math.atan2(from[1] - centre[1], from[0] - centre[0]);
  const direction = clockwise ? -1 : 1;
  let sweep = direction * (Math.atan2(to[1] - centre[1], to[0] - centre[0]) - start);
  if (sweep <= 0) sweep += 2 * Math.PI;
  const steps = Math.ceil(sweep / STEP) || 1;
  return Array.from({ length: steps }, (_, step): Point => {
    const angle = start + (direction * sweep * (step + 1)) / steps;
    return step === steps - 1 ? to : [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
  });
}
