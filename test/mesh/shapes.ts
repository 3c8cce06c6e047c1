import { expect } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { farmSchema } from '../../src/config/schema.js';
import { type Mesh, sizeOf } from '../../src/mesh/mesh.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh, translation } from '../../src/mesh/transform.js';
import { weld } from '../../src/mesh/weld.js';

export const LIMITS = farmSchema.parse({}).limits;

export const bytesOf = (text: string) => new TextEncoder().encode(text);

export const cube = (side: number, x = 0, y = x, z = x) => transformMesh(box(side, side, side), translation(x, y, z));

/** Each triangle as its three points. */
export function trianglesOf({ positions, indices }: Mesh) {
  const points = Array.from(indices, (vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
  return Array.from({ length: points.length / 3 }, (_, i) => points.slice(3 * i, 3 * i + 3));
}

export const meshFrom = (triangles: number[][][]) => weld(Float32Array.from(triangles.flat(2)));

export const flipped = (mesh: Mesh, which: (i: number) => boolean = () => true) =>
  meshFrom(trianglesOf(mesh).map((points, i) => (which(i) ? points.toReversed() : points)));

export const without = (mesh: Mesh, which: (points: number[][], i: number) => boolean) =>
  meshFrom(trianglesOf(mesh).filter((points, i) => !which(points, i)));

/** Worked out apart from the code under test. */
export const volumeOf = (mesh: Mesh) =>
  trianglesOf(mesh).reduce(
    (sum, [a, b, c]) =>
      sum +
      (a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0])) /
        6,
    0,
  );

export const roundedSize = (mesh: Mesh) => sizeOf(mesh).map((length) => Number(length.toFixed(3)));

/** Whether every edge is run as often one way as the other. */
export function isClosed(mesh: Mesh) {
  const edges = trianglesOf(mesh).flatMap((points) => points.map((point, i) => [point, points[(i + 1) % 3]]));
  return `${edges.map(([a, b]) => `${a}>${b}`).sort()}` === `${edges.map(([a, b]) => `${b}>${a}`).sort()}`;
}

export function asciiStl(mesh: Mesh, name = 'part') {
  const facets = trianglesOf(mesh).map(
    (points) =>
      `facet normal 0 0 0\n outer loop\n${points.map((p) => `  vertex ${p.join(' ')}\n`).join('')} endloop\nendfacet\n`,
  );
  return `solid ${name}\n${facets.join('')}endsolid ${name}\n`;
}

export function objText({ positions, indices }: Mesh) {
  const lines: string[] = [];
  for (let at = 0; at < positions.length; at += 3) lines.push(`v ${positions.subarray(at, at + 3).join(' ')}`);
  for (let at = 0; at < indices.length; at += 3)
    lines.push(
      `f ${indices
        .slice(at, at + 3)
        .map((v) => v + 1)
        .join(' ')}`,
    );
  return `${lines.join('\n')}\n`;
}

/** The message of the InputError that the work ends in. */
export async function refusalOf(work: () => unknown) {
  const outcome = await Promise.resolve()
    .then(work)
    .catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return (outcome as InputError).message;
}
