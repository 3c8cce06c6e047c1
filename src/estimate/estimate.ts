import type { PartFeatures } from './features.js';
import { type LayerRun, layersOf } from './layers.js';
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
}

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
  let seconds = 0;
  let grams = 0;
  parts.forEach(({ copies }, i) => {
    seconds += copies * works[i].seconds;
    grams += copies * works[i].grams;
  });
  return { seconds, grams, shares: works.map((work) => work.seconds) };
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
    works[slot] = { runs, seconds, grams: (volume * profile.filamentDensity) / 1000 };
  }
  return works[slot];
}
