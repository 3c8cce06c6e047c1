import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { Mesh } from '../../src/mesh/mesh.js';
import type { Unit } from '../../src/mesh/model.js';
import { isModelName, readModel } from '../../src/mesh/read-model.js';
import { box, circle, prism, tube } from '../../src/mesh/solids.js';
import { IDENTITY, scaling } from '../../src/mesh/transform.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { bytesOf, cube, LIMITS, objText, refusalOf, roundedSize } from './shapes.js';
import { item, model, object, threeMf, zipped } from './three-mf-files.js';

const read = async (bytes: Uint8Array, unit?: Unit) => (await readModel(bytes, 'part.stl', LIMITS, { unit }))[0];

describe('units', () => {
  it.each<[Unit, string, Mesh]>([
    ['inch', '50.8 × 25.4 × 12.7', box(2, 1, 0.5)],
    ['inch', '152.4 × 101.6 × 34.92', box(6, 4, 1.375)],
    ['inch', '254 × 101.6 × 6.35', box(10, 4, 0.25)],
    ['inch', '101.6 × 101.6 × 101.6', cube(4)],
    ['inch', '203.2 × 203.2 × 152.4', tube(circle(4, 4), circle(3.8, 4), 6)],
    [
      'inch',
      '152.4 × 101.6 × 76.2',
      prism(
        [
          [0, 0],
          [6, 0],
          [6, 0.625],
          [0.625, 0.625],
          [0.625, 4],
          [0, 4],
        ],
        3,
      ),
    ],
    ['m', '200 × 100 × 15', box(0.2, 0.1, 0.015)],
  ])('holds a model in %s, unscaled, and shows that it would be %s', async (unit, size, mesh) => {
    const found = await read(writeStl(mesh));
    expect(found.hold).toEqual({ likelyUnit: unit, reason: expect.stringContaining(size) });
    expect(roundedSize(found.mesh)).toEqual(roundedSize(mesh));
    expect(found.transform).toEqual(IDENTITY);
  });

  it.each<[string, Mesh]>([
    ['a thin M3 washer', tube(circle(3.5), circle(1.6), 0.5)],
    ['an M2 spacer', tube(circle(2), circle(1.1), 3)],
    ['a pin', prism(circle(1), 8)],
    ['a 5 mm cube', cube(5)],
    ['a one-layer shim', box(15, 4, 0.2)],
    ['a small one-layer shim', box(10, 10, 0.2)],
    ['a sleeve with a single wall', tube(circle(4), circle(3.6), 6)],
  ])('believes %s', async (_, mesh) => {
    expect((await read(writeStl(mesh))).hold).toBeUndefined();
  });

  it.each<[Unit, number]>([
    ['inch', 25.4],
    ['cm', 10],
    ['m', 1000],
    ['mm', 1],
  ])('applies %s when told', async (unit, scale) => {
    for (const bytes of [writeStl(cube(0.5)), bytesOf(objText(cube(0.5))), threeMf(model(object(1, cube(0.5))))]) {
      const found = await read(bytes, unit);
      expect(roundedSize(found.mesh)[0]).toBe(scale / 2);
      expect(found.transform).toEqual(scaling(scale));
      expect(found.hold).toBeUndefined();
    }
  });

  it('remarks on a small solid that could be in either unit', async () => {
    const found = await read(writeStl(box(6, 4, 1)));
    expect([found.hold, found.notes]).toEqual([undefined, [expect.stringMatching(/6 × 4 × 1 mm.*inches/)]]);
    expect((await read(writeStl(box(6, 4, 1)), 'mm')).notes).toEqual([]);
  });

  it('never applies a unit on top of one that the file names', async () => {
    const inInches = await read(threeMf(model(object(1, cube(1)), item(1), 'unit="inch"')), 'inch');
    expect(roundedSize(inInches.mesh)[0]).toBe(25.4);
    const plausible = await read(threeMf(model(object(1, cube(20)))), 'inch');
    expect(roundedSize(plausible.mesh)[0]).toBe(20);
    expect(plausible.notes).toEqual([expect.stringMatching(/"inch" was not applied/)]);
  });

  it('holds a 3MF that is tiny throughout, but not a tiny item among others', async () => {
    expect((await read(threeMf(model(object(1, cube(0.05)))))).hold?.likelyUnit).toBe('m');
    expect(
      (await read(threeMf(model(object(1, cube(1)) + object(2, cube(20)), item(1) + item(2))))).hold,
    ).toBeUndefined();
  });
});

describe('a file that is no model', () => {
  it.each<[RegExp, Uint8Array]>([
    [/is empty/, new Uint8Array()],
    [/web page.*Download it again/, bytesOf(`\n<!DOCTYPE html><html>${'<p>Sign in</p>'.repeat(50)}</html>`)],
    [/a picture/, Buffer.from(`\x89PNG\r\n\x1a\n${'\0'.repeat(200)}`, 'latin1')],
    [/a picture/, Buffer.from(`\xff\xd8\xff\xe0${'\x01'.repeat(200)}`, 'latin1')],
    [/Git LFS/, bytesOf('version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 684\n')],
    [/compressed archive/, gzipSync(writeStl(cube(10)))],
    [/ZIP archive, not a model/, zipped({ 'notes.txt': 'hello' })],
    [/not a model/, bytesOf('Bitte zwölf Stück drucken.\n'.repeat(9))],
    [/not a model/, bytesOf('404: Not Found')],
    [/not a model/, new Uint8Array(500).fill(0xa7)],
  ])('%s', async (cause, bytes) => {
    for (const name of ['part.stl', 'part.3mf', 'part.obj', 'part.step']) {
      const message = await refusalOf(() => readModel(bytes, name, LIMITS));
      expect(message).toMatch(cause);
      expect(message).not.toContain(name);
    }
  });
});

it('goes by the content when the name is wrong', async () => {
  const [found] = await readModel(writeStl(cube(10)), 'part.3mf', LIMITS);
  expect(roundedSize(found.mesh)).toEqual([10, 10, 10]);
});

it('refuses a file past the size limit', async () => {
  const message = await refusalOf(() =>
    readModel(new Uint8Array(2 ** 20 + 1), 'a.stl', { ...LIMITS, fileMegabytes: 1 }),
  );
  expect(message).toMatch(/limit of 1 MB.*limits.fileMegabytes/);
});

it('knows the names of models', () => {
  const names = ['a.STL', 'a.3mf', 'a.obj', 'a.Step', 'a.stp', 'a.stl.part', 'a.gcode', 'stl'];
  expect(names.filter(isModelName)).toEqual(names.slice(0, 5));
});
