import { INSETS } from './contour.js';
import type { Band, PartFeatures } from './features.js';
import { hopSeconds, pathSeconds } from './motion.js';
import type { Aids, Feature, PrintProfile } from './profile.js';

/** A run of like layers of one part. The figures are for one layer. */
export interface LayerRun {
  top: number;
  count: number;
  seconds: number;
  /** Of extruded line. */
  length: number;
  /** In mm³. */
  volume: number;
}

/** Works out the layers of a part, without the minimum layer time. */
export function layersOf(features: PartFeatures, aids: Aids, profile: PrintProfile): LayerRun[] {
  const { lineWidth, walls } = profile;
  const skins = skinVolumes(features.bands, profile);
  let bottom = 0;
  return features.bands.map((band, i) => {
    const thickness = band.top - bottom;
    bottom = band.top;
    const run = { top: band.top, count: thickness / profile.layerHeight, seconds: 0, length: 0, volume: 0 };
    const draw = (feature: Feature, length: number, stops: number): void => {
      run.seconds += pathSeconds(length, stops, i === 0 ? 'firstLayer' : feature, profile);
      run.length += length;
    };
    for (let wall = 0; wall < walls; wall++) {
      const length = lengthAt(band, (wall + 0.5) * lineWidth);
      draw(wall ? 'innerWall' : 'outerWall', length, ((band.corners + band.loops) * length) / band.lengths[0]);
    }
    const core = coreArea(band, walls * lineWidth);
    const skin = Math.min(core, skins[i] / thickness);
    const chord = Math.max(1, (Math.PI * core) / (lengthAt(band, walls * lineWidth) + 1));
    const infill = ((core - skin) * profile.infillDensity) / lineWidth;
    draw('skin', skin / lineWidth, skin / lineWidth / chord);
    draw('infill', infill, (2 * infill) / chord);
    if (aids.supports) draw('support', (band.support * profile.supportDensity) / lineWidth + band.supportEdge / 2, 1);
    if (aids.brim && i === 0) draw('firstLayer', (band.lengths[0] * profile.brimWidth) / lineWidth, 1);
    run.seconds += hopSeconds(band.loops + band.islands, features.span / 3, profile);
    run.volume = run.length * lineWidth * profile.layerHeight;
    return run;
  });
}

function lengthAt({ lengths }: Band, depth: number): number {
  let i = 1;
  while (i < INSETS.length - 1 && INSETS[i] < depth) i++;
  const along = (depth - INSETS[i - 1]) / (INSETS[i] - INSETS[i - 1]);
  return Math.max(0, lengths[i - 1] + along * (lengths[i] - lengths[i - 1]));
}

function coreArea(band: Band, depth: number): number {
  return Math.max(0, band.area - depth * lengthAt(band, depth / 2));
}

function skinVolumes(bands: Band[], profile: PrintProfile): number[] {
  return bands.map((band) => (band.roof * profile.topLayers + band.floor * profile.bottomLayers) * profile.layerHeight);
}
