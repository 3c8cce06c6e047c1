import { InputError } from '../../../src/common/errors.js';

/** A PrusaSlicer or OrcaSlicer profile as text by setting. Lists are joined by commas, and G-code has real line ends. */
export type Values = ReadonlyMap<string, string>;

/**
 * The first extruder's value of a numeric setting; a percentage is of `whole`.
 * Absent, or `nil` as in a filament's overrides, gives `fallback`.
 */
export function numberIn(values: Values, name: string, fallback: number, whole = 100): number {
  const text = values.get(name)?.split(',')[0].trim();
  if (!text || text === 'nil') return fallback;
  const number = Number(text.replace(/%$/, ''));
  if (!Number.isFinite(number)) throw new InputError(`The profile setting ${name} must be a number, not "${text}".`);
  return text.endsWith('%') ? (number * whole) / 100 : number;
}

/** The highest of some numeric settings; 0 if the profile has none of them. */
export function highestIn(values: Values, ...names: string[]): number {
  return Math.max(...names.map((name) => numberIn(values, name, 0)));
}

/** The points of a setting such as `0x0,250x0,250x210,0x210`. */
export function pointsIn(values: Values, name: string): [number, number][] {
  const points = (values.get(name) || '')
    .split(',')
    .filter(Boolean)
    .map((point) => point.split('x').map(Number));
  if (points.some((point) => point.length !== 2 || !point.every(Number.isFinite))) {
    throw new InputError(`The profile setting ${name} must be points such as 0x0,250x0,250x210,0x210.`);
  }
  return points as [number, number][];
}

/** The first extruder's value of a text setting. */
export function wordIn(values: Values, name: string): string {
  return (values.get(name) ?? '').split(/[;,]/)[0].replaceAll('"', '').trim();
}
