import type { PartFeatures } from './features.js';
import { FITTED } from './fitted.js';
import { type LayerRun, layersOf } from './layers.js';
import { pathSeconds, retractionSeconds } from './motion.js';
import type { Aids, PrintProfile, Usage } from './profile.js';

/** Some copies of one part on a plate. */
export interface PlateEntry {
  features: PartFeatures;
  aids: Aids;
  copies: number;
}

/** One copy of a part as if no layer had to wait. */
interface Work extends Usage {
  runs: LayerRun[];
  height: number;
  /** For coming to it from another part, once a layer. */
  hopSeconds: number;
}

/** At how many heights a plate's layers are held against the minimum layer time. */
const PROBES = 32;

/** The scheduler asks about the same objects again and again. There is a slot for each choice of aids. */
const known = new WeakMap<PrintProfile, WeakMap<PartFeatures, Work[]>>();

/** Time and filament for a part printed alone. Features and profile must not be changed between calls. */
export function estimatePart(features: PartFeatures, aids: Aids, profile: PrintProfile): Usage {
  const { seconds, grams } = estimatePlate([{ features, aids, copies: 1 }], profile);
  return { seconds, grams };
}

/** Time and filament for a plate. `shares` has the seconds of one copy of each entry; over all copies they add up. */
export function estimatePlate(parts: readonly PlateEntry[], profile: PrintProfile): Usage & { shares: number[] } {
  const works = parts.map(({ features, aids }) => workOf(features, aids, profile));
  const usage = { seconds: 0, grams: 0, shares: works.map((work) => work.seconds) };
  // Up to the top of the second tallest copy, each layer has travel between parts.
  let tallest = 0;
  let second = 0;
  for (let i = 0; i < parts.length; i++) {
    if (!(parts[i].copies > 0)) continue;
    const { height } = works[i];
    second = Math.max(second, parts[i].copies > 1 ? height : Math.min(height, tallest));
    tallest = Math.max(tallest, height);
  }
  for (let i = 0; i < parts.length; i++) {
    usage.shares[i] += (works[i].hopSeconds * Math.min(works[i].height, second)) / profile.layerHeight;
  }
  addWaiting(usage.shares, parts, works, tallest, second, profile);
  for (let i = 0; i < parts.length; i++) {
    usage.seconds += parts[i].copies * usage.shares[i];
    usage.grams += parts[i].copies * works[i].grams;
  }
  return usage;
}

/** Adds the time by which short layers are slowed down, shared equally by the copies that are in them. */
function addWaiting(
  shares: number[],
  parts: readonly PlateEntry[],
  works: Work[],
  tallest: number,
  second: number,
  profile: PrintProfile,
): void {
  const least = profile.minLayerSeconds;
  const step = tallest / PROBES;
  for (let probe = 0; probe < PROBES; probe++) {
    const z = (probe + 0.5) * step;
    let seconds = 0;
    let slowest = 0;
    let copies = 0;
    for (let i = 0; i < parts.length && seconds < least; i++) {
      const { runs, height, hopSeconds } = works[i];
      if (z >= height) continue;
      let at = 0;
      while (runs[at].top < z) at++;
      const hop = z < second ? hopSeconds : 0;
      seconds += parts[i].copies * (runs[at].countedSeconds + hop);
      slowest += parts[i].copies * (runs[at].slowestSeconds + hop);
      copies += parts[i].copies;
    }
    const wait = ((Math.min(least, slowest) - seconds) * step) / profile.layerHeight;
    if (!(wait > 0)) continue;
    for (let i = 0; i < parts.length; i++) if (z < works[i].height) shares[i] += wait / copies;
  }
}

function workOf(features: PartFeatures, aids: Aids, profile: PrintProfile): Work {
  let parts = known.get(profile);
  if (!parts) {
    parts = new WeakMap();
    known.set(profile, parts);
  }
  let works = parts.get(features);
  if (!works) {
    works = [];
    parts.set(features, works);
  }
  const slot = Number(aids.supports) + 2 * Number(aids.brim);
  if (!works[slot]) {
    const runs = layersOf(features, aids, profile);
    const seconds = runs.reduce((sum, run) => sum + run.count * run.seconds, 0);
    const volume = runs.reduce((sum, run) => sum + run.count * run.volume, 0);
    const hopSeconds =
      pathSeconds(FITTED.partTravel * features.span, 1, 'travel', profile) +
      FITTED.partRetractions * retractionSeconds(profile);
    const height = runs.at(-1)?.top ?? 0;
    works[slot] = { runs, height, hopSeconds, seconds, grams: (volume * profile.filamentDensity) / 1000 };
  }
  return works[slot];
}
