import { Redis } from 'ioredis';
import { z } from 'zod';
import { codeOf, messageOf } from '../../src/common/errors.js';
import { packageVersion } from '../../src/common/paths.js';
import type { RedisConfig } from '../../src/config/schema.js';
import { slicerSchema } from '../../src/config/slicer-schema.js';
import type { EngineName, QueueState, WorkerCard } from '../../src/workers/slice-queue.js';

/** A worker's card, and the daemon's wish for a plate, lapse unless they are renewed within this time. */
export const LEASE_MS = 15_000;
export const RENEW_MS = 1000;
const RECONNECT_MS = 500;
const CONNECT_MS = 5000;
/** Enough for a few pieces of a file on a slow link. */
const COMMAND_MS = 30_000;

const cardSchema = z.object({
  name: z.string(),
  version: z.string(),
  lanes: z.number().int().positive(),
  engines: z.array(slicerSchema.shape.engine.unwrap()).catch([]),
});

/** One farm's corner of a Redis. Commands fail at once while the link is down, and it mends itself. */
export interface Link {
  redis: Redis;
  /** Begins every key. */
  prefix: string;
  /** Settles when the first attempt to connect has ended, either way. */
  tried: Promise<void>;
  /** Says why a command failed, with the address but not the password. */
  explain(error: unknown): string;
}

/** `patient` is for BullMQ's worker, whose commands must wait for the link to come back. */
export function openLink({ url, name }: RedisConfig, { patient = false } = {}): Link {
  const impatient = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: COMMAND_MS };
  const redis = new Redis(url, {
    connectTimeout: CONNECT_MS,
    retryStrategy: () => RECONNECT_MS,
    ...(patient ? { maxRetriesPerRequest: null } : impatient),
  });
  let cause: unknown = 'it does not answer';
  redis.on('error', (error) => {
    cause = error;
  });
  const tried = new Promise<void>((resolve) => {
    for (const event of ['ready', 'error', 'end']) redis.once(event, () => resolve());
    setTimeout(resolve, CONNECT_MS).unref();
  });
  function explain(error: unknown): string {
    const why = redis.status === 'ready' ? error : cause;
    return `Redis at ${new URL(url).host} cannot be used (${(messageOf(why) || codeOf(why))?.replace(/\.$/, '')})`;
  }
  return { redis, prefix: name, tried, explain };
}

/** A worker listens only to the slicers that it has, and only to a daemon of its own version. */
export function queueName(engine: EngineName): string {
  return `slice-${engine}-${packageVersion()}`;
}

/** This key exists for as long as the daemon waits for the job. */
export function wantedKey({ prefix }: Link, jobId: string): string {
  return `${prefix}:wanted:${jobId}`;
}

/** Says that a worker is there or, with no card, that it has left. */
export async function showCard({ redis, prefix }: Link, id: string, card: WorkerCard | null): Promise<void> {
  const key = `${prefix}:worker:${id}`;
  await (card ? redis.set(key, JSON.stringify(card), 'PX', LEASE_MS) : redis.del(key));
  if (card) await redis.sadd(`${prefix}:workers`, key);
}

/** Who is there now. */
export async function readCards(link: Link): Promise<QueueState> {
  const { redis, prefix } = link;
  await link.tried;
  try {
    const keys = (await redis.smembers(`${prefix}:workers`)).sort();
    const texts = keys.length > 0 ? await redis.mget(keys) : [];
    const lapsed = keys.filter((_, index) => texts[index] === null);
    if (lapsed.length > 0) await redis.srem(`${prefix}:workers`, lapsed);
    const cards = texts.flatMap((text) => cardSchema.safeParse(JSON.parse(text ?? 'null')).data ?? []);
    const own = packageVersion();
    const [workers, strangers] = [true, false].map((same) => cards.filter(({ version }) => (version === own) === same));
    return { fault: null, workers, strangers };
  } catch (error) {
    return { fault: link.explain(error), workers: [], strangers: [] };
  }
}
