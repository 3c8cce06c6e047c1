import { isSheet } from '../file-kinds.js';
import type { Claim } from './claims.js';

/** Enough that a few huge models do not hold up the small ones; the desk bounds its own work. */
const AT_ONCE = 4;
/** The wait after a failure doubles from the first to the longest. */
const RETRY_SECONDS = { first: 1, longest: 60 };

interface Entry {
  claim: Claim;
  failures: number;
  notBefore: number;
  running?: Promise<void>;
}

/** The claims that are not finished yet. */
export interface ClaimQueue {
  add(claim: Claim): void;
  claims(): Claim[];
  /** Starts whatever may start now. */
  pump(): void;
  isWorking(): boolean;
  /** Resolves when nothing is running. */
  idle(): Promise<void>;
  /** Starts nothing more. */
  stop(): void;
}

export interface QueueOptions {
  take(claim: Claim): Promise<void>;
  onFailure(claim: Claim, error: unknown, retrySeconds: number): void;
  /** A steady clock in milliseconds. */
  now(): number;
}

/** Whether a claim is a sheet that lay loose in the inbox. */
export function isLooseSheet({ name, isFolder }: Pick<Claim, 'name' | 'isFolder'>): boolean {
  return !isFolder && isSheet(name);
}

/** Takes claims side by side, except those whose meaning depends on an earlier one, and retries those that fail. */
export function createClaimQueue({ take, onFailure, now }: QueueOptions): ClaimQueue {
  const entries: Entry[] = [];
  let stopped = false;
  const running = (): Promise<void>[] => entries.flatMap((entry) => entry.running ?? []);

  function waitsFor({ claim }: Entry, earlier: Entry): boolean {
    if (claim.name === earlier.claim.name) return true;
    if (claim.isFolder || earlier.claim.isFolder) return false;
    // A sheet does not wait for a file that keeps failing: that file finds the sheet when its turn comes.
    return isLooseSheet(earlier.claim) || (isLooseSheet(claim) && (earlier.failures === 0 || !!earlier.running));
  }

  async function run(entry: Entry): Promise<void> {
    try {
      await take(entry.claim);
      entries.splice(entries.indexOf(entry), 1);
    } catch (error) {
      const seconds = Math.min(RETRY_SECONDS.first * 2 ** entry.failures++, RETRY_SECONDS.longest);
      entry.notBefore = now() + seconds * 1000;
      onFailure(entry.claim, error, seconds);
    } finally {
      entry.running = undefined;
      pump();
    }
  }

  function pump(): void {
    let free = stopped ? 0 : AT_ONCE - running().length;
    for (const [at, entry] of entries.entries()) {
      if (free <= 0) return;
      if (entry.running || entry.notBefore > now()) continue;
      if (entries.some((earlier, before) => before < at && waitsFor(entry, earlier))) continue;
      entry.running = run(entry);
      free--;
    }
  }

  return {
    add: (claim) => void entries.push({ claim, failures: 0, notBefore: 0 }),
    claims: () => entries.map((entry) => entry.claim),
    pump,
    isWorking: () => running().length > 0,
    async idle() {
      while (running().length > 0) await Promise.all(running());
    },
    stop() {
      stopped = true;
    },
  };
}
