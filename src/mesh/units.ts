import type { Drawing, DrawnItem } from './drawing.js';
import { flatFacesOf } from './flat-faces.js';
import { boundsOf, type Mesh, sizeOf, type Vec3 } from './mesh.js';
import { MILLIMETRES_PER, type ModelItem, type Unit } from './model.js';
import { compose, scaling, transformMesh } from './transform.js';
import { signedVolume } from './triangle.js';

/** Under this length, metres give at most 400 mm and inches at most 10 mm, so metres are likelier. */
const LONGEST_IN_METRES = 0.4;
/** Fourteen inches outgrow nearly every bed, so anything longer is in millimetres. */
const LONGEST_IN_INCHES = 14;
/** A plain block under this size is of no use, unlike a spacer or a pin. It fills at least this share of its box. */
const SPECK = { longest: 4.9, filled: 0.9 };
/** In mm³: a little under an M3 washer half a millimetre thick, about the least that people print. */
const LEAST_REAL_VOLUME = 14;
/** A model with more volume than this is believed even if a side looks like an inch fraction. */
const MOST_FRACTIONAL_VOLUME = 100;
/** How near a side must be to a whole number of sixteenths, in sixteenths. */
const FRACTION_TOLERANCE = 0.002;

/** In mm: no nozzle draws a wall thinner than `wall`, and only a flat `sheet` may be thinner, as a single layer. */
const THINNEST = { wall: 0.25, sheet: 0.15 };
/** A flat face counts as a drawn measure if it has this share of the surface; facets of curves have less. */
const LEAST_FACE_SHARE = 0.02;

const UNIT_NAMES: Record<Unit, string> = { mm: 'millimetres', cm: 'centimetres', inch: 'inches', m: 'metres' };

/** The unit that a mesh seems to be in, if it makes no sense in millimetres. */
export function likelyUnitOf(mesh: Mesh): Unit | undefined {
  const size = sizeOf(mesh);
  const longest = Math.max(...size);
  if (longest >= LONGEST_IN_INCHES) return undefined;
  if (longest < LONGEST_IN_METRES) return 'm';
  const volume = volumeOf(mesh);
  if (longest < SPECK.longest && volume > SPECK.filled * size[0] * size[1] * size[2]) return 'inch';
  if (volume < LEAST_REAL_VOLUME) return 'inch';
  if (volume >= MOST_FRACTIONAL_VOLUME) return undefined;
  const { area, levels } = flatFacesOf(mesh, LEAST_FACE_SHARE);
  const isSheet = Math.min(...size) < THINNEST.wall;
  const isTooThin = (2 * volume) / area < (isSheet ? THINNEST.sheet : THINNEST.wall);
  return isTooThin || [...size, ...levels].some(isInchFraction) ? 'inch' : undefined;
}

/**
 * Applies the unit that a person gave, or holds a model that looks to need one. A unit that the file names wins,
 * unless it is millimetres and the model is implausibly small, since exporters write that by default.
 */
export function settleUnit({ items, statedScale }: Drawing, given: Unit | undefined): ModelItem[] {
  const guesses = (statedScale ?? 1) === 1 ? items.map((item) => likelyUnitOf(item.mesh)) : [undefined];
  // One plausible item vouches for the rest: a file has one unit.
  const likely = guesses.includes(undefined) ? undefined : guesses.includes('inch') ? 'inch' : 'm';
  return items.map((item) => {
    if (given === undefined) return finish(statedScale === undefined && !likely ? withDoubt(item) : item, likely);
    if (statedScale === undefined || likely) return finish(inUnit(item, given));
    if (statedScale === MILLIMETRES_PER[given]) return finish(item);
    return finish({ ...item, notes: [...item.notes, `The file names its own unit, so "${given}" was not applied.`] });
  });
}

function volumeOf(mesh: Mesh): number {
  return Math.abs(signedVolume(mesh, boundsOf(mesh).min));
}

/** Eighths and sixteenths, such as 1.375, which nobody draws in millimetres. */
function isInchFraction(length: number): boolean {
  const sixteenths = Math.round(16 * length);
  return sixteenths % 4 !== 0 && Math.abs(16 * length - sixteenths) < FRACTION_TOLERANCE;
}

/** A small solid with round measures may be in either unit. It is taken at its word, which a note repeats. */
function withDoubt(item: DrawnItem): DrawnItem {
  const size = sizeOf(item.mesh);
  if (Math.max(...size) >= LONGEST_IN_INCHES || volumeOf(item.mesh) >= MOST_FRACTIONAL_VOLUME) return item;
  const note = `It measures only ${formatSize(size, 1)} mm. If it was drawn in inches or centimetres, set its unit.`;
  return { ...item, notes: [...item.notes, note] };
}

function inUnit(item: DrawnItem, unit: Unit): DrawnItem {
  if (unit === 'mm') return item;
  const scale = scaling(MILLIMETRES_PER[unit]);
  const notes = [...item.notes, `Read in ${UNIT_NAMES[unit]}, as asked.`];
  return { ...item, mesh: transformMesh(item.mesh, scale), transform: compose(item.transform, scale), notes };
}

function finish({ objections, ...item }: DrawnItem, likelyUnit?: Unit): ModelItem {
  if (!likelyUnit) return objections.length > 0 ? { ...item, hold: { reason: objections.join(' ') } } : item;
  const size = sizeOf(item.mesh);
  const doubt =
    `It measures only ${formatSize(size, 1)} mm, so it was probably drawn in ${UNIT_NAMES[likelyUnit]}, ` +
    `which makes it ${formatSize(size, MILLIMETRES_PER[likelyUnit])} mm. ` +
    `Set its unit to "${likelyUnit}", or to "mm" if it really is that small.`;
  return { ...item, hold: { reason: [doubt, ...objections].join(' '), likelyUnit } };
}

function formatSize(size: Vec3, scale: number): string {
  return size.map((length) => Number((length * scale).toPrecision(4))).join(' × ');
}
