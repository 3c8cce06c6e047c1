import { rm, writeFile } from 'node:fs/promises';
import type { Farm } from '../farm/farm.js';
import type { FileRequest } from '../farm/ports/order-desk.js';
import type { Mesh } from '../mesh/mesh.js';
import { box, circle, prism, tube } from '../mesh/solids.js';
import { writeStl } from '../mesh/write-stl.js';

function sampleParts(): { file: string; quantity: number; mesh: Mesh }[] {
  const bracket = prism(
    [
      [0, 0],
      [50, 0],
      [50, 8],
      [8, 8],
      [8, 40],
      [0, 40],
    ],
    10,
  );
  return [
    { file: 'sample-bracket.stl', quantity: 4, mesh: bracket },
    { file: 'sample-ring.stl', quantity: 2, mesh: tube(circle(32), circle(27), 8) },
    { file: 'sample-nut.stl', quantity: 6, mesh: tube(circle(10, 6), circle(5, 6), 6) },
    // It stands on its edge, to be laid flat.
    { file: 'sample-tag.stl', quantity: 2, mesh: box(45, 2, 25) },
  ];
}

/** Orders a few generated parts, which only simulated printers may take. */
export async function queueSamples(farm: Farm): Promise<void> {
  const files: FileRequest[] = [];
  try {
    for (const { mesh, ...part } of sampleParts()) {
      const path = farm.context.files.scratch();
      files.push({ ...part, path });
      await writeFile(path, writeStl(mesh));
    }
    await farm.desk.submit({ key: 'samples', name: 'Sample parts', files, notes: [] }, { sample: true });
  } finally {
    await Promise.all(files.map(({ path }) => rm(path, { force: true })));
  }
}
