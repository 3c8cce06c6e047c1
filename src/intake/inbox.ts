import { type FSWatcher, watch } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { messageOf } from '../common/errors.js';
import { createClaims } from './inbox/claims.js';
import { AWAITED } from './inbox/follow-up.js';
import { createHistory } from './inbox/history.js';
import { placeOf } from './inbox/places.js';
import { createClaimQueue } from './inbox/queue.js';
import type { Arrival } from './inbox/settle.js';
import { createSweep } from './inbox/sweep.js';
import { remindOfRows, take } from './inbox/take.js';
import type { Inbox, InboxOptions } from './inbox/types.js';

export type { Inbox, InboxOptions, RefusedDrop } from './inbox/types.js';

/** Seconds until the next look: after a change event, while something settles, and while something waits. */
const PACE = { event: 0.05, settling: 0.25, waiting: 1 };

const systemClock = { steady: (): number => performance.now(), wall: (): number => Date.now() };

/** Watches a folder and hands what is dropped in it to the desk. Change events only hasten a look; none is needed. */
export function createInbox(options: InboxOptions): Inbox {
  const { folder, keepFolder, config, log, clock = systemClock } = options;
  const claims = createClaims(options);
  const history = createHistory(keepFolder);
  const queue = createClaimQueue({
    now: clock.steady,
    async take(claim) {
      await claims.secure(claim);
      const coming = [...left, ...queue.claims()].filter((other) => other !== claim && !other.isFolder);
      await take(
        claim,
        options,
        history,
        coming.map(({ name }) => name),
      );
    },
    onFailure({ name }, error, retrySeconds) {
      setback = `${name} is safe but not taken yet: ${messageOf(error)}`;
      log.error({ drop: name, retrySeconds }, setback);
      options.onTrouble?.(setback);
      lookIn(retrySeconds);
    },
  });
  const sweep = createSweep(options, { claims, history, queue, clock });
  let left: Arrival[] = [];
  let state: 'new' | 'watching' | 'closed' = 'new';
  let recovered = false;
  let lastFault = '';
  let setback: string | null = null;
  let looks = Promise.resolve();
  let next: { timer: NodeJS.Timeout; at: number } | undefined;
  let watcher: FSWatcher | undefined;

  async function recover(): Promise<void> {
    await mkdir(folder, { recursive: true });
    await rm(placeOf(keepFolder, 'scratch'), { recursive: true, force: true });
    await history.load();
    for (const claim of await claims.recover()) queue.add(claim);
    recovered = true;
  }

  async function lookOnce(): Promise<void> {
    if (state === 'closed') return;
    try {
      if (!recovered) await recover();
      left = await sweep();
      // An unfinished claim must find the same history as on its first try.
      if (queue.claims().length === 0) await history.forgetBefore(clock.wall() - AWAITED);
      const isFileComing = queue.claims().length > 0 || left.some(({ isFolder }) => !isFolder);
      if (!isFileComing) await remindOfRows(options, history, clock.wall());
      lastFault = '';
    } catch (error) {
      left = [];
      if (lastFault !== messageOf(error)) log.error({ folder }, `The inbox cannot be read: ${messageOf(error)}`);
      lastFault = messageOf(error);
    }
    if (queue.claims().length === 0) setback = null;
    options.onTrouble?.(lastFault ? `The inbox cannot be read: ${lastFault}` : setback);
    queue.pump();
    lookIn(config().inbox.scanSeconds);
    if (left.some(({ files }) => files.length > 0) || queue.claims().length > 0) lookIn(PACE.waiting);
    if (isSettling()) lookIn(PACE.settling);
  }

  function look(): Promise<void> {
    looks = looks.then(lookOnce);
    return looks;
  }

  function lookIn(seconds: number): void {
    const at = performance.now() + seconds * 1000;
    if (state !== 'watching' || (next && next.at <= at)) return;
    clearTimeout(next?.timer);
    const timer = setTimeout(async () => {
      // On a slow share, events must not pile up looks behind the one that is under way.
      await looks;
      if (next?.timer === timer) next = undefined;
      await look();
    }, seconds * 1000);
    next = { timer, at };
  }

  function isSettling(): boolean {
    return left.some(({ progress }) => progress === 'changing');
  }

  function listen(): void {
    const giveUp = (error: unknown): void => log.info({ folder }, `The inbox is only polled: ${messageOf(error)}`);
    try {
      watcher = watch(folder, (_event, name) => {
        // The claims are hidden files too, and a failing one must not wake the inbox over and over.
        if (!name?.startsWith('.')) lookIn(isSettling() ? PACE.settling : PACE.event);
      }).on('error', giveUp);
    } catch (error) {
      giveUp(error);
    }
  }

  return {
    async start() {
      if (state !== 'new') return;
      state = 'watching';
      await look();
      if (state !== 'watching') return;
      listen();
      lookIn(PACE.event);
    },
    async scan() {
      await look();
      await queue.idle();
    },
    busy: () => isSettling() || queue.isWorking(),
    async close() {
      state = 'closed';
      clearTimeout(next?.timer);
      watcher?.close();
      queue.stop();
      await looks;
      await queue.idle();
    },
  };
}
