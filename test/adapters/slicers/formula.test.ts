import { expect, it } from 'vitest';
import { definitionIds, loadDefinition } from '../../../adapters/slicers/cura/definitions.js';
import { parseFormula } from '../../../adapters/slicers/cura/formula.js';
import { loadSurvey } from '../../../adapters/slicers/cura/models.js';

const evaluate = (source: string) =>
  parseFormula(source)((name) => {
    if (name === 'width') return 0.4;
    if (name === 'pattern') return 'grid';
    throw new Error(`no ${name}`);
  });

it.each([
  ['1 + 2 * 3 - 4 / 2', 5],
  ['-2 ** 2 + 2 ** 3 ** 2', 508],
  ['[-7 // 2, -7 % 3, 1e2, .5]', [-4, 2, 100, 0.5]],
  ['[round(2.5), round(3.5), round(0.126, 2), int(-1.7)]', [2, 4, 0.13, -1]],
  ["1 if pattern == 'lines' else 2 if pattern in ('grid', 'cubic') else 3", 2],
  ["pattern not in ['grid'] or not width > 1 and 7", 7],
  ['0 < width < 0.3', false],
  ['True or missing', true],
  ['True == 1', true],
  ["max(extruderValues('width')) + extruderValue(0, 'width')", 0.8],
  ['max(map(abs, [-3, 2]))', 3],
  [`'a\\n' + ("b" if width else '')`, 'a\nb'],
])('evaluates %s as Python does', (source, value) => {
  expect(evaluate(source)).toEqual(value);
});

it.each([
  ['1 +', 'ends too soon'],
  ['1 2', 'unexpected 2'],
  ['process.exit(1)', 'unknown function'],
  ['constructor(1)', 'unknown function'],
  ['1 / 0', 'division by zero'],
  ['pattern * 2', 'not a number'],
])('refuses %s', (source, message) => {
  expect(() => evaluate(source)).toThrow(message);
});

it('parses every formula of the base definition', () => {
  const formulas = [...loadDefinition('fdmprinter').settings.values()].flatMap(({ value }) =>
    typeof value === 'string' ? [value] : [],
  );
  expect(formulas.map(parseFormula).length).toBeGreaterThan(200);
});

it('has a recorded outcome for every printer definition', () => {
  const { offered, refused } = loadSurvey();
  expect([...offered.map(({ id }) => id), ...Object.keys(refused)].sort()).toEqual(
    ['generic', ...definitionIds()].sort(),
  );
});
