import fc from 'fast-check';
import { expect, it } from 'vitest';
import { signedVolume } from '../../src/mesh/triangle.js';
import { convexHull } from '../../src/orient/hull.js';
import { cross, dot, minus, pointAt, unit } from '../../src/orient/vectors.js';
import { bridge, tumbled } from './shapes.js';

const cloud = (points: number[][]) => ({ positions: Float32Array.from(points.flat()), indices: new Uint32Array() });

it('wraps a tumbled bridge in its box', () => {
  expect(signedVolume(convexHull(tumbled(bridge(20)), 64)!, [0, 0, 0])).toBeCloseTo(36 * 20 * 18, 0);
});

it('has no hull for points in a plane', () => {
  expect(convexHull(tumbled(cloud([0, 1, 2, 3, 4].map((i) => [i, i * i, 0]))), 64)).toBeNull();
});

it('is closed and holds every point of a lattice, where many share a line or a plane', () => {
  const step = fc.integer({ min: 0, max: 4 });
  fc.assert(
    fc.property(fc.array(fc.tuple(step, step, step), { minLength: 20, maxLength: 80 }), (points) => {
      const { positions, indices } = convexHull(cloud(points), 64)!;
      expect(indices.length / 3).toBe((2 * positions.length) / 3 - 4);
      for (let corner = 0; corner < indices.length; corner += 3) {
        const [a, b, c] = [0, 1, 2].map((i) => pointAt(positions, indices[corner + i]));
        const normal = unit(cross(minus(b, a), minus(c, a)));
        expect(Math.max(0, ...points.map((point) => dot(normal, minus(point, a)) || 0))).toBeLessThan(1e-3);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});
