// Estimates against the embedded slicer's own figures.
// npx tsx bench/estimates.ts KITS_FOLDER [--kits a,b] [--parts N] [--cache FOLDER]
import { mkdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { estimatePart, estimatePlate } from '../src/estimate/estimate.js';
import { measurePart } from '../src/estimate/features.js';
import { learnCorrection } from '../src/estimate/learn.js';
import type { Usage } from '../src/estimate/profile.js';
import { circle, tube } from '../src/mesh/solids.js';
import { loadPiece, type Piece, SETUPS, type Setup, slicePieces } from './estimates-cases.js';
import { chooseKits } from './support/kits.js';
import { printTable } from './support/table.js';

interface Sample {
  setup: Setup;
  pieces: Piece[];
  estimated: Usage;
  sliced: Usage;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    kits: { type: 'string' },
    parts: { type: 'string', default: '36' },
    cache: { type: 'string', default: '.bench/estimates' },
  },
});
/** The constants were fitted on other kits than these. */
const HELD_OUT = ['voron-0', 'eezybotarm-mk2'];
const PARTS_A_PLATE = 5;
/** Few parts of a well-designed kit need supports, so one in this many gets them anyway. */
const FORCED_SUPPORTS = 3;

async function sample(pieces: Piece[], setup: Setup): Promise<Sample[]> {
  const sliced = await slicePieces(pieces, setup, values.cache);
  const entries = pieces.map(({ mesh, aids }) => ({ features: measurePart(mesh), aids, copies: 1 }));
  if (!sliced) console.error(`Left out, as it does not fit ${setup.name}: ${pieces.map(({ name }) => name)}`);
  return sliced ? [{ setup, pieces, estimated: estimatePlate(entries, setup.profile), sliced }] : [];
}

/** The median and the worst error, before and after a correction learnt from slices that share no part with it. */
function row(name: string, samples: Sample[], all: Sample[]): (string | number)[] {
  const cells = (['seconds', 'grams'] as const).flatMap((key) =>
    [false, true].map((corrected) => {
      const errors = samples.map(({ setup, pieces, estimated, sliced }) => {
        const others = all.filter(
          (other) => other.setup === setup && !other.pieces.some((one) => pieces.includes(one)),
        );
        return Math.abs((estimated[key] * (corrected ? learnCorrection(others)[key] : 1)) / sliced[key] - 1) * 100;
      });
      errors.sort((a, b) => a - b);
      const median = (errors[(errors.length - 1) >> 1] + errors[errors.length >> 1]) / 2;
      return errors.length > 0 ? `${median.toFixed(1)} (${errors[errors.length - 1].toFixed(1)})` : '';
    }),
  );
  return [name, samples.length, ...cells];
}

function cpuMilliseconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function reportSpeed(pieces: Piece[]): void {
  const { profile } = SETUPS[0];
  const entries = pieces.map(({ mesh, aids }) => ({ features: measurePart(mesh), aids, copies: 2 }));
  const each = (rounds: number, work: (round: number) => unknown): number =>
    cpuMilliseconds(() => {
      for (let round = 0; round < rounds; round++) work(round % pieces.length);
    }) / rounds;
  const micro = (rounds: number, work: (round: number) => unknown): string =>
    `${(1000 * each(rounds, work)).toFixed(1)} µs`;
  const huge = tube(circle(60, 625_000), circle(50, 625_000), 100);
  printTable(
    'CPU time',
    ['Call', 'Cost'],
    [
      [
        '`measurePart`, mean of the kit',
        `${each(5 * pieces.length, (i) => measurePart(pieces[i].mesh)).toFixed(1)} ms`,
      ],
      ['`measurePart`, a tube of 5 million triangles', `${(each(1, () => measurePart(huge)) / 1000).toFixed(1)} s`],
      [
        '`estimatePart`, first call',
        micro(20_000, (i) => estimatePart(entries[i].features, entries[i].aids, { ...profile })),
      ],
      [
        '`estimatePart`, later calls',
        micro(200_000, (i) => estimatePart(entries[i].features, entries[i].aids, profile)),
      ],
      [`\`estimatePlate\`, ${entries.length} kinds of part`, micro(100_000, () => estimatePlate(entries, profile))],
      [
        'Largest features as JSON',
        `${Math.max(...entries.map(({ features }) => JSON.stringify(features).length))} bytes`,
      ],
    ],
  );
}

mkdirSync(values.cache, { recursive: true });
const kits = chooseKits(positionals[0] ?? '.', values.kits, HELD_OUT);
for (const kit of kits) {
  const stride = Math.ceil(kit.files.length / Number(values.parts));
  const pieces = kit.files.filter((_, i) => i % stride === 0).map(loadPiece);
  for (let i = 0; i < pieces.length; i += FORCED_SUPPORTS) pieces[i].aids.supports = true;
  const parts: Sample[] = [];
  const plates: Sample[] = [];
  for (const [i, piece] of pieces.entries()) parts.push(...(await sample([piece], SETUPS[i % SETUPS.length])));
  for (let i = 0; (i + 1) * PARTS_A_PLATE <= pieces.length; i++) {
    const plate = pieces.slice(i * PARTS_A_PLATE, (i + 1) * PARTS_A_PLATE);
    plates.push(...(await sample(plate, SETUPS[i % SETUPS.length])));
  }
  const all = [...parts, ...plates];
  const supported = parts.filter((one) => one.pieces[0].aids.supports);
  printTable(
    `${kit.name}: median (worst) error in percent`,
    ['Sliced', 'Count', 'Time', 'Time, corrected', 'Filament', 'Filament, corrected'],
    [
      row('Single parts', parts, all),
      row('Single parts with supports on', supported, all),
      ...SETUPS.map((setup) =>
        row(
          `Single parts on ${setup.name}`,
          parts.filter((one) => one.setup === setup),
          all,
        ),
      ),
      row(`Plates of ${PARTS_A_PLATE} parts`, plates, all),
    ],
  );
  if (kit === kits.at(-1)) reportSpeed(pieces);
}
