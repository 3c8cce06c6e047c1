import type { Mesh } from './mesh.js';
import { weld } from './weld.js';

export type Point = readonly [x: number, y: number];

/** A box with one corner at the origin. */
export function box(width: number, depth: number, height: number): Mesh {
  const corners: Point[] = [
    [0, 0],
    [width, 0],
    [width, depth],
    [0, depth],
  ];
  return prism(corners, height);
}

/** The corners of a regular polygon round the origin, anticlockwise. */
export function circle(radius: number, sides = 48): Point[] {
  return Array.from({ length: sides }, (_, i): Point => {
    const angle = (2 * Math.PI * i) / sides;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

/** An upright prism on an anticlockwise polygon, every corner of which can be seen from its first. */
export function prism(base: readonly Point[], height: number): Mesh {
  const caps = base.slice(2).flatMap((corner, i) => cap(base[0], base[i + 1], corner, height));
  return weld(Float32Array.from([...caps, ...walls(base, height)]));
}

/** An upright tube between two anticlockwise polygons with the same number of corners. */
export function tube(outer: readonly Point[], inner: readonly Point[], height: number): Mesh {
  const caps = outer.flatMap((corner, i) => {
    const next = (i + 1) % outer.length;
    return [...cap(corner, outer[next], inner[next], height), ...cap(corner, inner[next], inner[i], height)];
  });
  return weld(Float32Array.from([...caps, ...walls(outer, height), ...walls(inner.toReversed(), height)]));
}

function cap(a: Point, b: Point, c: Point, height: number): number[] {
  return [...a, height, ...b, height, ...c, height, ...a, 0, ...c, 0, ...b, 0];
}

function walls(ring: readonly Point[], height: number): number[] {
  return ring.flatMap((a, i) => {
    const b = ring[(i + 1) % ring.length];
    return [...a, 0, ...b, 0, ...b, height, ...a, 0, ...b, height, ...a, height];
  });
}
