import { existsSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../common/errors.js';
import { counted, duration } from '../common/text.js';
import type { PlanFile, PlanOptions } from '../plan/types.js';
import { flag, instantOf, number } from './options.js';

interface PlanFlags extends Pick<PlanOptions, 'out' | 'copies' | 'unit' | 'seed' | 'slice'> {
  config: string;
  orient?: PlanOptions['orient'];
  strategy?: PlanOptions['strategy'];
  timeLimit: number;
  steps?: number;
  start?: string;
}

export function addPlanCommand(program: Command): void {
  program
    .command('plan')
    .description('orient, assign, nest and slice files once, on idle printers, touching no host')
    .argument('<paths...>', 'model files, archives or folders; each is an order')
    .addOption(flag('--config <file>', 'the farm file').makeOptionMandatory())
    .addOption(flag('--out <dir>', 'where plan.json and the plates go').makeOptionMandatory())
    .addOption(
      flag('--copies <n>', 'multiplies every quantity')
        .argParser(number({ min: 1, whole: true }))
        .default(1),
    )
    .addOption(
      flag('--orient <mode>', 'keep sound poses, always choose, or never turn over (default: auto)').choices([
        'auto',
        'always',
        'never',
      ]),
    )
    .addOption(flag('--strategy <name>', 'ours, or the published method (default: best)').choices(['best', 'paper']))
    .addOption(flag('--time-limit <seconds>', 'bounds the search for a better plan').argParser(number()).default(10))
    .addOption(
      flag(
        '--steps <millions>',
        'bounds the search by work instead of time, so that a seed repeats its plan',
      ).argParser(number()),
    )
    .addOption(
      flag('--seed <n>', 'for the search')
        .argParser(number({ whole: true }))
        .default(1),
    )
    .addOption(flag('--start <time>', "ISO 8601; in the operators' time zone if it names none (default: now)"))
    .addOption(flag('--unit <unit>', 'of files that state none').choices(['mm', 'cm', 'inch', 'm']))
    .addOption(new Option('--no-slice', 'write no G-code; times are estimates').env('PLATEHERD_NO_SLICE'))
    .action(plan);
}

async function plan(paths: string[], flags: PlanFlags): Promise<void> {
  const [{ openFarmFile }, { runPlan }] = await Promise.all([
    import('../daemon/farm-file.js'),
    import('../plan/run-plan.js'),
  ]);
  const { slicer, presets, load } = openFarmFile(flags.config, { hostsNeeded: false });
  const config = load();
  if (config.printers.length === 0) throw new InputError(`The farm file ${flags.config} lists no printers.`);
  const missing = paths.find((path) => !existsSync(path));
  if (missing) throw new InputError(`There is no file or folder ${missing}.`);
  if (statSync(flags.out, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new InputError(`--out must be a folder, and ${flags.out} is a file.`);
  }
  const result = await runPlan({
    ...{ ...flags, paths, config, slicer, presets },
    orient: flags.orient ?? config.orient.mode,
    strategy: flags.strategy ?? config.scheduling.strategy,
    search: flags.steps === undefined ? { seconds: flags.timeLimit } : { steps: flags.steps * 1e6 },
    start: flags.start ? await instantOf('--start', flags.start, config.operators?.timezone ?? 'UTC') : Date.now(),
  });
  report(result, flags.out);
  process.exitCode = result.unplaced.length > 0 ? 1 : 0;
}

function report({ printers, unplaced, notes, makespanSeconds }: PlanFile, out: string): void {
  const plates = printers.flatMap((printer) => printer.plates);
  for (const { id, parts, seconds, grams, coverage, material } of plates) {
    const figures = [duration(seconds), `${Math.round(grams)} g ${material}`, `${Math.round(coverage * 100)}% covered`];
    console.log(`${id}: ${counted(parts.length, 'copy', 'copies')}, ${figures.join(', ')}`);
  }
  for (const note of notes) console.log(`Note: ${note}`);
  for (const { file, reason } of unplaced) console.error(`Not placed: ${relative('.', file) || file}: ${reason}`);
  console.log(
    `${counted(plates.length, 'plate')}, done after ${duration(makespanSeconds)}. See ${join(out, 'plan.json')}.`,
  );
}
