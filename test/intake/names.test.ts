import { expect, test } from 'vitest';
import { filamentInName } from '../../src/intake/filaments.js';
import { platesInName, quantityInName } from '../../src/intake/quantity-in-name.js';
import { materials } from './support.js';

test.each(
  `clip_x4|clip-x4|clip x4|clip x 4|clip_X4|clip ×4|clip_ｘ４|clip (x4)|clip(4x)|clip [x4]|clip (print 4x)|clip_4x|clip 4x
  |4x_clip|4x clip|4 x clip|4X-clip|clip_qty4|clip qty 4|clip_4pcs|4 pcs clip|clip_x4 (1)|clip_x4 - Copy|clip_x4_v2
  |clip_x_4|clip 4 off|clip_x04|M3x10_screw_x4|bracket_20x40_x4|bracket_20x40 x4|gear_2_x4|clip_v2 x4|4x_608_holder|4x_clip_x4|clip (x4) left
  |clip (qty: 4)|clip_quantity_4|clip_print_4_times|зажим_х4|зажим 4 шт`
    .split('|')
    .map((name) => name.trim()),
)('%s is four copies', (name) => {
  expect(quantityInName(name)).toEqual({ rest: expect.any(String), quantity: 4 });
});

test.each(
  `M3x10_screw|screw_M3x10|screw M3 x10|bracket_20x40|bracket 20 x 40|20 x 40 bracket|4x4_plate|box4|hex_nut|linux4|x4
  |plate_20_x_40|clip (1)|clip_4|lens_1.5x|2x_scale_boat|boat_scaled_2x|Sidewinder X2 duct|bin_2x3x6|plate_20_x40_x60mm
  |boat_2x_scale|boat_scaled_2x_left|bracket_20x_40|4xAA_holder|2xM3_plate|clip_x4.5|clip_1x_left|Büx4`
    .split('|')
    .map((name) => name.trim()),
)('%s gives no quantity', (name) => {
  expect(quantityInName(name)).toEqual({ rest: expect.any(String) });
});

test.each(
  `x4_clip|clip_x4_left|bracket 20 x40|2x_clip_x4|clip_x0|clip_4x_left|clip_qty4_left|clip_4pcs_black|4xClip|clip.x4
  |clip_x4(mirrored)|clip_x4.stl|clip_print4x|夹子x4|bracket_20mm_x_40|shelf 10cm x 20`
    .split('|')
    .map((name) => name.trim()),
)('%s is a question', (name) => {
  expect(quantityInName(name)).toEqual({ rest: expect.any(String), question: expect.stringMatching(/How many/) });
});

test.each([
  ['petg', { material: 'PETG' }],
  ['PET-G', { material: 'PETG' }],
  ['Red', { colour: 'red' }],
  ['Black ASA parts', { material: 'ASA', colour: 'black' }],
  ['PLA_galaxy-black', { material: 'PLA', colour: 'Galaxy Black' }],
  ['light blue', { colour: 'light blue' }],
  ['gray', { colour: 'Grey' }],
  ['PETG-CF', { material: 'PETG-CF' }],
  ['Black Widow', {}],
  ['plates', {}],
  ['parts', {}],
])('a folder called %s means %o', (folder, wishes) => {
  expect(filamentInName(folder, { materials, colours: ['Galaxy Black', 'Grey'] })).toEqual(wishes);
});

test.each([
  ['clip_x4', 4],
  ['4x_clip_0.2mm_PLA_MK3S_1h5m', undefined],
  ['clip_x4_0.4n_0.2mm_PETG_MK4_32m', undefined],
  ['clip (x4)_PLA_1h5m', undefined],
  ['clip_x4_0.2mm_PLA_MK3S_1h5m_x3', 3],
])('G-code called %s is printed %s times', (name, quantity) => {
  const { rest: _, ...read } = platesInName(name);
  expect(read).toEqual({ quantity });
});
