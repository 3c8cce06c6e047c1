import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createRandom, type Random } from '../../src/common/random.js';
import { quantityInName } from '../../src/intake/quantity-in-name.js';
import { parseSheet } from '../../src/intake/sheet/read-sheet.js';
import { tempFolder } from '../support/temp.js';
import { collectAt, materials, stl, write, zip } from './support.js';

const SPLINTERS = [
  ...'",;\t\n\r:-[]{}&*!#|>%\0x9/.'.split(''),
  '<<: ',
  '\ufeff',
  '---\n',
  '? ',
  '1e999',
  '__proto__',
  '!!binary ',
];

function mutate(original: Uint8Array, random: Random) {
  const upTo = (limit: number) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let changes = 1 + upTo(4); changes > 0; changes--) {
    const [at, from] = [upTo(bytes.length), upTo(bytes.length)];
    const pieces = [[upTo(256)], [], SPLINTERS[upTo(SPLINTERS.length)], bytes.subarray(from, from + upTo(30))];
    const piece = Buffer.from(pieces[upTo(pieces.length)] as Uint8Array);
    bytes = Buffer.concat([
      bytes.subarray(0, at),
      piece,
      bytes.subarray(at + (random() < 0.5 ? piece.length : upTo(4))),
    ]);
  }
  return bytes;
}

const sheets = {
  'order.csv':
    'Due: 24 March 2027\nfile;qty;infill;due;material\n"a.stl";4;22,5%;3/24/27 2:30 pm;PLA\nb;1 200;;2027-03-24T10:00+01:00;\n',
  'order.yaml':
    'defaults: &all { infill: 20 }\nparts:\n  - file: a.stl\n    qty: 4\n    due: 2027-03-24\n    <<: *all\n  - b.stl: 2\n',
};

test.each(Object.entries(sheets))('every mutation of %s ends in sound values or a question', (name, text) => {
  const random = createRandom(1);
  const ends = new Set<string>();
  for (let round = 0; round < 300; round++) {
    const sheet = parseSheet(mutate(Buffer.from(text), random), name, { materials, timezone: 'UTC', stems: [] });
    for (const { wishes, questions } of [sheet.general, ...sheet.rows]) {
      const { quantity = 1, infill = 0, due = 1, material = 'PLA' } = wishes;
      const sound = [Number.isSafeInteger(quantity) && quantity >= 0, infill >= 0 && infill <= 100, due > 0];
      expect([...sound, materials.includes(material)], `round ${round}`).not.toContain(false);
      for (const question of questions) expect(question.startsWith(name)).toBe(true);
      ends.add(questions.length > 0 ? 'question' : 'values');
    }
  }
  expect(ends.size).toBe(2);
});

test('every mutation of a name gives a whole quantity, a question or neither', () => {
  const random = createRandom(2);
  for (let round = 0; round < 3000; round++) {
    const name = String(mutate(Buffer.from(['clip_x4', '4x_M3x10', 'clip (x4) (1)'][round % 3]), random));
    const { quantity, question } = quantityInName(name);
    expect(quantity === undefined || (Number.isInteger(quantity) && quantity > 0 && !question), name).toBe(true);
  }
});

test('every mutation of an archive ends in files or a refusal', async () => {
  const random = createRandom(3);
  const archive = zip({ 'files/a.stl': stl(), 'in.zip': zip({ 'b.stl': stl() }), 'order.csv': 'file,qty\na,2' });
  const [folder, scratchFolder] = [tempFolder(), tempFolder()];
  const ends = new Set<boolean>();
  for (let round = 0; round < 60; round++) {
    write(folder, { 'kit.zip': mutate(archive, random) });
    const { request, refused } = await collectAt(join(folder, 'kit.zip'), { scratchFolder });
    expect(request.files.length + refused.length, `round ${round}`).toBeGreaterThan(0);
    for (const { path } of request.files) expect(path.startsWith(scratchFolder)).toBe(true);
    ends.add(request.files.length > 0);
  }
  expect(ends.size).toBe(2);
});
