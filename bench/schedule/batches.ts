import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { timeBudget } from '../../src/common/budget.js';
import { createRandom } from '../../src/common/random.js';
import { createNester } from '../../src/nest/nester.js';
import { planFarm } from '../../src/schedule/plan-farm.js';
import { HOUR } from '../../src/schedule/units.js';
import { listKits } from '../support/kits.js';
import { printTable } from '../support/table.js';
import { demandFor, idleFarm, loadParts, processorMilliseconds, START, timed } from './stock.js';

const SEARCH_SECONDS = 5;
const CASES = [
  { farm: 'paper', copies: 1 },
  { farm: 'day-shift', copies: 10 },
];

/** Each kit as one batch on idle printers, as the plan command does it, by both strategies. */
export async function benchBatches(folder: string): Promise<void> {
  for (const { farm, copies } of CASES) {
    const { config, input } = idleFarm(JSON.parse(readFileSync(join(folder, '..', 'farms', `${farm}.json`), 'utf8')));
    const rows: (string | number)[][] = [];
    for (const kit of listKits(folder)) {
      const parts = await loadParts(kit.files, config);
      const demand = parts.map((work, i) => demandFor(`part${i}`, work, copies, { orderId: kit.name }));
      for (const strategy of ['paper', 'best'] as const) {
        const nester = createNester({ spacing: input.spacing, strategy });
        const search = { budget: timeBudget(SEARCH_SECONDS, processorMilliseconds), random: createRandom(1) };
        const run = timed(() => planFarm({ ...input, strategy, demand, layouts: 'all' }, { nester, search }));
        const plates = run.result.printers.flatMap((printer) => printer.plates);
        const hours = (Math.max(...plates.map(({ endAt }) => endAt)) - START) / HOUR;
        const bound = plates.reduce((sum, { seconds }) => sum + seconds, 0) / 3600 / input.printers.length;
        const placed = plates.reduce((sum, plate) => sum + plate.copies.length, 0);
        const over = `${(100 * (hours / bound - 1)).toFixed(1)}%`;
        rows.push([kit.name, placed, strategy, plates.length, hours.toFixed(1), over, run.seconds.toFixed(2)]);
      }
    }
    const header = ['Kit', 'Copies', 'Strategy', 'Plates', 'Hours', 'Over the bound', 'Processor seconds'];
    printTable(`${farm}.json, ${copies} of each part`, header, rows);
  }
}
