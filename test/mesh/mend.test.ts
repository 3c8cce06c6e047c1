import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src/common/random.js';
import { mend } from '../../src/mesh/mend/mend.js';
import { type Mesh, mergeMeshes } from '../../src/mesh/mesh.js';
import { box, circle, prism, tube } from '../../src/mesh/solids.js';
import { rotation, transformMesh } from '../../src/mesh/transform.js';
import { cube, flipped, isClosed, meshFrom, refusalOf, trianglesOf, volumeOf, without } from './shapes.js';

/** Welded as an STL would be. */
const mended = (...meshes: Mesh[]) => mend(meshFrom(trianglesOf(mergeMeshes(meshes))));
const hollow = (side: number, at: number) => flipped(cube(side, at));
const ROD = prism(circle(10), 30);

describe('sound meshes are left exactly as they are', () => {
  it.each<[string, Mesh[]]>([
    ['a tube', [tube(circle(10), circle(5), 20)]],
    ['a cavity', [cube(30), hollow(10, 10)]],
    ['an island in a cavity', [cube(30), hollow(20, 5), cube(10, 10)]],
    ['a solid within a solid', [cube(30), cube(10, 10)]],
    ['overlapping bodies', [cube(10), cube(10, 5)]],
    ['a cavity across two overlapping bodies', [cube(30), cube(30, 20, 1, 1), flipped(cube(16, 17, 5, 5))]],
    ['bodies that share an edge', [cube(10), cube(10, 10, 10, 0)]],
    ['bodies that share a face', [cube(10), cube(10, 10, 0, 0)]],
    ['every triangle twice', [cube(10), cube(10)]],
    ['a cavity whose wall has every triangle twice', [cube(30), cube(30), hollow(10, 10)]],
  ])('%s', (_, meshes) => {
    const { mesh, notes } = mended(...meshes);
    expect(trianglesOf(mesh)).toEqual(trianglesOf(mergeMeshes(meshes)));
    expect(notes).toEqual([]);
  });
});

describe('facing', () => {
  it.each([0.1, 0.5, 0.9, 1])('is restored with a share of %f flipped', (share) => {
    const random = createRandom(7);
    const { mesh, notes } = mended(flipped(ROD, () => random() < share));
    expect(isClosed(mesh)).toBe(true);
    expect(volumeOf(mesh)).toBeCloseTo(volumeOf(ROD));
    expect(notes[0]).toMatch(/flipped faces|inside-out/);
  });

  it.each<[string, Mesh[], number]>([
    ['a hollow model inside out', [hollow(30, 0), cube(10, 10)], 26000],
    ['the same with an island', [hollow(30, 0), cube(20, 5), hollow(10, 10)], 20000],
    ['only the outer wall inside out', [hollow(30, 0), hollow(10, 10)], 26000],
    ['one of two bodies inside out', [cube(20), hollow(10, 30)], 9000],
    ['an inside-out body resting on another', [cube(20), flipped(cube(10, 5, 5, 20))], 9000],
    ['two overlapping bodies inside out', [hollow(20, 0), hollow(10, 15)], 9000],
    ['a flipped face in a cavity', [cube(30), flipped(hollow(10, 10), (i) => i === 0)], 26000],
    ['a cavity in a holed wall', [without(cube(30), (_, i) => i === 4), hollow(10, 10)], 26000],
  ])('%s', (_, meshes, volume) => {
    expect(volumeOf(mended(...meshes).mesh)).toBeCloseTo(volume);
  });

  it('turns an inside-out ring in the hole of a tube, which is no cavity', () => {
    const [outer, inner] = [tube(circle(20), circle(15), 10), tube(circle(10), circle(5), 10)];
    expect(volumeOf(mended(outer, flipped(inner)).mesh)).toBeCloseTo(volumeOf(outer) + volumeOf(inner));
  });

  it('keeps a cavity whose wall has a hole too large to close', () => {
    const cup = without(prism(circle(20), 30), (points) => points.every(([, , z]) => z === 30));
    const cavity = flipped(cube(10, -5, -5, 10));
    expect(trianglesOf(mended(cup, cavity).mesh)).toEqual(trianglesOf(mergeMeshes([cup, cavity])));
  });

  it('leaves an inward shell that breaks through a wall, and says so', () => {
    const { mesh, notes } = mended(cube(30), flipped(cube(10, 10, 10, 25)));
    expect(volumeOf(mesh)).toBeCloseTo(26000);
    expect(notes).toEqual([expect.stringMatching(/may be meant as a hollow/)]);
  });
});

describe('holes', () => {
  it.each<[string, Mesh, (points: number[][], i: number) => boolean, string]>([
    ['a missing triangle', cube(10), (_, i) => i === 3, '1 small hole'],
    ['a missing side', cube(10), (points) => points.every(([x]) => x === 10), '1 small hole'],
    ['two that touch at a vertex', ROD, (_, i) => i === 10 || i === 14, '2 small holes'],
    ['the end of a long rod', prism(circle(2), 80), (points) => points.every(([, , z]) => z === 80), '1 small hole'],
  ])('%s is closed without a new vertex', (_, whole, which, note) => {
    const { mesh, notes } = mended(without(whole, which));
    expect(isClosed(mesh)).toBe(true);
    expect(volumeOf(mesh)).toBeCloseTo(volumeOf(whole));
    expect(mesh.positions).toHaveLength(whole.positions.length);
    expect(notes).toEqual([`Closed ${note}.`]);
  });

  it.each<[string, Mesh]>([
    ['a large opening', without(ROD, (points) => points.every(([, , z]) => z === 30))],
    [
      'the missing end of a pipe',
      without(tube(circle(3), circle(2), 200), (points) => points.every(([, , z]) => z === 0)),
    ],
    ['a loose triangle', meshFrom([...trianglesOf(cube(10)), trianglesOf(cube(5, 20))[0]])],
  ])('%s is left, with a note', (_, open) => {
    const { mesh, notes } = mended(open);
    expect(trianglesOf(mesh)).toEqual(trianglesOf(open));
    expect(notes).toEqual([expect.stringMatching(/open edges/)]);
  });

  it('joins triangles that rounding has set apart', () => {
    const random = createRandom(3);
    const shake = (point: number[]) => point.map((value) => value + 2e-5 * (random() - 0.5));
    const { mesh, notes } = mended(meshFrom(trianglesOf(ROD).map((points) => points.map(shake))));
    expect(isClosed(mesh)).toBe(true);
    expect(mesh.indices).toHaveLength(ROD.indices.length);
    expect(notes).toEqual([expect.stringMatching(/Joined/)]);
  });

  it('bridges a wider gap and moves nothing', () => {
    const triangles = trianglesOf(cube(10));
    triangles[0][0][2] += 0.05;
    const { mesh } = mended(meshFrom(triangles));
    expect(isClosed(mesh)).toBe(true);
    expect(trianglesOf(mesh).slice(0, 12)).toEqual(trianglesOf(meshFrom(triangles)));
  });
});

describe('what is no model', () => {
  const sheet = without(box(50, 40, 1), (points) => points.some(([, , z]) => z > 0));

  it('a flat sheet, however tilted', async () => {
    expect(await refusalOf(() => mended(sheet))).toMatch(/flat/);
    expect(await refusalOf(() => mended(transformMesh(sheet, rotation([1, 2, 3], 1))))).toMatch(/flat/);
    expect(await refusalOf(() => mended(box(50, 40, 0)))).toMatch(/flat/);
  });

  it('a line or a point', async () => {
    expect(await refusalOf(() => mended(box(50, 0, 0)))).toMatch(/no area/);
    expect(await refusalOf(() => mended(box(0, 0, 0)))).toMatch(/no area/);
  });

  it('but one thin layer is a model', () => {
    expect(volumeOf(mended(box(300, 300, 0.05)).mesh)).toBeCloseTo(4500);
  });
});
