import { describe, expect, it } from 'vitest';
import { readModel } from '../../src/mesh/read-model.js';
import { areaNormal } from '../../src/mesh/triangle.js';
import { bytesOf, cube, isClosed, LIMITS, objText, refusalOf, trianglesOf, volumeOf } from './shapes.js';

const read = async (text: string, limits = {}) =>
  (await readModel(bytesOf(text), 'part.obj', { ...LIMITS, ...limits }))[0];
const CUBE = cube(10);
const TEXT = objText(CUBE);
const withCorners = (change: (corner: number) => string) =>
  TEXT.replace(/^f .*/gm, (line) => line.replace(/\d+/g, (corner) => change(Number(corner))));

describe('OBJ', () => {
  it.each([
    ['plain', TEXT],
    ['no final newline', TEXT.trimEnd()],
    [
      'CRLF, comments and other statements',
      `# hi\r\nmtllib gone.mtl\r\nvn 0 0 1\r\n${TEXT.replaceAll('\n', ' # 1 2\r\n')}`,
    ],
    ['texture and normal numbers', withCorners((corner) => `${corner}/1/2`)],
    ['negative numbers', withCorners((corner) => `${corner - 9}//1`)],
    ['continued lines', withCorners((corner) => `\\\n${corner}`)],
    ['a vertex that no face uses', `${TEXT}v 500 500 500\n`],
  ])('%s', async (_, text) => {
    const item = await read(text);
    expect(trianglesOf(item.mesh)).toEqual(trianglesOf(CUBE));
    expect(item.mesh.positions).toHaveLength(24);
    expect(item.notes).toEqual([]);
    expect(item.hold).toBeUndefined();
  });

  it('cuts a concave face, with a corner on a straight side, without overlap or crack', async () => {
    const outline = ['0 0', '15 0', '30 0', '30 30', '20 30', '20 10', '10 10', '10 30', '0 30'];
    const ring = outline.map((_, i) => i + 1);
    const vertices = [0, 5].flatMap((z) => outline.map((point) => `v ${point} ${z}`));
    const walls = ring.map((i) => `f ${i} ${(i % 9) + 1} ${(i % 9) + 10} ${i + 9}`);
    const ends = [`f ${ring.toReversed().join(' ')}`, `f ${ring.map((i) => i + 9).join(' ')}`];
    const { mesh, notes } = await read([...vertices, ...walls, ...ends, ''].join('\n'));
    const area = trianglesOf(mesh).reduce((sum, _, i) => sum + areaNormal(mesh, i, new Float64Array(3)), 0);
    expect(area).toBeCloseTo(2 * 700 + 5 * 160);
    expect(volumeOf(mesh)).toBeCloseTo(3500);
    expect(isClosed(mesh)).toBe(true);
    expect(notes).toEqual([]);
  });

  it('says that objects stay together and colours are ignored', async () => {
    const { notes } = await read(`o a\n${TEXT.replace(/^(v .*)/gm, '$1 1 0 0').replace('f ', 'o b\nf ')}`);
    expect(notes).toEqual([expect.stringMatching(/2 objects/), expect.stringMatching(/colours/)]);
  });

  it('refuses or holds what looks cut off', async () => {
    const start = `v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nv 9 9 9\nf 1 3 2\nf 1 2 4`;
    expect(await refusalOf(() => read(start))).toMatch(/cut off/);
    expect((await read(`${start}\n`)).hold?.reason).toMatch(/may be cut off/);
    expect(await refusalOf(() => read(TEXT.slice(0, -3)))).toMatch(/cut off at line 20/);
  });

  it.each([
    [/names the vertex "9", but 8/, `${TEXT}f 1 2 9\n`],
    [/names the vertex "0"/, `${TEXT}f 0 1 2\n`],
    [/line 1: the coordinate "nan"/, `v nan 0 0\n${TEXT}`],
    [/NURBS/, `${TEXT}surf 0 1 0 1 1 2 3 4\n`],
    [/no triangles/, 'v 0 0 0\nv 1 1 1\nl 1 2\n'],
  ])('refuses: %s', async (cause, text) => {
    expect(await refusalOf(() => read(text))).toMatch(cause);
  });

  it('counts triangles and vertices against the limit', async () => {
    expect(await refusalOf(() => read(TEXT, { triangles: 11 }))).toMatch(/more than 11 triangles/);
    expect(await refusalOf(() => read('v 0 0 0\n'.repeat(40), { triangles: 11 }))).toMatch(/more vertices/);
  });
});
