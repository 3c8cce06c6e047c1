import { timeBudget } from '../../src/common/budget.js';
import { createRandom } from '../../src/common/random.js';
import { createNester } from '../../src/nest/nester.js';
import { planFarm } from '../../src/schedule/plan-farm.js';
import type { Demand, Strategy } from '../../src/schedule/types.js';
import { DAY, HOUR } from '../../src/schedule/units.js';
import { printTable } from '../support/table.js';
import { commit } from './ledger.js';
import { demandFor, idleFarm, mixedFarm, processorMilliseconds, QUALITY, START, timed, type Work } from './stock.js';

const [PRINTERS, PARTS, COPIES, PARTS_PER_ORDER] = [200, 500, 10_000, 4];

/** Replans of a large farm, on the daemon's terms: only plates that can be committed are laid out. */
export function benchScale(stock: Work[]): void {
  const runs: [Strategy, number][] = [
    ['paper', 0],
    ['best', 0],
    ['best', 2],
  ];
  printTable(
    `${PRINTERS} printers, ${COPIES} copies of ${PARTS} parts: processor seconds for one replan`,
    [
      'Strategy',
      'Search budget',
      'Cold',
      'Nothing changed',
      'Plates given up',
      'Urgent order',
      'Plates given up',
      'Urgent copies committed',
    ],
    runs.map(([strategy, seconds]) => [strategy, `${seconds} s`, ...measure(stock, strategy, seconds)]),
  );
}

function measure(stock: Work[], strategy: Strategy, seconds: number): (string | number)[] {
  const { input } = idleFarm(mixedFarm(PRINTERS, 24));
  const { printers } = input;
  const random = createRandom(1);
  const nester = createNester({ spacing: input.spacing, strategy });
  const demand = new Map<string, Demand>();
  for (let i = 0; i < PARTS; i++) {
    const order = Math.floor(i / PARTS_PER_ORDER);
    const work = stock[i % stock.length];
    // A key of its own, so that a model that is used twice shares no work.
    const geometry = { ...structuredClone(work.geometry), key: `part${i}` };
    const process = { material: printers[order % printers.length].loaded.material, quality: QUALITY };
    const terms = {
      orderId: `order${order}`,
      process,
      arrivedAt: START - order * HOUR,
      due: START + (3 + (order % 8)) * DAY,
    };
    demand.set(`part${i}`, demandFor(`part${i}`, { ...work, geometry }, COPIES / PARTS, terms));
  }
  const addUrgent = (partId: string): void => {
    demand.set(partId, demandFor(partId, stock[0], 2, { priority: 10 }));
  };
  const isCommitted = (partId: string): number => 2 - (demand.get(partId)?.copies ?? 0);
  const replan = (): [string, number] => {
    // The daemon plans in a worker, which gets a fresh copy of the input each time.
    const copy = structuredClone({ ...input, strategy, demand: [...demand.values()] });
    const run = timed(() =>
      planFarm(copy, { nester, search: { budget: timeBudget(seconds, processorMilliseconds), random } }),
    );
    return [run.seconds.toFixed(2), commit(printers, demand, run.result)];
  };

  for (const printer of printers) Object.assign(printer, { bedClear: false, freeAt: START + random() * 8 * HOUR });
  addUrgent('first');
  const [cold] = replan();
  const unchanged = replan();
  addUrgent('second');
  return [cold, ...unchanged, ...replan(), `${isCommitted('first')} of 2 cold, ${isCommitted('second')} of 2 warm`];
}
