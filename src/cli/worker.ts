import { availableParallelism, hostname } from 'node:os';
import type { Command } from 'commander';
import { InputError } from '../common/errors.js';
import type { RedisConfig } from '../config/schema.js';
import { flag, number } from './options.js';

interface WorkerFlags {
  redis?: string;
  farm?: string;
  config?: string;
  name: string;
  lanes: number;
  prusa?: string;
  orca?: string;
}

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description("slice plates for a daemon on another machine, through the farm's Redis")
    .addOption(flag('--redis <url>', "the farm file's redis.url"))
    .addOption(flag('--farm <name>', "the farm file's redis.name, if it has one"))
    .addOption(flag('--config <file>', 'take both from this farm file; its other keys are not read'))
    .addOption(flag('--name <name>', 'what the daemon calls this worker').default(hostname(), "the machine's name"))
    .addOption(
      flag('--lanes <n>', 'how many plates to slice at once')
        .argParser(number({ min: 1, max: 256, whole: true }))
        .default(availableParallelism(), 'one for each core'),
    )
    .addOption(flag('--prusa <command>', "PrusaSlicer's program, if it is not on the path"))
    .addOption(flag('--orca <command>', "OrcaSlicer's program, if it is not on the path"))
    .action(work);
}

async function redisOf({ redis: url, farm: name, config }: WorkerFlags): Promise<RedisConfig> {
  const [{ readRedisKey }, { redisSchema }] = await Promise.all([
    import('../operations/redis-key.js'),
    import('../config/schema.js'),
  ]);
  if (url === undefined && config === undefined) {
    throw new InputError("Say where the farm's Redis is, with --redis URL or --config FILE.");
  }
  const { data, error } = redisSchema.safeParse(config && url === undefined ? readRedisKey(config) : { url, name });
  if (data) return data;
  throw new InputError(`The Redis ${error.issues[0].path.join('.') || 'key'} is wrong: ${error.issues[0].message}.`);
}

async function work(flags: WorkerFlags): Promise<void> {
  const { name, lanes, prusa, orca } = flags;
  const redis = await redisOf(flags);
  const [{ createLog }, { startSliceWorker }] = await Promise.all([
    import('../daemon/log.js'),
    import('../../adapters/queue/worker.js'),
  ]);
  const log = createLog('info');
  const stopped = new Promise((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve));
  const worker = await startSliceWorker({ redis, name, lanes, commands: { prusa, orca }, log });
  console.log(`Worker ${name} slices with ${worker.card.engines.join(', ')}, ${lanes} at a time.`);
  await stopped;
  await worker.close();
  // BullMQ's own connection would go on waiting for a Redis that is down.
  process.exit();
}
