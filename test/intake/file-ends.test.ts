import { expect, test } from 'vitest';
import { looksUnfinished } from '../../src/intake/file-ends.js';

test.each([
  ['; prusaslicer_config = end', false],
  [';SETTING_3 {}', false],
  [';Material#1 Cost: 0.04', false],
  ['PRINT_END', false],
  [';LAYER:4\nG1 X1', true],
])('G-code that ends in %j looks unfinished: %s', (ending, unfinished) => {
  const bytes = Buffer.from(`G28\nG1 X10 E1\n${ending}\n`);
  expect(looksUnfinished('plate.gcode', { size: bytes.length, head: bytes, tail: bytes })).toBe(unfinished);
});
