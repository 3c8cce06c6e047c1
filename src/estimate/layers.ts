import type { PartFeatures } from './features.js';
import { pathSeconds, retractionSeconds } from './motion.js';
import type { Aids, PrintProfile } from './profile.js';
import { type Path, type Toolpaths, toolpathsOf } from './toolpaths.js';

/** A run of like layers of one part. The figures are for one layer. */
export interface LayerRun {
  top: number;
  count: number;
  /** At full speed. */
  seconds: number;
  /** The part of that which a slicer holds against the minimum layer time: it overlooks acceleration in travel. */
  countedSeconds: number;
  /** What it would count with every line drawn at the lowest speed allowed. */
  slowestSeconds: number;
  /** In mm³. */
  volume: number;
}

/** Works out the layers of a part from the bed up, without the minimum layer time. */
export function layersOf(features: PartFeatures, aids: Aids, profile: PrintProfile): LayerRun[] {
  const { bands } = features;
  if (bands.length === 0) return [];
  const { firstLayerHeight, layerHeight } = profile;
  const layers = toolpathsOf(features, aids, profile);
  const first = layers[0].paths.map(
    (path): Path => (path.feature === 'travel' ? path : { ...path, feature: 'firstLayer' }),
  );
  if (aids.brim) first.push(brimOf(features, profile));
  const runs = [
    { top: firstLayerHeight, count: 1, ...costOf({ ...layers[0], paths: first }, firstLayerHeight, profile) },
  ];
  bands.forEach(({ top }, i) => {
    const count = (top - runs[runs.length - 1].top) / layerHeight;
    if (count > 0) runs.push({ top, count, ...costOf(layers[i], layerHeight, profile) });
  });
  return runs;
}

function brimOf({ bands: [band], span }: PartFeatures, { brimWidth, lineWidth }: PrintProfile): Path {
  // Holes get no brim, and the brims of neighbouring pieces merge.
  const area = brimWidth * Math.min(band.lengths[0] + Math.PI * brimWidth * band.islands, 4 * (span + brimWidth));
  return { feature: 'firstLayer', length: area / lineWidth, stops: (band.corners * brimWidth) / lineWidth, area };
}

function costOf(
  { paths, retractions }: Toolpaths,
  height: number,
  profile: PrintProfile,
): Omit<LayerRun, 'top' | 'count'> {
  const counted = retractions * profile.retractionSeconds;
  const cost = {
    seconds: retractions * retractionSeconds(profile),
    countedSeconds: counted,
    slowestSeconds: counted,
    volume: 0,
  };
  for (const { feature, length, stops, area } of paths) {
    const seconds = pathSeconds(length, stops, feature, profile);
    const cruising = length / profile.speed.travel;
    cost.seconds += seconds;
    cost.countedSeconds += feature === 'travel' ? cruising : seconds;
    cost.slowestSeconds += feature === 'travel' ? cruising : Math.max(seconds, length / Math.max(1, profile.minSpeed));
    cost.volume += area * height * (profile.flow ?? 1);
  }
  return cost;
}
