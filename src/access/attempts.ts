const MOST_ATTEMPTS = 10;
const WINDOW_MS = 5 * 60_000;

/** Limits guessing. An attempt counts from when it begins, so that many at once gain nothing. */
export interface Attempts {
  /** Counts an attempt against each key. Gives 0 if it may go ahead, or else the seconds to wait. */
  begin(keys: string[]): number;
  /** Takes back an attempt that was right. */
  succeeded(keys: string[]): void;
}

export function createAttempts(steady: () => number): Attempts {
  const windows = new Map<string, { count: number; endsAt: number }>();
  return {
    begin(keys) {
      const now = steady();
      for (const [key, { endsAt }] of windows) if (endsAt <= now) windows.delete(key);
      const full = keys.flatMap((key) => windows.get(key) ?? []).find(({ count }) => count >= MOST_ATTEMPTS);
      if (full) return Math.ceil((full.endsAt - now) / 1000);
      for (const key of keys) {
        const { count, endsAt } = windows.get(key) ?? { count: 0, endsAt: now + WINDOW_MS };
        windows.set(key, { count: count + 1, endsAt });
      }
      return 0;
    },
    succeeded(keys) {
      for (const window of keys.flatMap((key) => windows.get(key) ?? [])) window.count--;
    },
  };
}
