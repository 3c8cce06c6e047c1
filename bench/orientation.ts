// Usage: npx tsx bench/orientation.ts KITS_FOLDER [--seeds 1,2,3] [--kits NAME,NAME] [--hold-out] [--large]
import { parseArgs } from 'node:util';
import { farmSchema } from '../src/config/schema.js';
import type { Mesh } from '../src/mesh/mesh.js';
import type { Bed } from '../src/nest/types.js';
import { orientPart } from '../src/orient/orient.js';
import type { OrientMode, OrientOptions, Pose } from '../src/orient/types.js';
import { printHeldOut } from './orientation-hold-out.js';
import { LAID_KITS, type TumbledKit, timed, tumbleKits } from './orientation-kit.js';
import { printLarge } from './orientation-large.js';
import { chooseKits } from './support/kits.js';
import { printTable } from './support/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: 'string', default: '1' },
    kits: { type: 'string' },
    'hold-out': { type: 'boolean' },
    large: { type: 'boolean' },
  },
});
const [folder] = positionals;
if (!folder) throw new Error('Give the folder of kits.');

const { weights } = farmSchema.parse({}).orient;
const beds: Bed[] = [{ shape: 'rectangle', width: 300, depth: 240, height: 250, margin: 10, border: 0, keepOut: [] }];
const poseOf = (mesh: Mesh, mode: OrientMode, strategy: OrientOptions['strategy'] = 'best'): Pose =>
  orientPart(mesh, { mode, strategy, weights, beds }).pose;

function tumbledRow(kits: TumbledKit[], seed: number, strategy: OrientOptions['strategy']): (string | number)[] {
  const [poses, time] = timed(() => kits.map((kit) => kit.tumbled.map((mesh) => poseOf(mesh, 'always', strategy))));
  const verdicts = kits.map((kit, index) => kit.judge(poses[index].map((pose) => pose.transform)));
  const total = (key: 'same' | 'asGood'): number => verdicts.reduce((sum, verdict) => sum + verdict[key], 0);
  if (strategy === 'best')
    console.log(`Seed ${seed}, worse than the designer: ${verdicts.flatMap((one) => one.worse)}`);
  return [`\`${strategy}\``, seed, total('same'), total('asGood'), (time / poses.flat().length).toFixed(1)];
}

function autoRow({ name, published, tumbled }: TumbledKit): (string | number)[] {
  const [laid, time] = timed(() => published.map((mesh) => poseOf(mesh, 'never')));
  return [
    name,
    published.length,
    published.filter((mesh) => poseOf(mesh, 'auto').asGiven).length,
    tumbled.filter((mesh) => !poseOf(mesh, 'auto').asGiven).length,
    laid.filter((pose) => pose.needsSupports).length,
    laid.filter((pose) => pose.needsBrim).length,
    (time / laid.length).toFixed(1),
  ];
}

// Before the kits are read, so that the peak memory is its own.
if (values.large) printLarge(poseOf);

const chosen = chooseKits(folder, values.kits, LAID_KITS);
const rows: (string | number)[][] = [];
let first: TumbledKit[] = [];
for (const seed of values.seeds.split(',').map(Number)) {
  const kits = tumbleKits(folder, chosen, seed);
  if (first.length === 0) first = kits;
  rows.push(tumbledRow(kits, seed, 'best'), tumbledRow(kits, seed, 'paper'));
}
if (chosen.map(({ name }) => name).join() === LAID_KITS.join())
  rows.push(['Tweaker-3, extended mode (stated, not run here)', 1, 140, 158, 35]);
printTable(
  `Poses for ${first.flatMap((kit) => kit.tumbled).length} tumbled parts`,
  ['Method', 'Seed', "The designer's own pose", 'That, or one as good', 'CPU ms a part'],
  rows,
);
printTable(
  'Parts as published',
  [
    'Kit',
    'Parts',
    'Kept by `auto`',
    'Turned by `auto` once tumbled',
    'Get supports',
    'Get a brim',
    'CPU ms a part, `never`',
  ],
  first.map(autoRow),
);
if (values['hold-out']) printHeldOut(first);
