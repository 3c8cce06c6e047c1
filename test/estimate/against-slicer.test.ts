import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createSlicer } from '../../adapters/slicers/index.js';
import { printerSchema } from '../../src/config/printer-schema.js';
import { estimatePlate } from '../../src/estimate/estimate.js';
import { measurePart } from '../../src/estimate/features.js';
import { box, circle, prism, tube } from '../../src/mesh/solids.js';
import { tempFolder } from '../support/temp.js';
import { BARE, moved, SUPPORTED, table } from './shapes.js';

const mixed = [
  { mesh: moved(table(), 40, 40, 0), ...SUPPORTED },
  { mesh: moved(tube(circle(12), circle(9), 8), 90, 55, 0), ...BARE },
  { mesh: moved(box(30, 20, 6), 45, 80, 0), ...BARE, brim: true },
];
const pin = [{ mesh: moved(prism(circle(5), 12), 90, 90, 0), ...BARE }];
const pipe = [{ mesh: moved(tube(circle(35), circle(34.1), 8), 110, 110, 0), ...BARE }];

it.each([
  ['a mixed plate', 'jgaurora_z_603s', 'standard', mixed],
  ['a mixed plate', 'creality_ender3', 'draft', mixed],
  ['a pin that waits for its layers to cool', 'prusa_i3_mk3', 'standard', pin],
  ['a thin-walled pipe', 'creality_ender3', 'standard', pipe],
])('comes near the embedded slicer for %s on %s, %s', async (_, model, quality, parts) => {
  const slicer = createSlicer();
  const printer = printerSchema.parse({ id: 'one', model });
  const process = { material: 'PLA', quality };
  const objects = parts.map((part, i) => ({ ...part, label: `PART_${i}` }));
  const outputPath = join(tempFolder(), 'plate.gcode');
  const sliced = await slicer.slice({ printer, process, objects, outputPath, timeoutSeconds: 170 });

  const entries = parts.map(({ mesh, ...aids }) => ({ features: measurePart(mesh), aids, copies: 1 }));
  const estimated = estimatePlate(entries, slicer.profile(printer, process));
  expect(Math.abs(estimated.seconds / sliced.seconds - 1)).toBeLessThan(0.1);
  expect(Math.abs(estimated.grams / sliced.grams - 1)).toBeLessThan(0.1);
});
