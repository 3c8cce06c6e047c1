// Usage: tsx bench/esicup.ts KITS_FOLDER [--seconds 30] [--seed 1] [--instances fu,mao] [--workers N] [--no-peer]
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { timeBudget } from '../src/common/budget.js';
import { packagePath } from '../src/common/paths.js';
import { createRandom } from '../src/common/random.js';
import { readInstance } from './esicup/instance.js';
import { packStrip } from './esicup/strip.js';
import { measureCall, measureCommand } from './nesting/measure.js';
import { printTable } from './support/table.js';

const PACKAGES = ['spyrrow==0.10.0', 'shapely==2.2.0'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '30' },
    seed: { type: 'string', default: '1' },
    instances: { type: 'string' },
    workers: { type: 'string', default: String(availableParallelism()) },
    'no-peer': { type: 'boolean', default: false },
  },
});
if (positionals.length !== 1) {
  console.error('Usage: tsx bench/esicup.ts KITS_FOLDER [--seconds 30] [--instances fu,mao] [--no-peer]');
  process.exit(2);
}
const folder = join(positionals[0], '..', 'esicup');
const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
const names = values.instances?.split(',') ?? files.map((file) => basename(file, '.json')).sort();

const environment = packagePath('.bench', 'spyrrow');
const python = join(environment, 'bin', 'python');
const installed = join(environment, PACKAGES.join(' '));
if (!existsSync(installed)) {
  execFileSync('python3', ['-m', 'venv', environment]);
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', ...PACKAGES]);
  writeFileSync(installed, '');
}

/** The density of a layout that the exact check finds no fault with. */
function densityOf(path: string, solver: string, placements: string): number {
  const check = packagePath('bench', 'esicup', 'check.py');
  const { density, faults } = JSON.parse(execFileSync(python, [check, path], { input: placements, encoding: 'utf8' }));
  if (faults.length > 0) throw new Error(`${solver}'s layout of ${basename(path)} is wrong: ${faults.join('; ')}`);
  return density;
}

function solve(name: string): number[] {
  const path = join(folder, `${name}.json`);
  const budget = timeBudget(Number(values.seconds), () => performance.now());
  const ours = measureCall(() => packStrip(readInstance(path), { budget, random: createRandom(Number(values.seed)) }));
  const figures = [densityOf(path, 'Plateherd', JSON.stringify(ours.result)), ours.cpuSeconds];
  if (!values['no-peer']) {
    const script = packagePath('bench', 'esicup', 'sparrow.py');
    const peer = measureCommand([python, script, path, values.seconds, values.workers, values.seed]);
    figures.push(densityOf(path, 'sparrow', peer.output), peer.cpuSeconds);
  }
  console.error(name, ...figures.map((figure) => figure.toFixed(1)));
  return figures;
}

const results = names.map(solve);
const means = results[0].map((_, column) => results.reduce((sum, row) => sum + row[column], 0) / results.length);
printTable(
  `ESICUP strip packing, ${values.seconds} s an instance`,
  ['Instance', 'Plateherd %', 'CPU seconds', 'sparrow %', 'CPU seconds'].slice(0, 1 + means.length),
  [...results, means].map((row, i) => [names[i] ?? 'Mean', ...row.map((figure) => figure.toFixed(1))]),
);
