import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../common/errors.js';
import { counted, duration } from '../../common/text.js';
import type { FarmConfig, PrinterConfig } from '../../config/schema.js';
import type { Slicer } from '../../farm/ports/slicer.js';
import { processFor } from '../../prepare/wishes.js';
import { openFileStore } from '../../store/files.js';
import { troubleIn } from '../../workers/share-slicing.js';
import type { SliceQueue } from '../../workers/slice-queue.js';
import { createTasks } from '../../workers/tasks.js';
import { examine, type Finding, ok, problem, type Verdict, warning } from './finding.js';

const CUBE_SECONDS = 300;
const NAMES_SHOWN = 3;

/** Printers whose G-code for a cube would be the same. */
function kindsOf(printers: PrinterConfig[]): PrinterConfig[][] {
  const kinds = new Map<string, PrinterConfig[]>();
  for (const printer of printers) {
    const { id, host, simulated, colour, tags, hourlyCost, group, ...settings } = printer;
    const key = JSON.stringify([settings, host?.type]);
    kinds.set(key, [...(kinds.get(key) ?? []), printer]);
  }
  return [...kinds.values()];
}

/** Slices a real cube for each kind of printer, with all the checks that a plate gets; by a worker too, if any can. */
export async function* checkSlicing(
  config: FarmConfig,
  farm: { slicer: Slicer; folder: string },
): AsyncIterable<Finding> {
  const scratch = await mkdtemp(join(tmpdir(), 'plateherd-doctor-'));
  const tasks = createTasks(openFileStore(scratch), farm.slicer);
  const setup = { filesFolder: scratch, configFolder: farm.folder };
  const queue = config.redis && (await import('../../../adapters/queue/index.js')).openSliceQueue(config.redis, setup);
  const { signal } = new AbortController();
  try {
    if (queue) yield await examine('Redis', () => checkQueue(queue));
    for (const kind of kindsOf(config.printers)) {
      const [printer] = kind;
      const { engine } = printer.slicer;
      const process = processFor({ material: printer.material, quality: printer.qualities?.[0] }, config);
      const task = { printer, process, outputPath: join(scratch, 'cube.gcode'), timeoutSeconds: CUBE_SECONDS };
      const more = kind.length > NAMES_SHOWN ? ` and ${kind.length - NAMES_SHOWN} more` : '';
      const names = kind.slice(0, NAMES_SHOWN).map(({ id }) => id);
      const check = async (): Promise<Verdict> => {
        const shared = (await queue?.look())?.workers.some(({ engines }) => engines.includes(engine));
        const remote = queue && shared ? await queue.slice(task, signal).then(() => null, messageOf) : undefined;
        const own = await tasks.sliceTestCube(task, signal).catch(messageOf);
        if (typeof own === 'string') {
          if (remote === null)
            return warning(`A worker slices a cube, but this machine cannot stand in for it. ${own}`);
          return problem(`A cube does not slice. ${own}`);
        }
        if (remote) return warning(`A cube slices here, but not on a worker; see the worker's log. ${remote}`);
        const where = remote === null ? 'here and on a worker' : 'here';
        return ok(
          `${engine} slices a ${process.material} cube ${where}: ${duration(own.seconds)}, ${own.grams.toFixed(1)} g.`,
        );
      };
      yield await examine(`Slicer for ${names.join(', ')}${more}`, check);
    }
  } finally {
    await queue?.close();
    await rm(scratch, { recursive: true, force: true });
  }
}

async function checkQueue(queue: SliceQueue): Promise<Verdict> {
  const state = await queue.look();
  const trouble = troubleIn(state);
  if (trouble) return problem(trouble);
  const workers = state.workers.map(
    ({ name, lanes, engines }) => `${name} (${counted(lanes, 'lane')}; ${engines.join(', ')})`,
  );
  if (workers.length > 0) return ok(`It answers, with ${counted(workers.length, 'worker')}: ${workers.join(', ')}.`);
  return warning('It answers, but no worker is there, so the daemon slices by itself. Start `plateherd worker`.');
}
