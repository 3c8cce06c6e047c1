// Runs farms of simulated printers under seeded faults and real kills, and judges them by the printers' own record.
// Usage: npx tsx bench/faults.ts [KITS_FOLDER] [--faults 10000] [--kills 200] [--seed 1] [--lanes 6] [--break GUARD]
// It makes its own parts. It needs Linux's prlimit, and exits 1 on any violation.
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { mapLimited } from '../src/common/parallel.js';
import { buildCopy } from '../test/faults/build.js';
import { type RoundOptions, runRound } from '../test/faults/round.js';
import { breakGuard } from './faults-guards.js';
import { printTable } from './support/table.js';

type Round = Awaited<ReturnType<typeof runRound>>;

const ROUND = { printers: 12, faults: 1000 };
/** The real engine is slow, so its round is small. */
const ENGINE_ROUND = { printers: 4, faults: 120, kills: 2, realEngine: true };

const text = (fallback: string) => ({ type: 'string', default: fallback }) as const;
const { values } = parseArgs({
  allowPositionals: true,
  options: { faults: text('10000'), kills: text('200'), seed: text('1'), lanes: text('6'), break: text('') },
});

function roundsFor(copy: string): RoundOptions[] {
  const count = Math.ceil(Number(values.faults) / ROUND.faults);
  const each = (total: string): number => Math.ceil(Number(total) / count);
  const instant = Array(count).fill({ ...ROUND, faults: each(values.faults), kills: each(values.kills) });
  return [...instant, ...(count > 1 ? [ENGINE_ROUND] : [])].map((round, index) => ({
    ...{ ...round, copy, fileLimit: true },
    ...{ seed: Number(values.seed) + index, firstKill: index * round.kills },
  }));
}

async function run(options: RoundOptions): Promise<Round> {
  const round = await runRound(options);
  const { seed, injected, kills, plates, violations, unknowable, data } = round;
  console.error(`Seed ${seed}: ${injected} faults, ${kills} kills, ${plates} plates, ${violations.length} violations`);
  for (const line of unknowable) console.error(`  Unknowable: ${line}`);
  if (violations.length > 0) console.error(`  ${violations.slice(0, 10).join('\n  ')}\n  See ${data}/diary.log`);
  return round;
}

function tally(entries: [string, number][]): [string, number][] {
  const totals = new Map<string, number>();
  for (const [name, count] of entries) totals.set(name, (totals.get(name) ?? 0) + count);
  return [...totals].sort(([a], [b]) => a.localeCompare(b));
}

function report(rounds: Round[]): void {
  const sum = (of: (round: Round) => number): number => rounds.reduce((total, round) => total + of(round), 0);
  const kinds = (lines: string[]): [string, number][] => tally(lines.map((line) => [line.split(/[:,]/)[0], 1]));
  printTable(
    'Fault run',
    ['What', 'Count'],
    [
      ['Faults that struck, kills included', sum(({ injected }) => injected)],
      ['Kills of the daemon', sum(({ kills }) => kills)],
      ['Files dropped', sum(({ files }) => files)],
      ['Plates started', sum(({ plates }) => plates)],
      ['Good copies', sum(({ copies }) => copies)],
      ['Violations', sum(({ violations }) => violations.length)],
      ...kinds(rounds.flatMap(({ violations }) => violations)),
      ...kinds(rounds.flatMap(({ unknowable }) => unknowable)).map(([kind, count]) => [`Unknowable: ${kind}`, count]),
    ],
  );
  printTable('Faults', ['Fault', 'Count'], tally(rounds.flatMap(({ faults }) => Object.entries(faults))));
}

const copy = await buildCopy();
try {
  if (values.break) breakGuard(copy, values.break);
  const rounds = await mapLimited(roundsFor(copy), Number(values.lanes), run);
  report(rounds);
  process.exitCode = rounds.some(({ violations }) => violations.length > 0) ? 1 : 0;
} finally {
  rmSync(copy, { recursive: true, force: true });
}
