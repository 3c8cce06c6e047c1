import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const POLL_MS = 1000;
const PLAN_FILE = 'swap.json';

/** A restore's folder is renamed from one stage to the next, so whoever comes after a kill knows how to finish. */
export type Stage = 'ready' | 'clearing' | 'filling';

/** Names are relative to the data folder. */
export interface SwapPlan {
  /** Where the present data goes. Nothing is ever deleted. */
  keepIn: string;
  outgoing: string[];
  incoming: string[];
}

export function stagePath(data: string, stage: Stage): string {
  return join(data, `restore-${stage}`);
}

/** Whether a restore waits, or is half done. */
export function isRestoring(data: string): boolean {
  return (['ready', 'clearing', 'filling'] as const).some((stage) => existsSync(stagePath(data, stage)));
}

/** Offers a prepared folder, on the data folder's disk, to whoever holds the data folder's lock. */
export function offerRestore(data: string, prepared: string, plan: SwapPlan): void {
  writeFileSync(join(prepared, PLAN_FILE), JSON.stringify(plan), { flush: true });
  renameSync(prepared, stagePath(data, 'ready'));
}

/** Puts a waiting restore in place, and says whether there was one. Call it with the lock held and the store closed. */
export function applyRestore(data: string): boolean {
  const [ready, clearing, filling] = [
    stagePath(data, 'ready'),
    stagePath(data, 'clearing'),
    stagePath(data, 'filling'),
  ];
  const planIn = (folder: string): SwapPlan => JSON.parse(readFileSync(join(folder, PLAN_FILE), 'utf8'));
  if (existsSync(ready)) renameSync(ready, clearing);
  if (existsSync(clearing)) {
    const { keepIn, outgoing, incoming } = planIn(clearing);
    move([...outgoing, ...incoming], data, join(data, keepIn));
    renameSync(clearing, filling);
  }
  if (!existsSync(filling)) return false;
  if (existsSync(join(filling, PLAN_FILE))) move(planIn(filling).incoming, filling, data);
  rmSync(filling, { recursive: true });
  return true;
}

function move(names: string[], from: string, to: string): void {
  for (const name of names) {
    if (!existsSync(join(from, name))) continue;
    mkdirSync(dirname(join(to, name)), { recursive: true });
    renameSync(join(from, name), join(to, name));
  }
}

/** Settles when a restore is on offer; never, once `signal` has aborted. */
export function watchForRestore(data: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setInterval(() => existsSync(stagePath(data, 'ready')) && resolve(), POLL_MS);
    signal.addEventListener('abort', () => clearInterval(timer));
  });
}
