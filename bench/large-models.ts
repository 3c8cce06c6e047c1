// npx tsx bench/large-models.ts KITS_FOLDER [--quick]
// Times the whole analysis of generated models, and the reading of each kit. --quick uses a tenth of the triangles.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { siblingScript } from '../src/common/paths.js';
import { readStl } from '../src/mesh/read-stl.js';
import { formatCount } from '../src/mesh/wording.js';
import { bumpyRing, type Kind, writeModel } from './large-model-files.js';
import type { Figures } from './large-model-run.js';
import { listKits } from './support/kits.js';
import { printTable } from './support/table.js';

const CASES: [kind: Kind, ending: string, triangles: number][] = [
  ['binary STL', 'stl', 5_000_000],
  ['binary STL', 'stl', 2_000_000],
  ['binary STL', 'stl', 500_000],
  ['damaged STL', 'stl', 5_000_000],
  ['3MF', '3mf', 5_000_000],
  ['OBJ', 'obj', 1_000_000],
  ['ASCII STL', 'stl', 500_000],
];

/** The peer is spared the largest model, which keeps the run short. */
const MOST_PEER_TRIANGLES = 3_000_000;

/** PrusaSlicer's CPU time and peak memory for loading and repairing the file, by GNU time. */
function peerOf(path: string): string {
  const { status, stderr } = spawnSync('time', ['-f', '%U %S %M', 'prusa-slicer', '--info', path], {
    encoding: 'utf8',
  });
  if (status !== 0) return 'did not run';
  const [user, system, kilobytes] = stderr.trim().split(/\s+/).slice(-3).map(Number);
  return `${(user + system).toFixed(1)} s, ${Math.round(kilobytes / 1024)} MB`;
}

function analyse(path: string, kind: Kind): (string | number)[] {
  const script = siblingScript(import.meta.url, 'large-model-run');
  const output = execFileSync(process.execPath, [...script.execArgv, script.path, path], { encoding: 'utf8' });
  const { triangles, stages, wallSeconds, readMegabytes, peakMegabytes }: Figures = JSON.parse(output);
  const total = stages.reduce((sum, seconds) => sum + seconds, 0);
  return [
    `${kind}, ${Math.round(statSync(path).size / 2 ** 20)} MB`,
    formatCount(triangles),
    ...[...stages, total, wallSeconds].map((seconds) => seconds.toFixed(1)),
    ...[readMegabytes, peakMegabytes].map(Math.round),
    kind === 'binary STL' && triangles < MOST_PEER_TRIANGLES ? peerOf(path) : '',
  ];
}

function readKit({ name, files }: { name: string; files: string[] }): (string | number)[] {
  const before = process.cpuUsage();
  const triangles = files.reduce((sum, file) => sum + readStl(readFileSync(file)).mesh.indices.length / 3, 0);
  const { user, system } = process.cpuUsage(before);
  return [name, files.length, formatCount(triangles), ((user + system) / 1e6).toFixed(2)];
}

const kitsFolder = process.argv.slice(2).find((word) => !word.startsWith('--'));
if (kitsFolder)
  printTable('Reading kits', ['Kit', 'STL files', 'Triangles', 'CPU s'], listKits(kitsFolder).map(readKit));

const share = process.argv.includes('--quick') ? 0.1 : 1;
const folder = mkdtempSync(join(tmpdir(), 'plateherd-large-'));
try {
  const rows = CASES.map(([kind, ending, triangles]) => {
    const path = join(folder, `ring.${ending}`);
    writeModel(path, kind, bumpyRing(share * triangles));
    const row = analyse(path, kind);
    console.error(row.join(' | '));
    return row;
  });
  const times = ['Read', 'Orient', 'Outline', 'Measure', 'Total CPU s', 'Wall s'];
  printTable(
    'Analysing large models',
    ['File', 'Triangles', ...times, 'MB after read', 'Peak MB', 'PrusaSlicer load'],
    rows,
  );
} finally {
  rmSync(folder, { recursive: true });
}
