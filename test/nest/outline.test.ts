import { expect, it } from 'vitest';
import { createRandom } from '../../src/common/random.js';
import { type Mesh, mergeMeshes } from '../../src/mesh/mesh.js';
import { box, circle, tube } from '../../src/mesh/solids.js';
import { rotation, transformMesh, translation } from '../../src/mesh/transform.js';
import { weld } from '../../src/mesh/weld.js';
import { outlineOf } from '../../src/nest/outline.js';
import { extentOf, type Point, placedRings, signedDistance } from './exact-check.js';
import { shapeOf } from './shapes.js';

function trianglesOf({ positions, indices }: Mesh) {
  const corners = Array.from(indices, (index): Point => [positions[3 * index], positions[3 * index + 1]]);
  return Array.from({ length: indices.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3));
}

function expectCovered(mesh: Mesh, every = 1) {
  const rings = placedRings(outlineOf(mesh).rings);
  let farthest = -Infinity;
  for (const [a, b, c] of trianglesOf(mesh).filter((_, i) => i % every === 0)) {
    const mix = (u: number, v: number) => [0, 1].map((k) => a[k] + u * (b[k] - a[k]) + v * (c[k] - a[k])) as Point;
    for (const point of [a, b, c, mix(0.5, 0), mix(0, 0.5), mix(0.5, 0.5), mix(0.3, 0.3)]) {
      farthest = Math.max(farthest, signedDistance(point, rings));
    }
  }
  expect(farthest).toBeLessThan(1e-9);
  return rings;
}

it('gives a box its exact rectangle', () => {
  const { rings, area } = outlineOf(transformMesh(box(30, 20, 5), translation(-5, 7, 0)));
  expect(rings.map((ring) => ring.length)).toEqual([8]);
  expect(extentOf(placedRings(rings))).toEqual({
    left: expect.closeTo(-5),
    right: expect.closeTo(25),
    front: expect.closeTo(7),
    back: expect.closeTo(27),
  });
  expect(area).toBe(600);
});

it('keeps a through-hole, clockwise, and fills a blind one', () => {
  const ring = tube(circle(30), circle(20), 5);
  const open = outlineOf(ring);
  expect(open.rings.map((one) => Math.sign(shapeOf([one]).outline.area))).toEqual([1, -1]);
  expect(open.area / (Math.PI * 500)).toBeCloseTo(1.01, 1);
  expectCovered(ring);
  expect(outlineOf(mergeMeshes([ring, transformMesh(box(42, 42, 1), translation(-21, -21, 0))])).rings).toHaveLength(1);
});

it('covers any heap of triangles, and strays less than 0.15 mm from it', () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = createRandom(seed);
    const positions = Float32Array.from(
      { length: 3 * 14 },
      () => (seed % 2 ? random() : Math.floor(random() * 4) / 4) * 60,
    );
    const firsts = Array.from({ length: 9 }, () => Math.floor(random() * 14));
    const corners = firsts.flatMap((first) => [first, first + 1 + random() * 6, first + 7 + random() * 7]);
    const mesh = { positions, indices: Uint32Array.from(corners, (corner) => corner % 14) };
    const triangles = trianglesOf(mesh);
    for (const corner of expectCovered(mesh).flat()) {
      expect(Math.min(...triangles.map((triangle) => signedDistance(corner, [triangle])))).toBeLessThan(0.15);
    }
  }
});

it('covers a tilted mesh with missing and reversed triangles', () => {
  const random = createRandom(3);
  const { positions, indices } = transformMesh(tube(circle(25), circle(15), 12), rotation([1, 2, 0], 0.5));
  const damaged = Array.from({ length: indices.length / 3 }, (_, i) => [...indices.slice(3 * i, 3 * i + 3)])
    .filter(() => random() < 0.7)
    .flatMap((corners) => (random() < 0.3 ? corners.reverse() : corners));
  expectCovered({ positions, indices: Uint32Array.from(damaged) });
});

it('covers an upright wall that has two sides and no thickness', () => {
  const wall = weld(Float32Array.of(0, 0, 0, 30, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 9, 30, 0, 0));
  expect(extentOf(expectCovered(wall)).right).toBeCloseTo(30);
});

it('stays small for a field of a thousand pins', () => {
  const pins = Array.from({ length: 1000 }, (_, i) => translation((i % 40) * 3, Math.floor(i / 40) * 3, 0));
  const mesh = mergeMeshes(pins.map((shift) => transformMesh(box(2, 2, 5), shift)));
  expect(JSON.stringify(outlineOf(mesh)).length).toBeLessThan(40_000);
  expectCovered(mesh, 211);
});

it('is empty for an empty mesh, and refuses corners that are not numbers', () => {
  expect(outlineOf(weld(new Float32Array()))).toEqual({ rings: [], area: 0 });
  expect(() => outlineOf(weld(Float32Array.of(0, 0, 0, 1, 0, 0, Number.NaN, 1, 0)))).toThrow(/not a number/);
});
