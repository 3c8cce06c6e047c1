import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { InputError } from '../../src/common/errors.js';
import type { RedisConfig } from '../../src/config/schema.js';
import type { Usage } from '../../src/estimate/profile.js';
import type { EngineName, QueueState, RemoteTask, SliceQueue } from '../../src/workers/slice-queue.js';
import type { WorkerSetup } from '../../src/workers/worker.js';
import { SliceError } from '../slicers/errors.js';
import { packPrinter, type SliceAnswer, type SliceJob, sliceAnswerSchema } from './job.js';
import { discard, type Parcel, receiveFile, sendFile } from './parcels.js';
import { LEASE_MS, openLink, queueName, RENEW_MS, readCards, wantedKey } from './redis.js';

/** The job is asked after rather than listened for, so that no event can be missed. */
const POLL_MS = 200;
/** A job may wait for a lane, and begin again after its worker died, each for as long as a slice may take. */
const PATIENCE = { slices: 3, extraMs: 60_000 };
/** Ended jobs whose daemon was killed before it could collect them. */
const UNCOLLECTED = { age: 3600 };

export interface SliceQueueOptions extends WorkerSetup {
  listener?(state: QueueState): void;
}

/** The daemon's side. Redis holds nothing that cannot be made again, so it needs no persistence. */
export function openSliceQueue(config: RedisConfig, options: SliceQueueOptions): SliceQueue {
  const link = openLink(config);
  const { redis, prefix } = link;
  const queues = new Map<EngineName, Queue<SliceJob>>();
  let known = '';
  let looking: Promise<QueueState> | undefined;
  let closed = false;

  function look(): Promise<QueueState> {
    looking ??= readCards(link).then((state) => {
      looking = undefined;
      if (!closed && known !== JSON.stringify(state)) options.listener?.(state);
      known = JSON.stringify(state);
      return state;
    });
    return looking;
  }
  const watching = setInterval(look, RENEW_MS);

  function queueOf(engine: EngineName): Queue<SliceJob> {
    // Without the check it sends nothing while it is made, so an outage at that moment cannot spoil it for good.
    const settings = { connection: redis, prefix, skipVersionCheck: true, skipWaitingForReady: true };
    const queue = queues.get(engine) ?? new Queue<SliceJob>(queueName(engine), settings).on('error', () => {});
    queues.set(engine, queue);
    return queue;
  }

  /** Gives the answer, null while there is none, or why there will be none. It rejects if Redis does not say. */
  async function ask(engine: EngineName, id: string): Promise<SliceAnswer | string | null> {
    if ((await redis.pexpire(wantedKey(link, id), LEASE_MS)) === 0) return 'Redis has lost the job.';
    const state = await queueOf(engine).getJobState(id);
    if (state === 'completed' || state === 'failed' || state === 'unknown') {
      const job = await queueOf(engine).getJob(id);
      return (
        sliceAnswerSchema.safeParse(job?.returnvalue).data ?? `The job failed: ${job?.failedReason ?? 'it is gone'}`
      );
    }
    const { fault, workers } = await look();
    if (fault) throw new Error(fault);
    return workers.some(({ engines }) => engines.includes(engine)) ? null : 'The last worker has gone.';
  }

  async function answerTo(task: RemoteTask, id: string, signal: AbortSignal): Promise<SliceAnswer> {
    const deadline = performance.now() + PATIENCE.slices * task.timeoutSeconds * 1000 + PATIENCE.extraMs;
    for (let heardAt = performance.now(); performance.now() < deadline && !closed; ) {
      await sleep(POLL_MS, undefined, { signal });
      let answer: Awaited<ReturnType<typeof ask>>;
      try {
        answer = await ask(task.printer.slicer.engine, id);
        heardAt = performance.now();
      } catch (error) {
        // A blip in the network should not cost a long slice.
        answer = performance.now() - heardAt > LEASE_MS ? link.explain(error) : null;
      }
      if (typeof answer === 'string') throw new Error(answer);
      if (answer) return answer;
    }
    throw new Error('No worker finished it in time.');
  }

  async function slice(task: RemoteTask, signal: AbortSignal): Promise<Usage> {
    const { printer, process, copies, timeoutSeconds } = task;
    const id = randomUUID();
    const queue = queueOf(printer.slicer.engine);
    const parcels: Parcel[] = [];
    try {
      const job: SliceJob = {
        ...packPrinter(printer, options.configFolder),
        process,
        copies,
        timeoutSeconds,
        meshes: {},
      };
      for (const key of new Set(copies?.map(({ meshKey }) => meshKey))) {
        job.meshes[key] = await sendFile(link, join(options.filesFolder, 'meshes', key), signal);
        parcels.push(job.meshes[key]);
      }
      await redis.set(wantedKey(link, id), 1, 'PX', LEASE_MS);
      await queue.add(printer.id, job, { jobId: id, removeOnComplete: UNCOLLECTED, removeOnFail: UNCOLLECTED });
      const answer = await answerTo(task, id, signal);
      if ('error' in answer) {
        const Kind = { SliceError, InputError }[answer.error.name] ?? Error;
        throw new Kind(answer.error.message);
      }
      parcels.push(answer.gcode);
      await receiveFile(link, answer.gcode, task.outputPath, signal);
      return answer.usage;
    } finally {
      // A job that is being sliced cannot be removed; its worker stops when it finds that it is no longer wanted.
      void Promise.allSettled([redis.del(wantedKey(link, id)), queue.remove(id), discard(link, parcels)]);
    }
  }

  return {
    look,
    slice,
    async close() {
      closed = true;
      clearInterval(watching);
      await Promise.allSettled([...queues.values()].map((queue) => queue.close()));
      redis.disconnect();
    },
  };
}
