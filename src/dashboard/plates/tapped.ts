import { stored } from '../state/stored.js';
import type { JobView } from '../types.js';

/** Older plates have long been cleared. */
const MOST_PLATES = 50;

/** Taps outlast a look at another page, and a reload: bad copies that lost their mark would be counted as good. */
const memory = stored<string>('tapped', '[]');

/** A tap means "bad" on a finished plate and "good" on any other, so none carries over from one state to the next. */
function keyOf({ id, createdAt, state, asks, clearedAt }: JobView): string {
  return [id, createdAt, state, asks, clearedAt].join(' ');
}

function recall(): Map<string, number[]> {
  return new Map(JSON.parse(memory.value));
}

/** The positions of the copies that were tapped in this browser. */
export function tappedOn(job: JobView): number[] {
  return recall().get(keyOf(job)) ?? [];
}

/** Marks a copy, or takes its mark away. */
export function toggleTap(job: JobView, position: number): void {
  const old = tappedOn(job);
  const tapped = old.includes(position) ? old.filter((at) => at !== position) : [...old, position];
  memory.value = JSON.stringify([...recall().set(keyOf(job), tapped)].slice(-MOST_PLATES));
}
