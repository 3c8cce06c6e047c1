import type { Band, PartFeatures } from './features.js';
import { FITTED } from './fitted.js';
import { areaInside, lengthAt } from './insets.js';
import type { Aids, Feature, PrintProfile } from './profile.js';

/** Moves of one kind in one layer. */
export interface Path {
  feature: Feature;
  length: number;
  /** How often the nozzle all but stops on the way. */
  stops: number;
  /** What it covers with plastic, in mm². */
  area: number;
}

/** What the nozzle does in one layer. */
export interface Toolpaths {
  paths: Path[];
  retractions: number;
}

/** Less support than this in a layer, in mm², is mostly too small for a slicer to draw. */
const SMALLEST_SUPPORT = 3;

/** The layer that a slicer would make of each band of a part. */
export function toolpathsOf({ bands, span }: PartFeatures, aids: Aids, profile: PrintProfile): Toolpaths[] {
  const cores = bands.map((band) => areaInside(band, profile.walls * profile.lineWidth));
  const skins = skinShares(bands, profile);
  return bands.map((band, i) => {
    const layer: Toolpaths = { paths: [], retractions: 0 };
    if (band.lengths[0] > 0) addWalls(layer, band, band.area - cores[i], span, profile);
    if (cores[i] > 0) addCore(layer, band, cores[i], skins[i], profile);
    if (aids.supports && band.support > 0) addSupports(layer, bands, i, span, profile);
    return layer;
  });
}

/** For each band, the share of what lies inside its walls that is near enough to a roof or floor to be solid. */
function skinShares(bands: Band[], { topLayers, bottomLayers, layerHeight }: PrintProfile): number[] {
  const bottoms = bands.map((_, i) => bands[i - 1]?.top ?? 0);
  const shares = bands.map(() => 0);
  const spread = (area: number, from: number, to: number): void => {
    for (let i = 0; area > 0 && i < bands.length && bottoms[i] < to; i++) {
      const overlap = Math.min(to, bands[i].top) - Math.max(from, bottoms[i]);
      if (overlap <= 0) continue;
      shares[i] += (Math.min(1, area / bands[i].area) ** FITTED.skinGrowth * overlap) / (bands[i].top - bottoms[i]);
    }
  };
  bands.forEach(({ top, roof, floor }, i) => {
    spread(roof, top - topLayers * layerHeight, top);
    spread(floor, bottoms[i], bottoms[i] + bottomLayers * layerHeight);
  });
  return shares.map((share) => Math.min(1, share));
}

function addTravel(layer: Toolpaths, length: number, mostStops = Infinity): void {
  layer.paths.push({ feature: 'travel', length, stops: Math.min(mostStops, length / FITTED.travelStride), area: 0 });
}

/** `shell` is the area that walls and gap fill cover between them. */
function addWalls(layer: Toolpaths, band: Band, shell: number, span: number, profile: PrintProfile): void {
  const { walls, lineWidth, combing } = profile;
  const contour = band.lengths[0];
  let gaps = 0;
  let loops = 0;
  for (let wall = 0; wall < walls; wall++) {
    const length = lengthAt(band, (wall + 0.5) * lineWidth);
    const stops = (band.corners * length) / contour;
    layer.paths.push({ feature: wall === 0 ? 'outerWall' : 'innerWall', length, stops, area: wall === 0 ? shell : 0 });
    gaps += Math.max(0, lengthAt(band, wall * lineWidth) - length);
    loops += (band.loops * length) / contour;
  }
  const gapFill = FITTED.gapFill * gaps;
  // Along a plain wall with nothing inside it, gap fill and travel are long strokes.
  const mostStops = shell < band.area ? Infinity : FITTED.cornerStops * (band.corners + band.loops);
  layer.paths.push({ feature: 'skin', length: gapFill, stops: Math.min(mostStops, gapFill / lineWidth), area: 0 });
  const travel = (FITTED.loopTravel * loops * span) / Math.sqrt(band.loops) + FITTED.contourTravel * contour;
  addTravel(layer, travel, mostStops);
  layer.retractions += (band.islands > 1 ? band.islands : 0) + (combing === 'off' ? loops : 0);
}

function addCore(layer: Toolpaths, band: Band, core: number, skinShare: number, profile: PrintProfile): void {
  const { walls, lineWidth, infillDensity, joinedInfill, combing = 'all' } = profile;
  const edge = lengthAt(band, walls * lineWidth);
  // Parallel lines at any angle meet an edge once in every π/2 of their spacing, and each has two ends.
  const linesPerEdge = 1 / (Math.PI * lineWidth);

  const skinEdge = edge * Math.sqrt(skinShare);
  const skin = (core * skinShare) / lineWidth + FITTED.skinOverlap * skinEdge;
  layer.paths.push({ feature: 'skin', length: skin, stops: skinEdge * linesPerEdge, area: skin * lineWidth });
  const skinTravel = FITTED.skinTravel * skinEdge + FITTED.cornerTravel * band.corners * skinShare;
  addTravel(layer, skinTravel + FITTED.coreTravel * Math.sqrt(core));
  if (combing !== 'all') layer.retractions += FITTED.skinRetractions * band.loops * Math.sqrt(skinShare);

  const infillEdge = infillDensity > 0 ? edge * (1 - skinShare) : 0;
  const infill = (core * (1 - skinShare) * infillDensity) / lineWidth + (joinedInfill ? infillEdge / 2 : 0);
  const stops = 2 * infillEdge * infillDensity * linesPerEdge;
  layer.paths.push({ feature: 'infill', length: infill, stops, area: infill * lineWidth });
}

function addSupports(layer: Toolpaths, bands: Band[], i: number, span: number, profile: PrintProfile): void {
  const { lineWidth, supportDensity, supportWalls = 0, supportInterface = { height: 0, density: 0 } } = profile;
  const { top, support, supportEdge } = bands[i];
  // Supports that are gone in the next band have met the part in this one.
  const ending = Math.max(0, support - (bands[i + 1]?.support ?? 0));
  const dense = ending * Math.min(1, supportInterface.height / (top - (bands[i - 1]?.top ?? 0)));
  const fill = support * supportDensity + dense * Math.max(0, supportInterface.density - supportDensity);
  const length = fill / lineWidth + supportEdge * (FITTED.supportTurns + supportWalls);
  const stops = (supportEdge * supportDensity) / lineWidth;
  layer.paths.push({ feature: 'support', length, stops, area: length * lineWidth });
  const presence = Math.min(1, support / SMALLEST_SUPPORT);
  addTravel(layer, FITTED.supportTravel * span * presence);
  layer.retractions += FITTED.supportRetractions * presence;
}
