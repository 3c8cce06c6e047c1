import { InputError } from '../../../src/common/errors.js';
import type { PrintProfile } from '../../../src/estimate/profile.js';
import { clipZones, findPurge, isCentred, zoneAround } from '../../../src/gcode/purge.js';
import { circle, type Point } from '../../../src/mesh/solids.js';
import type { Zone } from '../../../src/nest/types.js';
import { parseFormula } from '../cura/formula.js';
import type { EngineConfig, Hardware } from '../engine.js';
import { skirtReach } from '../skirt.js';
import type { Dialect } from './dialect.js';
import { numberIn, pointsIn, type Values, wordIn } from './values.js';

/** A bed drawn with more corners than this is a circle. */
const MOST_CORNERS = 8;
/** The first layer's lines are up to twice as wide as the others. */
const FIRST_LAYER_WIDENING = 2;

/**
 * The bed that a profile's outline lies on. Some outlines leave out the edges, as `3x3` to `228x228` does for an
 * Ender-3; the bed still begins at X0 Y0, so that a place on the plate is the same place in the G-code.
 */
export function bedAround(points: readonly Point[]): Zone {
  const outline = zoneAround(points);
  if (points.length > MOST_CORNERS) return outline;
  const [x, y] = [Math.min(0, outline.x), Math.min(0, outline.y)];
  return { x, y, width: outline.x + outline.width - x, depth: outline.y + outline.depth - y };
}

/** The profile's bed at the farm file's size and shape, with its origin kept at the corner or in the middle. */
export function bedPoints({ bed }: EngineConfig, values: Values, { names }: Dialect): readonly Point[] {
  const points = pointsIn(values, names.bedShape);
  if (points.length < 3)
    throw new InputError(`The slicer profiles give no ${names.bedShape}: add the printer's profile.`);
  if (!bed.width && !bed.depth && !bed.shape) return points;
  const old = bedAround(points);
  const isRound = bed.shape ? bed.shape === 'round' : points.length > MOST_CORNERS;
  const width = bed.width ?? old.width;
  const depth = bed.depth ?? (isRound ? width : old.depth);
  const [left, front] = isCentred([old.x, old.y], old.width) ? [-width / 2, -depth / 2] : [old.x, old.y];
  const unit = isRound
    ? circle(0.5, 72).map(([x, y]) => [x + 0.5, y + 0.5])
    : [0, 1, 3, 2].map((bits) => [bits & 1, bits >> 1]);
  const least =
    isRound || points.length > MOST_CORNERS || isCentred([old.x, old.y], old.width) ? null : zoneAround(points);
  const within = (value: number, from = -Infinity): number => Number(Math.max(value, from).toFixed(3));
  return unit.map(([x, y]): Point => [within(left + x * width, least?.x), within(front + y * depth, least?.y)]);
}

/**
 * Start code with the sums that need only settings worked out. Every branch of a condition counts;
 * a line that depends on the plate is left out.
 */
function roughlyFilled(template: string, values: Values): string {
  const lookup = (name: string): number => numberIn(values, name, Number.NaN);
  const fill = (whole: string, formula?: string, name?: string): string => {
    try {
      const value = Number(
        parseFormula((formula ?? name ?? '').replace(/\[(?:0|\w+_(?:tool|extruder))\]/g, ''))(lookup),
      );
      return Number.isFinite(value) ? value.toFixed(3) : whole;
    } catch {
      return whole;
    }
  };
  return template
    .replace(/\{\s*(?:if|elsif|else|endif)\b[^}]*\}/g, '')
    .replace(/\{([^{}]*)\}|\[(\w+)\]/g, fill)
    .replace(/^[^;\n]*[{[].*$/gm, '');
}

function borderOf(values: Values, profile: PrintProfile, dialect: Dialect): number {
  const number = (name: string, fallback: number): number => numberIn(values, name, fallback);
  const { lineWidth, firstLayerHeight, filamentDiameter, reach } = profile;
  const loops = number(dialect.names.skirts, 1);
  // The shortest skirt is given as filament fed.
  const length =
    (number('min_skirt_length', 0) * Math.PI * (filamentDiameter / 2) ** 2) / (lineWidth * firstLayerHeight);
  const skirt = { gap: number('skirt_distance', 6), lineWidth: FIRST_LAYER_WIDENING * lineWidth, loops, length };
  const raft = number('raft_layers', 0) > 0 ? reach.supports + number('raft_expansion', 1.5) : 0;
  // Where one part's brim gives every part one, each needs the room at the bed's edge.
  const shared = Math.max(raft, dialect.hasObjectAids ? 0 : reach.brim);
  return Number((shared + (loops > 0 ? skirtReach(skirt) : 0)).toFixed(2));
}

/** The printer as its profiles describe it. */
export function hardwareOf(config: EngineConfig, values: Values, dialect: Dialect): Hardware {
  const points = pointsIn(values, dialect.names.bedShape);
  const { x, y, width, depth } = bedAround(points);
  const outline = zoneAround(points);
  const edges = [
    { x: 0, y: 0, width: outline.x - x, depth },
    { x: 0, y: 0, width, depth: outline.y - y },
  ].filter((edge) => edge.width > 0 && edge.depth > 0);
  const size = { width, depth, height: numberIn(values, dialect.names.height, 200) };
  const [offsetX, offsetY] = pointsIn(values, 'extruder_offset')[0] ?? [0, 0];
  const origin: Point = [x - offsetX, y - offsetY];
  const excluded = pointsIn(values, 'bed_exclude_area').map(([left, front]): Point => [left - x, front - y]);
  const nozzle = numberIn(values, 'nozzle_diameter', 0.4);
  if (config.nozzle !== undefined && config.nozzle !== nozzle) {
    throw new InputError(`The printer's nozzle is ${config.nozzle} mm, but its slicer profiles are for ${nozzle} mm.`);
  }
  return {
    name: wordIn(values, 'printer_settings_id') || wordIn(values, 'printer_model') || `${dialect.name} profile`,
    shape: points.length > MOST_CORNERS ? 'round' : 'rectangle',
    ...size,
    border: borderOf(values, dialect.profile(values), dialect),
    origin,
    obstacles: clipZones(excluded.length > 2 ? [...edges, zoneAround(excluded)] : edges, size),
    purgeZones: findPurge(roughlyFilled(values.get(dialect.names.startCode) ?? '', values), size, origin).zones,
    nozzle,
    hasHeatedBed: dialect.temperatures(values).bed > 0,
    isKlipper: values.get('gcode_flavor') === 'klipper',
  };
}
