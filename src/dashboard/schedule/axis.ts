const HOUR_MS = 3_600_000;
/** Hours between ticks. Each divides a day or is whole days, so that ticks fall on round times. */
const STEPS = [0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 96, 168];
const MOST_TICKS = 8;

/** A stretch of time in milliseconds since 1970. */
export interface Span {
  from: number;
  to: number;
}

/** Round local times within a span, few enough to label. */
export function ticksOf({ from, to }: Span): number[] {
  const step = STEPS.find((hours) => (to - from) / (hours * HOUR_MS) <= MOST_TICKS) ?? STEPS[STEPS.length - 1];
  const ticks = new Set<number>();
  for (let count = 0; ; count++) {
    // Counting on the clock face keeps ticks round across a change to summer time.
    const at = new Date(from).setHours(0, count * step * 60, 0, 0);
    if (at >= to) return [...ticks];
    if (at > from) ticks.add(at);
  }
}

/** Whether a day begins here, by the local clock. */
export function isMidnight(at: number): boolean {
  return new Date(at).setHours(0, 0, 0, 0) === at;
}

/** Where a stretch lies on an axis, as CSS; null if it is wholly outside. */
export function placeOn(axis: Span, { from, to }: Span): { left: string; width: string } | null {
  if (to < axis.from || from >= axis.to) return null;
  const share = (at: number): number => Math.min(1, Math.max(0, (at - axis.from) / (axis.to - axis.from)));
  return { left: `${share(from) * 100}%`, width: `${(share(to) - share(from)) * 100}%` };
}

/** The hours that show everything up to `end` with a little room after it: at least one, and at most `most`. */
export function hoursToFit({ from, to: end }: Span, most: number): number {
  return Math.min(most, Math.max(1, Math.ceil(((end - from) / HOUR_MS) * 1.05)));
}
