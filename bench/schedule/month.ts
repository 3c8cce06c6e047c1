import { createNester } from '../../src/nest/nester.js';
import { printTable } from '../support/table.js';
import { type Outcome, type Policy, simulate } from './simulate.js';
import { idleFarm, mixedFarm, type Work } from './stock.js';
import { DAYS, makeOrders } from './workload.js';

const PRINTERS = 12;
const NAMES: Record<Policy, string> = { single: 'One part a job', paper: 'The paper', best: 'Plateherd' };

export interface MonthOptions {
  seeds: number;
  maxHours: number;
  /** Ordered print time over what the farm could print round the clock. */
  load: number;
  /** The search budget of each replan. */
  steps: number;
}

/** Thirty busy days under three policies, each with the same orders and the same luck. */
export function benchMonth(kits: Work[][], { seeds, maxHours, load, steps }: MonthOptions): void {
  const { input } = idleFarm(mixedFarm(PRINTERS, maxHours));
  const { spacing } = input;
  const [best, paper] = (['best', 'paper'] as const).map((strategy) => createNester({ spacing, strategy }));
  const workloads = Array.from({ length: seeds }, (_, i) => makeOrders(input, kits, paper, load, i + 1));
  const rows = (['single', 'paper', 'best'] as const).map((policy) => {
    const nester = policy === 'best' ? best : paper;
    const runs = workloads.map((orders, i) => simulate(input, orders, { policy, nester, steps, seed: i + 1 }));
    const mean = (key: keyof Outcome): number => runs.reduce((sum, run) => sum + run[key], 0) / seeds;
    return [
      NAMES[policy],
      `${mean('copies').toFixed(0)} (${runs.map(({ copies }) => copies).join(', ')})`,
      `${(100 * mean('utilisation')).toFixed(1)}%`,
      `${mean('lateOrders').toFixed(0)} of ${mean('dueOrders').toFixed(0)} (${runs.map(({ lateOrders }) => lateOrders).join(', ')})`,
      (mean('lateDays') / Math.max(1, mean('lateOrders'))).toFixed(1),
      mean('visits').toFixed(0),
      mean('givenUp').toFixed(0),
    ];
  });
  const ordered = workloads.flat().reduce((sum, { copies }) => sum + copies, 0) / seeds;
  printTable(
    `${DAYS} days, load ${load}, plates up to ${maxHours} h, ${ordered.toFixed(0)} copies ordered: mean (each seed)`,
    ['Policy', 'Copies finished', 'Utilisation', 'Late orders', 'Days late, each', 'Visits', 'Plates given up'],
    rows,
  );
}
