// Usage: npx tsx bench/schedule.ts KITS_FOLDER [--only batches|scale|month] [--seeds 5] [--max-hours 24] [--load 0.8]
//   [--steps 0]
import { parseArgs } from 'node:util';
import { benchBatches } from './schedule/batches.js';
import { benchMonth } from './schedule/month.js';
import { benchScale } from './schedule/scale.js';
import { idleFarm, loadParts, mixedFarm, type Work } from './schedule/stock.js';
import { listKits } from './support/kits.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    seeds: { type: 'string', default: '5' },
    'max-hours': { type: 'string', default: '24' },
    load: { type: 'string', default: '0.8' },
    steps: { type: 'string', default: '0' },
  },
});
const [folder] = positionals;
if (!folder) throw new Error('Give the folder that holds the kits: npx tsx bench/schedule.ts KITS_FOLDER');
const wants = (part: string): boolean => (values.only ?? part) === part;

if (wants('batches')) await benchBatches(folder);
if (wants('scale') || wants('month')) {
  const { config } = idleFarm(mixedFarm(12, 24));
  const kits: Work[][] = [];
  for (const { files } of listKits(folder)) kits.push(await loadParts(files, config));
  if (wants('scale')) benchScale(kits.flat());
  const [seeds, maxHours, load, steps] = [values.seeds, values['max-hours'], values.load, values.steps].map(Number);
  if (wants('month')) benchMonth(kits, { seeds, maxHours, load, steps });
}
