import { describe, expect, it } from 'vitest';
import { isInputError } from '../../src/common/errors.js';
import { createRandom, type Random } from '../../src/common/random.js';
import { mergeMeshes } from '../../src/mesh/mesh.js';
import { readModel } from '../../src/mesh/read-model.js';
import { circle, tube } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { asciiStl, bytesOf, cube, flipped, LIMITS, objText } from './shapes.js';
import { stepText } from './step-files.js';
import { component, group, item, meshXml, model, moved, object, setting, threeMf, zipped } from './three-mf-files.js';

/** MUTATIONS=100 runs a hundred times as many. */
const EFFORT = Number(process.env.MUTATIONS ?? 1);
const WORDS = [
  '',
  '0',
  '1',
  '2',
  '3',
  '-1',
  '0.5',
  '1e-40',
  '1e8',
  '1e38',
  '1e999',
  'NaN',
  '4294967296',
  '__proto__',
  '\\',
  '"',
];

const MESH = mergeMeshes([tube(circle(9, 5), circle(4, 5), 8), cube(20, 15), flipped(cube(5, 20))]);
const PROJECT = {
  '3D/3dmodel.model': model(
    '<m:colorgroup id="9"><m:color color="#FF0000"/></m:colorgroup>' +
      object(
        1,
        meshXml(mergeMeshes([cube(9), cube(5, 7)]), (i) => (i % 5 ? '' : ' p1="0"')),
        'pid="9" pindex="0"',
      ) +
      group(2, component(1, moved(30)), component(1, 'p:path="/3D/b.model"')),
    item(1) + item(2, moved(5)) + item(2, moved(50)),
    'unit="millimeter" requiredextensions="p"',
  ),
  '3D/b.model': model(object(1, cube(8)), ''),
  'Metadata/model_settings.config':
    `<config><object id="1"><volume firstid="0" lastid="11"/><volume firstid="12" lastid="23">${setting('modifier', 1)}</volume></object>` +
    `<object id="2">${setting('extruder', 1)}<part id="1" subtype="normal_part"/><part id="1" subtype="negative_part"/></object></config>`,
  'Metadata/PrusaSlicer3_project.json': '{"objects":[{"id":3,"volumes":[{"id":1,"type":"ModelPart"}]}]}',
};

/** One to three changes: a byte, a cut, a lost or repeated stretch, or an awkward word in place of a number. */
function mutate(bytes: Uint8Array, random: Random) {
  const below = (limit: number) => Math.floor(random() * limit);
  let text = Buffer.from(bytes).toString('latin1');
  for (let changes = 1 + below(3); changes > 0; changes--) {
    const at = below(text.length);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    const word = after.replace(/(?<![a-z])-?\d[\d.]*/, () => WORDS[below(WORDS.length)]);
    const byte = String.fromCharCode(below(256)) + after.slice(1);
    const endings = [
      '',
      after.slice(below(60)),
      after.slice(0, below(60)) + after,
      byte,
      byte,
      byte,
      word,
      word,
      word,
      word,
    ];
    text = before + endings[below(endings.length)];
  }
  return Buffer.from(text, 'latin1');
}

function mutateProject(random: Random) {
  const [name, text] = Object.entries(PROJECT)[Math.floor(random() * 4)];
  return zipped({ ...PROJECT, [name]: mutate(bytesOf(text), random) }, 0);
}

const from = (bytes: Uint8Array) => (random: Random) => mutate(bytes, random);

async function outcomeOf(bytes: Uint8Array, name: string) {
  try {
    const items = await readModel(bytes, name, LIMITS);
    const isSound = items.every(
      ({ mesh: { positions, indices }, transform, copies }) =>
        copies >= 1 &&
        indices.length > 0 &&
        [...positions, ...transform].every(Number.isFinite) &&
        indices.every((vertex) => 3 * vertex < positions.length),
    );
    return items.length > 0 && isSound ? 'read' : 'unsound result';
  } catch (error) {
    return isInputError(error) && /^.{20,400}\.$/.test(error.message) ? 'refused' : `${(error as Error).stack}`;
  }
}

describe('a mutated file ends in a sound result or a clear error', () => {
  it.each<[string, number, (random: Random) => Uint8Array]>([
    ['binary.stl', 500, from(writeStl(MESH))],
    ['ascii.stl', 500, from(bytesOf(asciiStl(MESH)))],
    ['part.obj', 500, from(bytesOf(`${objText(MESH)}f 1/1 3/1 5/1 7/1 9/1 2/1\n`))],
    ['archive.3mf', 200, from(threeMf('', PROJECT))],
    ['content.3mf', 300, mutateProject],
    ['part.step', 4, from(bytesOf(stepText([cube(10)])))],
  ])('%s', async (name, runs, make) => {
    const outcomes = new Set<string>();
    for (let seed = 1; seed <= runs * EFFORT; seed++) {
      const outcome = await outcomeOf(make(createRandom(seed)), name);
      expect(outcome, `seed ${seed}`).toMatch(/^(read|refused)$/);
      outcomes.add(outcome);
    }
    expect([...outcomes].sort()).toEqual(['read', 'refused']);
  });
});
