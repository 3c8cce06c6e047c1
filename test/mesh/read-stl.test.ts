import { describe, expect, it } from 'vitest';
import { mergeMeshes } from '../../src/mesh/mesh.js';
import { readStl } from '../../src/mesh/read-stl.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { asciiStl, bytesOf, cube, LIMITS, refusalOf, trianglesOf, volumeOf } from './shapes.js';

const BOX = box(10, 20.5, 30);
const TEXT = asciiStl(BOX);

function binary(change: (bytes: Buffer) => unknown = () => {}, tail: Uint8Array = new Uint8Array()) {
  const bytes = Buffer.concat([writeStl(BOX), tail]);
  change(bytes);
  return bytes;
}

describe('every form of STL gives the same mesh', () => {
  it.each<[string, Uint8Array, RegExp?]>([
    ['binary', binary()],
    ['binary whose header says solid', binary((bytes) => bytes.write('solid part\nfacet normal'))],
    ['the same with a trailing byte', binary((bytes) => bytes.write('solid part'), bytesOf('\n')), /1 byte after/],
    ['padded with zeros', binary(undefined, new Uint8Array(100)), /100 bytes after/],
    ['followed by a comment', binary(undefined, bytesOf('made by a slicer '.repeat(9).slice(0, 100))), /100 bytes/],
    ['with a count of zero', binary((bytes) => bytes.writeUInt32LE(0, 80)), /whole file/],
    ['with too low a count', binary((bytes) => bytes.writeUInt32LE(7, 80)), /counts 7 triangles and it holds 12/],
    ['with a reversed normal', binary((bytes) => bytes.writeFloatLE(-1, 92)), /1 wrong normal/],
    ['ASCII', bytesOf(TEXT)],
    ['capitals', bytesOf(TEXT.toUpperCase())],
    ['CRLF and a leading space', bytesOf(` ${TEXT.replaceAll('\n', '\r\n')}`)],
    ['CR', bytesOf(TEXT.replaceAll('\n', '\r'))],
    ['one line', bytesOf(TEXT.replaceAll('\n', ' '))],
    ['a byte-order mark', bytesOf(`\ufeff${TEXT}`)],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['keywords in the name', bytesOf(asciiStl(BOX, '月 facet vertex solid'))],
    ['a name padded with zeros', bytesOf(asciiStl(BOX, `part${'\0'.repeat(70)}`))],
    ['exponents', bytesOf(TEXT.replaceAll('20.5', '+2.05E+001').replaceAll('30', '300e-1'))],
    ['decimal commas', bytesOf(TEXT.replaceAll('.', ','))],
    ['words after keywords', bytesOf(TEXT.replace(/(endloop|endfacet)/g, '$1 some words'))],
    ['keywords in two words', bytesOf(TEXT.replace(/end(loop|facet|solid)/g, 'end $1'))],
    ['no endfacet', bytesOf(TEXT.replaceAll('endfacet', ''))],
    ['no normals', bytesOf(TEXT.replaceAll(' normal 0 0 0', ''))],
    ['a NaN normal', bytesOf(TEXT.replace('normal 0 0 0', 'normal -nan 1.#QNAN 0')), /1 wrong normal/],
    ['no endsolid', bytesOf(TEXT.replace('endsolid part\n', '')), /"endsolid" is missing/],
  ])('%s', (_, bytes, note) => {
    const { mesh, notes } = readStl(bytes);
    expect(trianglesOf(mesh)).toEqual(trianglesOf(BOX));
    expect(notes).toEqual(note ? [expect.stringMatching(note)] : []);
  });

  it('keeps several solids together', () => {
    const { mesh, notes } = readStl(bytesOf(asciiStl(cube(10)) + asciiStl(cube(5, 20))));
    expect(volumeOf(mesh)).toBeCloseTo(1125);
    expect(notes).toEqual([expect.stringMatching(/2 solids/)]);
  });
});

describe('a cut-off STL is refused', () => {
  it('binary, wherever it is cut', async () => {
    const whole = writeStl(mergeMeshes([BOX, cube(5, 40)]));
    for (let length = 34; length < whole.length; length++) {
      expect(await refusalOf(() => readStl(whole.subarray(0, length)))).toMatch(/cut off/);
    }
  });

  it('ASCII, wherever it is cut before the last facet ends', async () => {
    for (let length = 5; length < TEXT.lastIndexOf('endfacet'); length++) {
      expect(await refusalOf(() => readStl(bytesOf(TEXT.slice(0, length))))).toMatch(/cut off/);
    }
  });

  it('ASCII, cut at the start of a second solid', async () => {
    expect(await refusalOf(() => readStl(bytesOf(`${TEXT}solid lid\n`)))).toMatch(/cut off/);
  });

  it('of full length, with a middle or an end that was never written', async () => {
    expect(await refusalOf(() => readStl(binary((bytes) => bytes.fill(0, 110, 622))))).toMatch(/only zeros/);
    expect(await refusalOf(() => readStl(binary((bytes) => bytes.fill(0, bytes.length - 50))))).toMatch(/only zeros/);
  });
});

describe('a damaged STL is refused with the cause', () => {
  it.each<[RegExp, Uint8Array]>([
    [/not numbers \(NaN\)/, binary((bytes) => bytes.writeFloatLE(Number.NaN, 100))],
    [/impossibly large/, binary((bytes) => bytes.writeFloatLE(1e30, 100))],
    [/two binary STL files/, binary(undefined, writeStl(BOX))],
    [/line 4: the coordinate "nan"/, bytesOf(TEXT.replace('vertex 0', 'vertex nan'))],
    [/more than three corners/, bytesOf(TEXT.replace('endloop', 'vertex 1 1 1 endloop'))],
    [/fewer than three corners/, bytesOf(TEXT.replace(/vertex.*/, ''))],
    [/no triangles/, bytesOf('solid a\nendsolid a\n')],
    [/no triangles/, new Uint8Array(84)],
  ])('%s', async (cause, bytes) => {
    expect(await refusalOf(() => readStl(bytes))).toMatch(cause);
  });

  it.each([binary(), bytesOf(TEXT)])('past the triangle limit, and not at it (%#)', async (bytes) => {
    expect(await refusalOf(() => readStl(bytes, { ...LIMITS, triangles: 11 }))).toMatch(
      /more than 11 .*limits.triangles/,
    );
    expect(readStl(bytes, { ...LIMITS, triangles: 12 }).mesh.indices).toHaveLength(36);
  });
});

it.each([
  ['within the word that opens the next solid', `${TEXT}sol`],
  ['after a closed body of its last solid', TEXT + TEXT.slice(0, TEXT.lastIndexOf('endsolid'))],
])('refuses an ASCII file cut %s', async (_, text) => {
  expect(await refusalOf(() => readStl(bytesOf(text)))).toMatch(/cut off/);
});
