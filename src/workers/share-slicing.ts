import { codeOf, isInputError, messageOf } from '../common/errors.js';
import type { Log } from '../common/log.js';
import type { RedisConfig } from '../config/schema.js';
import type { Usage } from '../estimate/profile.js';
import type { Workshop } from '../farm/ports/workshop.js';
import { isSliceError } from '../prepare/slice-failure.js';
import type { QueueState, RemoteTask, SliceQueue } from './slice-queue.js';

/** What slicing fails with on a machine that lacks the slicer. */
const NO_SLICER = ['ENOENT', 'EACCES', 'ENOEXEC'];

const NOBODY: QueueState = { fault: null, workers: [], strangers: [] };

/** `listener` is called whenever the queue's state changes. */
export type OpenQueue = (redis: RedisConfig, listener: (state: QueueState) => void) => Promise<SliceQueue>;

export interface SharedWorkshop extends Workshop {
  /** Puts the farm file's `redis` key in force. Without one, all stays on this machine. */
  use(redis: RedisConfig | undefined): Promise<void>;
  /** Tells one listener, now and whenever workers come or go, what a person should know; null if nothing. */
  watch(listener: (trouble: string | null) => void): void;
}

/** Slices on other machines while any is there, and otherwise on this one: the farm never waits for a worker. */
export function shareSlicing(local: Workshop, { openQueue, log }: { openQueue: OpenQueue; log: Log }): SharedWorkshop {
  let current: { key: string; queue: Promise<SliceQueue> } | null = null;
  let state = NOBODY;
  let listener = (_trouble: string | null): void => {};

  function report(next: QueueState): void {
    state = next;
    const trouble = troubleIn(state);
    const workers = state.workers.map(({ name }) => name);
    if (trouble) log.warn({ workers }, trouble);
    else log.info({ workers }, workers.length > 0 ? 'Workers are slicing' : 'No worker is there, so slicing is local');
    listener(trouble);
  }

  async function slice(task: RemoteTask, signal: AbortSignal, here: () => Promise<Usage>): Promise<Usage> {
    const queue = await current?.queue;
    const { workers } = (await queue?.look()) ?? NOBODY;
    if (!queue || !workers.some(({ engines }) => engines.includes(task.printer.slicer.engine))) return here();
    try {
      return await queue.slice(task, signal);
    } catch (remote) {
      signal.throwIfAborted();
      log.warn({ printerId: task.printer.id }, `A plate is sliced here instead: ${messageOf(remote)}`);
      // A worker may be at fault itself, so its word counts against a part or printer only if nobody else can try.
      const isVerdict = isSliceError(remote) || isInputError(remote);
      return here().catch((own) => Promise.reject(isVerdict && NO_SLICER.includes(codeOf(own) ?? '') ? remote : own));
    }
  }

  async function use(redis: RedisConfig | undefined): Promise<void> {
    const [old, key] = [current, JSON.stringify(redis)];
    if (old?.key === key) return;
    current = redis ? { key, queue: openQueue(redis, (next) => current?.key === key && report(next)) } : null;
    if (old) report(NOBODY);
    await Promise.all([current?.queue, old?.queue.then((queue) => queue.close())]);
  }

  return {
    ...local,
    use,
    watch(given) {
      listener = given;
      listener(troubleIn(state));
    },
    slicingLanes: () => state.workers.reduce((sum, { lanes }) => sum + lanes, 0) || local.slicingLanes(),
    slice: (task, signal) => slice(task, signal, () => local.slice(task, signal)),
    sliceTestCube: (task, signal) => slice(task, signal, () => local.sliceTestCube(task, signal)),
    async close() {
      const old = current;
      current = null;
      await Promise.all([local.close(), old?.queue.then((queue) => queue.close())]);
    },
  };
}

/** What a person should do about the queue; null if nothing. */
export function troubleIn({ fault, strangers }: QueueState): string | null {
  if (fault)
    return `${fault}. Check that it runs, and redis.url. Until then plates are sliced on the daemon's machine.`;
  if (strangers.length === 0) return null;
  const names = strangers.map(({ name, version }) => `${name} (${version})`).join(', ');
  return `Workers of another version get no work: ${names}. Install the daemon's version there.`;
}
