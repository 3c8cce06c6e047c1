import { writeFile } from 'node:fs/promises';
import { createSlicer } from '../../adapters/slicers/index.js';
import { estimatePlate } from '../../src/estimate/estimate.js';
import { measurePart } from '../../src/estimate/features.js';

/**
 * The real machines and profiles with an instant `slice`, for tests that go through hundreds of plates. Its G-code
 * names the plate's copies and has the estimate as its time. `before` may throw, or give other figures.
 */
export function quickSlicer(before = (_request): unknown => undefined) {
  const real = createSlicer();
  return {
    ...real,
    async slice(request) {
      const { objects, printer, process, outputPath } = request;
      const parts = objects.map((object) => ({ features: measurePart(object.mesh), aids: object, copies: 1 }));
      const { seconds, grams } = estimatePlate(parts, real.profile(printer, process));
      const usage = { seconds, grams, ...((await before(request)) as object) };
      const lines = [
        `;TIME:${Math.round(usage.seconds)}`,
        `;PLATE:${outputPath}`,
        ...objects.map(({ label }) => `EXCLUDE_OBJECT_DEFINE NAME=${label}`),
        ...['M190 S60', 'M109 S200', 'G1 X10 Y10 E1', 'M104 S0', 'M140 S0', ''],
      ];
      await writeFile(outputPath, lines.join('\n'));
      return usage;
    },
  };
}
