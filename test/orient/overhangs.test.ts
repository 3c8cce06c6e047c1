import { describe, expect, it } from 'vitest';
import { type Mesh, mergeMeshes } from '../../src/mesh/mesh.js';
import { box, circle, tube } from '../../src/mesh/solids.js';
import { IDENTITY } from '../../src/mesh/transform.js';
import { measureOverhangs, overhangMask } from '../../src/orient/overhangs.js';
import { stand } from '../../src/orient/stance.js';
import { bridge, gallows, lathe, moved, orient, profile, turned, unwelded } from './shapes.js';

const poseOf = (mesh: Mesh) => orient(mesh, { mode: 'never' }).pose;
const measure = (mesh: Mesh) => measureOverhangs(stand(mesh, IDENTITY).mesh);

// biome-ignore format: one corner after another
const flare = (degrees: number, rise: number) =>
  profile([[0, 0], [30, 0], [30 + rise * Math.tan((degrees * Math.PI) / 180), rise], [0, rise]], 20);
// biome-ignore format: one corner after another
const spike = lathe([[0, 5], [2, 15.5], [0, 15.5]]);
// biome-ignore format: one corner after another
const cup = lathe([[0, 0], [15, 0], [15, 20], [12, 20], [0, 3]]);

describe('what prints without supports', () => {
  it.each<[string, Mesh]>([
    ['a box', box(20, 20, 20)],
    ['a 45° chamfer', flare(45, 30)],
    ['a short 60° ramp', flare(59, 4)],
    ['a 20 mm bridge', bridge(20)],
    ...[7, 22, 61, 110, 158].map((degrees): [string, Mesh] => [
      `a bridge ${degrees}° askew`,
      turned(bridge(25), [0, 0, 1], degrees),
    ]),
    ['a bridge of unwelded triangles', unwelded(bridge(20))],
    ['a ledge of 1.5 mm', gallows(1.5)],
    ['a level screw hole', levelHole(2.5)],
    ['a level bore of 20 mm', levelHole(10)],
    ['boxes stacked as separate shells', mergeMeshes([box(50, 50, 5), moved(box(40, 40, 5), 5, 5, 5)])],
    ['a shell sunk into another', mergeMeshes([box(50, 50, 5), moved(box(40, 40, 9), 5, 5, 2)])],
    ['an arm on a built-in support', mergeMeshes([gallows(20), moved(box(19, 20, 19.8), 11, 0, 0)])],
    ['a cup with a pointed hollow', cup],
  ])('%s', (_, mesh) => {
    expect(poseOf(mesh)).toMatchObject({ needsSupports: false, supportArea: 0 });
    expect(overhangMask(mesh)).not.toContain(1);
  });
});

/** A block with a round hole through it, lying level. */
function levelHole(radius: number): Mesh {
  const inner = circle(radius);
  const outer = inner.map(([x, y]) =>
    [x, y].map((value) => (value * (radius + 3)) / Math.max(Math.abs(x), Math.abs(y))),
  );
  return turned(tube(outer as [number, number][], inner, 15), [1, 0, 0], 90);
}

describe('what needs supports', () => {
  it.each<[string, Mesh]>([
    ['an arm of 5 mm', gallows(5)],
    ['a long 60° slope', flare(60, 20)],
    ['a short 80° slope', flare(80, 2)],
    ['an arm askew', turned(gallows(6), [0, 0, 1], 22)],
    ['a 60 mm bridge', bridge(60)],
    ['a floating block', mergeMeshes([box(20, 20, 5), moved(box(10, 10, 5), 5, 5, 8)])],
    ['a floating crumb', mergeMeshes([box(20, 20, 5), moved(box(1, 1, 1), 5, 5, 8)])],
    ['a steep spike that hangs from a bridge', mergeMeshes([bridge(20), moved(spike, 18, 10, 0)])],
    [
      'a tongue between two walls that it does not touch',
      mergeMeshes([box(24, 4, 20), box(4, 24, 20), moved(box(4, 24, 20), 20, 0, 0), moved(box(10, 20, 2), 7, 2, 10)]),
    ],
  ])('%s', (_, mesh) => {
    expect(poseOf(mesh).needsSupports).toBe(true);
    expect(overhangMask(mesh)).toContain(1);
  });

  it('measures the arm beyond its ledge, and the room under it', () => {
    const { looseArea, supportVolume } = measure(gallows(22));
    expect(looseArea / (20 * 20)).toBeCloseTo(1, 1);
    expect(supportVolume / looseArea).toBeCloseTo(20, 1);
  });

  it('counts support only down to the part below', () => {
    const { looseArea, supportVolume } = measure(mergeMeshes([gallows(22), box(40, 20, 12)]));
    expect(supportVolume / looseArea).toBeCloseTo(8, 1);
  });

  it('marks the underside of the arm alone, wherever the mesh lies', () => {
    const mesh = moved(gallows(20), 100, -40, 7);
    const marked = [...overhangMask(mesh).entries()].filter(([, flag]) => flag).map(([triangle]) => triangle);
    const heights = marked.flatMap((triangle) =>
      [0, 1, 2].map((corner) => mesh.positions[3 * mesh.indices[3 * triangle + corner] + 2]),
    );
    expect(heights).toEqual(Array(6).fill(27));
  });

  it('reads an inside-out mesh as the solid that it shows', () => {
    const inverted = ({ positions, indices }: Mesh) => ({ positions, indices: indices.toReversed() });
    expect(poseOf(inverted(box(20, 20, 20)))).toMatchObject({ needsSupports: false, bottomArea: 400 });
    expect(poseOf(inverted(gallows(20))).needsSupports).toBe(true);
  });
});

describe('brims', () => {
  it.each<[string, Mesh, boolean]>([
    ['a cube', box(20, 20, 20), false],
    ['a small washer', tube(circle(3), circle(1.6), 1), false],
    ['a thin tall wall', box(60, 2, 40), true],
    ['a tall pin', box(5, 5, 28), true],
    ['a part whose weight is beside its foot', gallows(80), true],
  ])('%s', (_, mesh, wanted) => {
    expect(poseOf(mesh).needsBrim).toBe(wanted);
  });
});
