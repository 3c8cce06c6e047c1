import type { Usage } from './profile.js';

/** A sample counts half as much after this many newer ones, so a changed profile or firmware is followed. */
const HALF_LIFE = 12;
/** Older samples would count for next to nothing. */
const MOST_SAMPLES = 100;
/** A ratio beyond this factor, either way, is a broken record and no property of a printer. */
const WILDEST_RATIO = 5;
/** A sample pulls no harder than one that is this far from the median, as a logarithm. */
const STRONGEST_PULL = 0.1;
/** The belief that the ratio is 1 counts as this much of a sample, and pulls no harder than one. */
const PRIOR_WEIGHT = 0.25;
/** With no other sample to vouch for it, a ratio is believed up to this factor. */
const LONE_RATIO = 1.5;
/** A plate of this size counts half as much as a large one: heating and purging blur the small ones. */
const SMALL: Usage = { seconds: 1200, grams: 3 };

/** The factors that turn estimates into the slicer's figures, from sliced plates, newest last. 1 with no samples. */
export function learnCorrection(samples: readonly { estimated: Usage; sliced: Usage }[]): Usage {
  const learn = (key: keyof Usage): number =>
    typicalRatio(
      samples.map(({ estimated, sliced }) => [estimated[key], sliced[key]]),
      SMALL[key],
    );
  return { seconds: learn('seconds'), grams: learn('grams') };
}

/** A printer's real time over sliced time, from finished jobs without their pauses, newest last. 1 with no samples. */
export function learnTimeRatio(samples: readonly { slicedSeconds: number; realSeconds: number }[]): number {
  return typicalRatio(
    samples.map(({ slicedSeconds, realSeconds }) => [slicedSeconds, realSeconds]),
    SMALL.seconds,
  );
}

/** A weighted mean of the ratios' logarithms, each first drawn in towards their median. */
function typicalRatio(pairs: [expected: number, found: number][], small: number): number {
  const votes = pairs
    .filter(([expected, found]) => expected > 0 && Math.abs(Math.log(found / expected)) <= Math.log(WILDEST_RATIO))
    .slice(-MOST_SAMPLES)
    .reverse()
    .map(([expected, found], age) => ({
      value: Math.log(found / expected),
      weight: (0.5 ** (age / HALF_LIFE) * expected) / (expected + small),
    }));
  if (votes.length === 1) votes[0].value = clamp(votes[0].value, Math.log(LONE_RATIO));
  votes.push({ value: 0, weight: PRIOR_WEIGHT });
  votes.sort((a, b) => a.value - b.value);

  const total = votes.reduce((sum, { weight }) => sum + weight, 0);
  let median = 0;
  for (let i = 0, below = 0; below < total / 2; below += votes[i++].weight) median = votes[i].value;
  const pull = votes.reduce((sum, { value, weight }) => sum + weight * clamp(value - median, STRONGEST_PULL), 0);
  return Math.exp(median + pull / total);
}

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}
