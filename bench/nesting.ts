// Usage: tsx bench/nesting.ts KITS_FOLDER [--tables plates,libnest2d,…] [--jobs KIT:COPIES,…]
//          [--seconds 20 | --steps MILLIONS] [--built]
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packagePath } from '../src/common/paths.js';
import { callsTable, outlineTable, structureTable } from './nesting/parts.js';
import { FROM_SOURCE, libnest2dTable, platesTable, type Setting, scaleTable } from './nesting/plans.js';
import { listKits } from './support/kits.js';

const TABLES: Record<string, (setting: Setting) => void> = {
  plates: platesTable,
  libnest2d: libnest2dTable,
  scale: scaleTable,
  outlines: outlineTable,
  structure: structureTable,
  calls: callsTable,
};
const USUAL_JOBS = 'eezybotarm-mk2:10,prusa-mk3s:6,voron-0:3';
/** For a folder that holds other kits. */
const OTHER_COPIES = 5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    tables: { type: 'string', default: Object.keys(TABLES).join() },
    jobs: { type: 'string' },
    seconds: { type: 'string', default: '20' },
    steps: { type: 'string' },
    built: { type: 'boolean', default: false },
  },
});
const [kitsFolder] = positionals;
const tables = values.tables.split(',');
if (!kitsFolder || tables.some((name) => !(name in TABLES))) {
  console.error(`Usage: tsx bench/nesting.ts KITS_FOLDER [--tables ${Object.keys(TABLES)}] [--jobs KIT:COPIES,…]`);
  process.exit(2);
}

const named = (values.jobs ?? USUAL_JOBS)
  .split(',')
  .map((job) => ({ kit: job.split(':')[0], copies: Number(job.split(':')[1] ?? 1) }))
  .filter(({ kit }) => values.jobs !== undefined || existsSync(join(kitsFolder, kit)));
const setting: Setting = {
  kitsFolder,
  jobs: named.length > 0 ? named : listKits(kitsFolder).map(({ name }) => ({ kit: name, copies: OTHER_COPIES })),
  search: values.steps ? ['--steps', values.steps] : ['--time-limit', values.seconds],
  command: values.built ? [process.execPath, packagePath('dist', 'src', 'cli', 'main.js')] : FROM_SOURCE,
};
for (const name of tables) TABLES[name](setting);
