import { messageOf } from '../common/errors.js';
import type { NotificationConfig } from '../config/schema.js';
import type { Farm } from '../farm/farm.js';
import { digest } from '../farm/planning/lessons.js';
import { type EventView, viewEvent } from '../farm/views/events.js';

const RETRY_MS = { first: 1000, max: 300_000 };
/** News older than this is not worth sending. */
const STALE_MS = 86_400_000;
/** A message that the service calls wrong this often is passed over, so that it cannot block the later ones. */
const MOST_REFUSALS = 3;

/** Sends one event. It rejects with a `refused` property of true if sending it again cannot help. */
export type Deliver = (target: NotificationConfig, event: EventView, signal: AbortSignal) => Promise<void>;

/** By the key of their place in the history. Entries with one address are one target, which hears all that they ask. */
function targetsOf(entries: NotificationConfig[]): Map<string, NotificationConfig> {
  const targets = new Map<string, NotificationConfig>();
  for (const entry of entries) {
    const key = `notified/${digest([entry.type, entry.url])}`;
    const twin = targets.get(key);
    targets.set(key, { ...twin, ...entry, events: [...(twin?.events ?? []), ...entry.events] });
  }
  return targets;
}

/**
 * Sends the history's events to the farm file's targets, in order and at least once. Each target reads the history
 * at its own pace, from a stored place, so a slow one holds up nothing and a restart loses nothing.
 */
export function startNotifier(farm: Farm, deliver: Deliver): { close(): Promise<void> } {
  const { store, clock, log } = farm.context;
  const stop = new AbortController();
  const runs = new Map<string, Promise<void>>();
  const rests = new Map<string, { timer?: NodeJS.Timeout; failures: number }>();
  /** How far the history has nothing for a target, so that it is not searched again at every change. */
  const searched = new Map<string, number>();
  const newestId = (): number => farm.view.events({ limit: 1 })[0]?.id ?? 0;

  async function drain(key: string, target: NotificationConfig): Promise<void> {
    const sql = `WHERE id > ? AND at > ? AND kind IN (${target.events.map(() => '?')}) ORDER BY id LIMIT 1`;
    while (!stop.signal.aborted) {
      const after = Math.max(store.setting<number>(key) ?? 0, searched.get(key) ?? 0);
      const [event] = store.events.select(sql, after, clock.now() - STALE_MS, ...target.events);
      if (!event) return void searched.set(key, newestId());
      try {
        await deliver(target, viewEvent(event), stop.signal);
        farm.setTrouble(key, null);
      } catch (error) {
        const refused = error instanceof Error && 'refused' in error && error.refused === true;
        if (!refused || (rests.get(key)?.failures ?? 0) + 1 < MOST_REFUSALS) throw error;
        const text = `A ${target.type} notification was given up: ${messageOf(error)}`;
        log.warn({ eventId: event.id }, text);
        farm.setTrouble(key, text);
      }
      rests.delete(key);
      store.setSetting(key, event.id);
    }
  }

  function rest(key: string, target: NotificationConfig, error: unknown): void {
    if (stop.signal.aborted) return;
    const failures = (rests.get(key)?.failures ?? 0) + 1;
    const text = `A ${target.type} notification could not be sent, and will be tried again: ${messageOf(error)}`;
    log.warn({}, text);
    const wake = (): void => {
      rests.set(key, { failures });
      look();
    };
    rests.set(key, { failures, timer: setTimeout(wake, Math.min(RETRY_MS.first * 2 ** (failures - 1), RETRY_MS.max)) });
    if (failures > 1) farm.setTrouble(key, text);
  }

  function look(): void {
    const targets = targetsOf(farm.context.config.notifications);
    for (const key of farm.context.troubles.keys()) {
      if (key.startsWith('notified/') && !targets.has(key)) farm.setTrouble(key, null);
    }
    for (const [key, target] of targets) {
      if (runs.has(key) || rests.get(key)?.timer) continue;
      const run = async (): Promise<void> => {
        // A new target hears of what happens from now on.
        if (store.setting(key) === undefined) store.setSetting(key, newestId());
        await drain(key, target);
      };
      runs.set(
        key,
        run()
          .catch((error) => rest(key, target, error))
          .finally(() => runs.delete(key)),
      );
    }
  }

  const unsubscribe = farm.subscribe((change) => change === 'stored' && look());
  look();
  return {
    async close() {
      unsubscribe();
      stop.abort();
      for (const { timer } of rests.values()) clearTimeout(timer);
      await Promise.all(runs.values());
    },
  };
}
