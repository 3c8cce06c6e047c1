// The real daemon on the data folder of its argument, but for the slicing engine: a thousand real slices would take
// the benchmark's cores for an hour. Each plate gets the estimate as its figures, and a megabyte of G-code.
import { copyFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startDaemon } from '../src/daemon/daemon.js';
import { createLog } from '../src/daemon/log.js';
import { estimatePlate } from '../src/estimate/estimate.js';
import { found } from '../src/farm/context.js';
import type { Workshop } from '../src/farm/ports/workshop.js';
import type { CopyLayout } from '../src/farm/records.js';
import { createWorkshop } from '../src/workers/workshop.js';

const data = process.argv[2];
const gcode = join(data, 'stand-in.gcode');
await writeFile(
  gcode,
  `;TIME:7200\nM190 S60\nM109 S200\n${'G1 X100.123 Y100.456 E1234.5678\n'.repeat(32_768)}M104 S0\n`,
);

const slice: Workshop['slice'] = async ({ printer, process, copies, outputPath }) => {
  await copyFile(gcode, outputPath);
  const { store, slicer } = (await starting).farm.context;
  const parts = (copies as CopyLayout[]).map((copy) => {
    return { features: found(store.geometries, copy.geometryId, 'geometry').value.features, aids: copy, copies: 1 };
  });
  const { seconds, grams } = estimatePlate(parts, slicer.profile(printer, process));
  return { seconds, grams };
};

const starting = startDaemon({
  ...{ data, host: '127.0.0.1', port: 0, log: createLog('info') },
  workshop: ({ folder }) => ({ ...createWorkshop({ filesFolder: folder, configFolder: data }, 8), slice }),
});
const daemon = await starting;

process.on('message', async ({ id, endThreads }: { id: number; endThreads?: boolean }) => {
  if (endThreads) await daemon.farm.context.workshop.close();
  else globalThis.gc?.();
  process.send?.({ id, result: process.memoryUsage().heapUsed });
});
process.once('SIGTERM', () => daemon.close().then(() => process.exit()));
