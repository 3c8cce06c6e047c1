import { expect, test } from 'vitest';
import { materialFor } from '../../../src/gcode/ready/material.js';
import type { ReadyGcode } from '../../../src/gcode/ready/types.js';

const held = (reason: RegExp) => ({ hold: expect.stringMatching(reason) });

test.each([
  [null, 205, 60, {}, { material: 'PLA' }],
  [null, 240, 80, { usual: 'PETG' }, { material: 'PETG' }],
  [null, 240, 80, {}, held(/240 °C on a bed of 80 °C, as for PETG. Set its material/)],
  [null, 0, 0, {}, held(/sliced for. Set its material/)],
  [null, 240, 80, { asked: 'PETG' }, { material: 'PETG' }],
  ['FLEX', 230, 50, {}, { material: 'TPU' }],
  ['FLEX', 230, 50, { loaded: ['flex'] }, { material: 'FLEX' }],
  ['PET', 240, 80, { asked: 'PETG' }, { material: 'PETG' }],
  ['ABS', 250, 100, { asked: 'PLA' }, held(/sliced for ABS, but PLA/)],
])('stated %s at %i and %i °C with %o', (material, nozzleTemperature, bedTemperature, farm, expected) => {
  const ready = { material, nozzleTemperature, bedTemperature } as ReadyGcode;
  expect(materialFor(ready, { usual: 'PLA', loaded: [], ...farm })).toEqual(expected);
});
