import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../src/common/paths.js';
import { printTable } from '../support/table.js';
import { measureCommand, type Run } from './measure.js';

export interface Job {
  kit: string;
  copies: number;
}

export interface Setting {
  kitsFolder: string;
  jobs: Job[];
  /** The flags that bound the search. */
  search: string[];
  /** Starts the `plateherd` command. */
  command: string[];
}

/** The command run from source, which adds the time to compile it. */
export const FROM_SOURCE = [process.execPath, '--import', 'tsx', packagePath('src', 'cli', 'main.ts')];

const COLUMNS = ['Kit', 'Copies of parts', 'Nester', 'Plates', 'Faults', 'Seconds', 'CPU seconds', 'Peak MB'];

const farmOf = ({ kitsFolder }: Setting): string => join(kitsFolder, '..', 'farms', 'single.json');

/** Makes a plan in a scratch folder and has the referee, which shares no code with the product, judge it. */
function planRow(setting: Setting, job: Job, name: string, plan: (out: string) => Run, judged = true): string[] {
  const out = mkdtempSync(join(tmpdir(), 'plateherd-nesting-'));
  try {
    const run = plan(out);
    const { printers } = JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8'));
    const plates: { parts: unknown[] }[] = printers[0].plates;
    const referee = join(setting.kitsFolder, '..', 'referee', 'referee.mjs');
    const verdict = judged ? spawnSync(process.execPath, [referee, farmOf(setting), out], { encoding: 'utf8' }) : null;
    const faults = verdict ? JSON.parse(verdict.stdout.trimEnd().split('\n').at(-1) ?? '').faults : 'not judged';
    const parts = plates.reduce((sum, plate) => sum + plate.parts.length, 0);
    const figures = [run.seconds.toFixed(1), run.cpuSeconds.toFixed(1), run.megabytes.toFixed(0)];
    const row = [`${job.kit} × ${job.copies}`, parts, name, plates.length, faults, ...figures].map(String);
    console.error(row.join(', '));
    return row;
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

function ourRow(setting: Setting, job: Job, flags: string[], judged = true): string[] {
  const fixed = ['--config', farmOf(setting), '--copies', String(job.copies), '--orient', 'never', '--no-slice'];
  const plan = (out: string): Run =>
    measureCommand([...setting.command, 'plan', join(setting.kitsFolder, job.kit), ...fixed, ...flags, '--out', out]);
  return planRow(setting, job, `\`${flags.join(' ')}\``, plan, judged);
}

/** The paper's method, the greedy fill and the search, from files to plan. */
export function platesTable(setting: Setting): void {
  const variants = [['--strategy', 'paper'], ['--time-limit', '0'], setting.search];
  const rows = setting.jobs.flatMap((job) => variants.map((flags) => ourRow(setting, job, flags)));
  printTable('Plates', COLUMNS, rows);
}

/** Cura's arranger on the same jobs. It needs Debian's python3-pynest2d, python3-scipy and python3-shapely. */
export function libnest2dTable(setting: Setting): void {
  const script = join(setting.kitsFolder, '..', 'peers', 'libnest2d_plan.py');
  const rows = setting.jobs.map((job) => {
    const call = ['/usr/bin/python3', script, farmOf(setting), join(setting.kitsFolder, job.kit), String(job.copies)];
    return planRow(setting, job, 'libnest2d', (out) => measureCommand([...call, out]));
  });
  printTable('libnest2d', COLUMNS, rows);
}

/** Ten times the copies, with no search. */
export function scaleTable(setting: Setting): void {
  const rows = setting.jobs.flatMap(({ kit, copies }) =>
    [1, 10].map((factor) => ourRow(setting, { kit, copies: factor * copies }, ['--time-limit', '0'], false)),
  );
  printTable('Ten times the copies', COLUMNS, rows);
}
