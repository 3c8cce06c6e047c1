import { availableParallelism } from 'node:os';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { codeOf, InputError } from '../common/errors.js';
import { siblingScript } from '../common/paths.js';
import type { Workshop } from '../farm/ports/workshop.js';
import type { Call, Reply, Tasks } from './tasks.js';
import type { WorkerSetup } from './worker.js';

/** Idle threads end, so that a quiet farm is small. The planner's lives longer, for the sake of its caches. */
const IDLE_MS = { planning: 60_000, other: 15_000 };

/** Runs the heavy work in worker threads. Each kind has its own, so that a long slice never delays a plan. */
export function createWorkshop(setup: WorkerSetup, lanes = Math.max(1, availableParallelism() - 1)): Workshop {
  const { path: filename, execArgv } = siblingScript(import.meta.url, 'worker');
  const pool = (maxThreads: number, idleTimeout: number): Piscina<Call, Reply> =>
    new Piscina({ filename, execArgv, workerData: setup, minThreads: 0, maxThreads, idleTimeout, atomics: 'disabled' });
  const planning = pool(1, IDLE_MS.planning);
  const reading = pool(2, IDLE_MS.other);
  const slicing = pool(lanes, IDLE_MS.other);
  const pools = [planning, reading, slicing];
  // A thread that dies between tasks is replaced by the next task.
  for (const each of pools) each.on('error', () => {});

  function on<Name extends keyof Tasks>(threads: Piscina<Call, Reply>, name: Name): Tasks[Name] {
    const call = async (argument: unknown, signal?: AbortSignal): Promise<unknown> => {
      signal?.throwIfAborted();
      // Ending the thread would orphan the slicer's process, so the task is asked to stop.
      const { port1, port2: stop } = new MessageChannel();
      const abort = (): void => port1.postMessage('stop');
      signal?.addEventListener('abort', abort);
      try {
        const reply = await threads.run({ name, argument, stop }, { transferList: [stop] });
        if ('value' in reply) return reply.value;
        if (reply.error.name === 'InputError') throw new InputError(reply.error.message);
        throw Object.assign(new Error(reply.error.message), reply.error);
      } catch (error) {
        if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY' || name !== 'analyse') throw error;
        throw new InputError('reading it takes more memory than there is; simplify the model');
      } finally {
        signal?.removeEventListener('abort', abort);
        port1.close();
      }
    };
    return call as Tasks[Name];
  }

  return {
    slicingLanes: () => lanes,
    analyse: on(reading, 'analyse'),
    orient: on(reading, 'orient'),
    geometry: on(reading, 'geometry'),
    layOut: on(reading, 'layOut'),
    plateStl: on(reading, 'plateStl'),
    previewStl: on(reading, 'previewStl'),
    schedule: on(planning, 'schedule'),
    slice: on(slicing, 'slice'),
    sliceTestCube: on(slicing, 'sliceTestCube'),
    async close() {
      await Promise.all(pools.map((each) => each.destroy()));
    },
  };
}
