import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { boundsOf, type Mesh, mergeMeshes } from '../../src/mesh/mesh.js';
import { box, circle, prism, tube } from '../../src/mesh/solids.js';
import { transformMesh } from '../../src/mesh/transform.js';
import { weld } from '../../src/mesh/weld.js';
import type { Pose } from '../../src/orient/types.js';
import { cross, dot } from '../../src/orient/vectors.js';
import { ballRings, bridge, gallows, lathe, moved, orient, tumbled, turned, weights } from './shapes.js';

const row = ({ transform: m }: Pose, at: number): [number, number, number] => [m[4 * at], m[4 * at + 1], m[4 * at + 2]];
const onlyShifts = (pose: Pose) =>
  expect([0, 1, 2].flatMap((at) => row(pose, at))).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1]);

describe('modes', () => {
  it('never only shifts, even a tumbled part, and says what that pose needs', () => {
    const { pose, runnersUp } = orient(tumbled(box(40, 30, 5)), { mode: 'never' });
    onlyShifts(pose);
    expect(pose).toMatchObject({ asGiven: true, needsBrim: true });
    expect(runnersUp).toEqual([]);
  });

  it('auto keeps a sound pose that always would change', () => {
    const upright = turned(box(20, 15, 40), [0, 0, 1], 30);
    const { pose, runnersUp } = orient(upright);
    onlyShifts(pose);
    expect(pose.reason).toBe(
      'Kept as in the file, since the pose is sound: it rests on 300 mm², is 40 mm tall and has no overhangs.',
    );
    expect(runnersUp[0].score).toBeGreaterThan(pose.score);
    expect(orient(upright, { mode: 'always' }).pose.height).toBeCloseTo(15, 3);
  });

  it('auto keeps a bridge, and always keeps the turn of a part that already lies best', () => {
    onlyShifts(orient(bridge(20)).pose);
    onlyShifts(orient(turned(box(40, 30, 5), [0, 0, 1], 17), { mode: 'always' }).pose);
  });

  describe.each(['best', 'paper'] as const)('auto with %s', (strategy) => {
    it.each<[string, Mesh, number]>([
      ['a plate on its edge', box(80, 3, 50), 3],
      ['a thick plate on its edge', box(60, 5, 25), 5],
      ['a tumbled plate', tumbled(box(80, 50, 3)), 3],
      ['a tumbled tube', tumbled(tube(circle(10), circle(7), 25)), 25],
      ['a plate half a degree askew', turned(box(30, 30, 5), [1, 0, 0], 0.5), 5],
      ['a mushroom', mergeMeshes([prism(circle(6), 15), moved(prism(circle(25), 4), 0, 0, 15)]), 19],
    ])('turns %s', (_, mesh, height) => {
      const { pose, runnersUp } = orient(mesh, { strategy });
      expect(pose).toMatchObject({ asGiven: false, needsSupports: false, needsBrim: false });
      expect(pose.height).toBeCloseTo(height, 2);
      expect(pose.reason).toMatch(/^Turned /);
      expect(runnersUp.filter(({ asGiven }) => asGiven)).toHaveLength(1);
    });
  });
});

describe('scores', () => {
  it('paper sums bottom area and perimeter less support contact area, each by its weight', () => {
    const mesh = mergeMeshes([box(10, 10, 10), moved(box(4, 5, 2), 20, 0, 8)]);
    const set = { ...weights, bottomArea: 2, bottomPerimeter: 3, supportArea: 5 };
    const { pose } = orient(mesh, { mode: 'never', strategy: 'paper', weights: set });
    expect(pose.score).toBeCloseTo((2 * 100 + 3 * 40 - 5 * 20) / (600 + 76), 5);
  });

  it.each(['best', 'paper'] as const)('%s follows the weights', (strategy) => {
    // This cup has the larger area on its floor and the longer outline on its rim.
    const cup = tumbled(mergeMeshes([prism(circle(10), 2), moved(tube(circle(10), circle(8), 10), 0, 0, 2)]));
    const only = (factor: string) => {
      const set = Object.fromEntries(Object.keys(weights).map((key) => [key, +(key === factor)])) as typeof weights;
      return orient(cup, { mode: 'always', strategy, weights: set }).pose.bottomArea;
    };
    expect(only('bottomArea')).toBeCloseTo(313, 0);
    expect(only('bottomPerimeter')).toBeCloseTo(113, 0);
  });

  it('lists a handful of distinct runners-up, best first', () => {
    const { pose, runnersUp } = orient(tumbled(gallows(20)));
    const found = [pose, ...runnersUp].filter(({ asGiven }) => !asGiven);
    expect(found).toHaveLength(4);
    for (const [i, one] of found.entries()) {
      for (const later of found.slice(i + 1)) {
        expect(dot(row(one, 2), row(later, 2))).toBeLessThan(0.95);
        expect(one.score).toBeGreaterThanOrEqual(later.score);
      }
    }
  });
});

describe('round shapes', () => {
  it('sets a dome on its flat', () => {
    const { pose } = orient(tumbled(lathe([[0, 0], ...ballRings(20, 20, 12)])));
    expect(pose).toMatchObject({ needsSupports: false, needsBrim: false });
    expect(pose.height).toBeCloseTo(20, 2);
  });

  it('sets a dimpled ball on the rim of its dimple', () => {
    const rings = ballRings(20, 20, 3);
    const { pose } = orient(tumbled(lathe([[0, -15], ...rings], 96)));
    expect(pose.height).toBeCloseTo(20 - rings[0][1], 1);
    expect(pose.bottomArea).toBeGreaterThan(10);
  });

  it('stands a long thin-walled pipe on its end', () => {
    const { pose } = orient(tumbled(tube(circle(10), circle(8.5), 100)));
    expect(pose.height).toBeCloseTo(100, 2);
    expect(pose.needsSupports).toBe(false);
  });

  it('cradles a small ball in supports', () => {
    expect(orient(lathe(ballRings(6))).pose.reason).toMatch(/needs supports to keep it from rolling/);
  });

  it('gives a ball supports, a brim and runners-up', () => {
    const { pose, runnersUp } = orient(tumbled(lathe(ballRings(25))));
    expect(pose).toMatchObject({ needsSupports: true, needsBrim: true });
    expect(runnersUp.length).toBeGreaterThanOrEqual(2);
  });
});

describe('damaged input', () => {
  const soup = (...corners: number[]) => weld(Float32Array.from(corners));

  it.each<[string, Mesh]>([
    ['a point', soup(1, 1, 1, 1, 1, 1, 1, 1, 1)],
    ['a line', soup(0, 0, 0, 5, 5, 5, 9, 9, 9)],
    ['a level triangle', soup(0, 0, 0, 9, 0, 0, 0, 9, 0)],
    ['a slanted triangle', soup(0, 0, 0, 0, 9, 2, 9, 0, 3)],
    ['a speck', box(1e-6, 1e-6, 1e-6)],
    ['an arm a kilometre long', gallows(1e6)],
    ['a box far from the origin', moved(tumbled(box(9, 9, 9)), 1e6, 1e6, 1e6)],
  ])('poses %s', (_, mesh) => {
    for (const mode of ['auto', 'always', 'never'] as const) {
      const orientation = orient(mesh, { mode });
      // JSON has no NaN or Infinity, so they would not come back.
      expect(JSON.parse(JSON.stringify(orientation))).toEqual(orientation);
      expect(orientation.pose.reason).not.toMatch(/NaN|Infinity/);
    }
  });

  it('lays an open mesh flat', () => {
    const { positions, indices } = tumbled(box(60, 40, 4));
    expect(orient({ positions, indices: indices.slice(0, -6) }).pose.height).toBeCloseTo(4, 3);
  });

  it('refuses a mesh with no triangles or with no numbers', () => {
    expect(() => orient(soup())).toThrow(InputError);
    expect(() => orient(soup(0, 0, 0, 1, 0, 0, 0, Number.NaN, 0))).toThrow(/not a number/);
  });
});

it('gives only rigid poses that rest centred on the bed, and lays any tumbled box on its largest side', () => {
  const length = fc.integer({ min: 3, max: 60 });
  const axis = fc.tuple(length, length, length);
  fc.assert(
    fc.property(axis, axis, fc.integer({ min: 0, max: 359 }), (size, about, degrees) => {
      const mesh = moved(turned(box(...size), about, degrees), 30, -70, 11);
      const { pose, runnersUp } = orient(mesh, { mode: 'always' });
      expect(pose.height / Math.min(...size)).toBeLessThan(1.05);
      for (const one of [pose, ...runnersUp]) {
        const { min, max } = boundsOf(transformMesh(mesh, one.transform));
        for (const zero of [min[0] + max[0], min[1] + max[1], min[2], max[2] - one.height])
          expect(zero).toBeCloseTo(0, 3);
        for (const at of [0, 1, 2]) expect(dot(row(one, at), row(one, at))).toBeCloseTo(1, 9);
        expect(dot(cross(row(one, 0), row(one, 1)), row(one, 2))).toBeCloseTo(1, 9);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
