/**
 * How much searching is allowed. The pure core never reads a clock: it reports its work and asks what is left.
 * A step is roughly a microsecond of work, so that a budget in steps can stand in for one in seconds.
 */
export interface Budget {
  /** Reports work done. */
  spend(steps: number): void;
  /** The share used so far; 1 or more means stop. */
  used(): number;
}

/** Ends after a number of steps, so the same seed gives the same result on any machine. */
export function stepBudget(limit: number): Budget {
  let spent = 0;
  return {
    spend: (steps) => {
      spent += steps;
    },
    used: () => (limit > 0 ? spent / limit : 1),
  };
}

/** Ends after a time; `now` gives milliseconds. */
export function timeBudget(seconds: number, now: () => number): Budget {
  const began = now();
  return { spend: () => {}, used: () => (seconds > 0 ? (now() - began) / (seconds * 1000) : 1) };
}

/** A budget worth `share` of what `whole` has left. Work on it counts against `whole` too. */
export function shareOf(whole: Budget, share: number): Budget {
  const from = whole.used();
  const size = Math.max(0, 1 - from) * share;
  return { spend: (steps) => whole.spend(steps), used: () => (size > 0 ? (whole.used() - from) / size : 1) };
}
