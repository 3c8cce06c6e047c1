import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import { messageOf } from '../../src/common/errors.js';
import type { Log } from '../../src/common/log.js';
import { packageVersion } from '../../src/common/paths.js';
import type { RedisConfig } from '../../src/config/schema.js';
import type { EngineName, WorkerCard } from '../../src/workers/slice-queue.js';
import { createWorkshop } from '../../src/workers/workshop.js';
import { type Commands, findInstalled } from './installed.js';
import type { SliceAnswer } from './job.js';
import { LEASE_MS, openLink, queueName, RENEW_MS, showCard, wantedKey } from './redis.js';
import { type Bench, sliceHere } from './slice-here.js';

/** How often a worker looks for the jobs of dead ones. */
const RESCUE_MS = 3000;
/** At a stop, how long the last words to Redis may take. */
const FAREWELL_MS = 3000;

export interface SliceWorkerOptions {
  redis: RedisConfig;
  name: string;
  /** Plates sliced at once. */
  lanes: number;
  commands?: Commands;
  log: Log;
}

export interface SliceWorker {
  card: WorkerCard;
  /** Gives up the plates in hand, which the daemon then slices elsewhere. */
  close(): Promise<void>;
}

/** Takes slicing jobs from Redis until it is closed. It waits for a Redis that is not there, and keeps nothing. */
export async function startSliceWorker(options: SliceWorkerOptions): Promise<SliceWorker> {
  const { name, lanes, log } = options;
  const commands = await findInstalled(options.commands ?? {});
  const engines = ['cura', ...Object.keys(commands)] as EngineName[];
  const card = { name, version: packageVersion(), lanes, engines };
  const folder = await mkdtemp(join(tmpdir(), 'plateherd-worker-'));
  const [link, patient] = [openLink(options.redis), openLink(options.redis, { patient: true })];
  const workshop = createWorkshop({ filesFolder: folder, configFolder: folder }, lanes);
  const bench: Bench = { link, folder, workshop, commands };
  const inHand = new Map<AbortController, Promise<unknown>>();
  const stopping = new AbortController();

  async function take({ id = '', name: printerId, data }: Job): Promise<SliceAnswer> {
    const stop = new AbortController();
    const checkWanted = async (): Promise<void> => {
      const wanted = await link.redis.exists(wantedKey(link, id)).catch(() => 1);
      if (!wanted || stopping.signal.aborted) stop.abort(new Error('it was given up'));
    };
    const checking = setInterval(checkWanted, RENEW_MS);
    const work = checkWanted().then(() => {
      log.info({ printerId }, 'Slicing a plate');
      return sliceHere(bench, data, stop.signal);
    });
    inHand.set(stop, work);
    try {
      const answer = await work;
      log.info({ printerId }, 'Sliced a plate');
      return answer;
    } catch (thrown) {
      const error = stop.signal.aborted ? stop.signal.reason : thrown;
      log.warn({ printerId }, `A plate was not sliced: ${messageOf(error)}`);
      const kind = error instanceof Error ? error.name : 'Error';
      return { error: { name: kind, message: `${messageOf(error)} (on ${name})` } };
    } finally {
      clearInterval(checking);
      inHand.delete(stop);
    }
  }

  const settings = { connection: patient.redis, prefix: link.prefix, concurrency: lanes, runRetryDelay: RENEW_MS };
  const takers = engines.map((engine) =>
    new Worker(queueName(engine), take, { ...settings, lockDuration: LEASE_MS, stalledInterval: RESCUE_MS })
      // The card's renewal reports an outage, once.
      .on('error', (error) => log.debug({}, messageOf(error))),
  );

  const id = randomUUID();
  async function stayListed(): Promise<void> {
    let before: string | null | undefined;
    await link.tried;
    while (!stopping.signal.aborted) {
      const fault = await showCard(link, id, card).then(() => null, link.explain);
      if (fault && fault !== before) log.warn({}, `${fault}; waiting for it`);
      if (!fault && before !== null) log.info({ engines, lanes }, 'Taking slicing jobs');
      before = fault;
      await sleep(RENEW_MS, undefined, { signal: stopping.signal }).catch(() => {});
    }
    await showCard(link, id, null).catch(() => {});
  }
  const listed = stayListed();

  return {
    card,
    async close() {
      stopping.abort();
      for (const stop of inHand.keys()) stop.abort(new Error('its worker is stopping'));
      const farewell = Promise.allSettled([listed, ...takers.map((taker) => taker.close())]);
      await Promise.allSettled(inHand.values());
      await Promise.race([farewell, sleep(FAREWELL_MS, undefined, { ref: false })]);
      for (const { redis } of [link, patient]) redis.disconnect();
      await workshop.close();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
