import type { ReadyGcode } from './types.js';

type Range = [least: number, most: number];

/** The nozzle and bed temperatures at which the common materials are printed, in °C. */
const USUAL_HEAT: Record<string, { nozzle: Range; bed: Range }> = {
  PLA: { nozzle: [180, 220], bed: [0, 70] },
  PETG: { nozzle: [225, 260], bed: [65, 90] },
  ABS: { nozzle: [230, 275], bed: [91, 120] },
  ASA: { nozzle: [230, 275], bed: [91, 120] },
  TPU: { nozzle: [221, 240], bed: [0, 60] },
};

/** PrusaSlicer's own words for two materials, and a grade that is loaded as its material. */
const ALSO_CALLED: Record<string, string> = { PET: 'PETG', FLEX: 'TPU', 'PLA+': 'PLA', 'ABS+': 'ABS' };

/**
 * The material that a file needs, or why that is unclear. One that states none and is `asked` for in none takes the
 * farm's `usual` material, like any other part, but only if it heats as that material does.
 */
export function materialFor(
  ready: ReadyGcode,
  { asked, usual, loaded }: { asked?: string; usual: string; loaded: string[] },
): { material: string } | { hold: string } {
  const stated = ready.material;
  if (stated) {
    const names = [stated, ALSO_CALLED[stated] ?? stated];
    if (!asked) return { material: loaded.some((name) => name.toUpperCase() === stated) ? stated : names[1] };
    if (names.includes(asked.toUpperCase())) return { material: asked };
    return { hold: `The G-code was sliced for ${stated}, but ${asked} was asked for. Slice it again.` };
  }
  if (asked) return { material: asked };
  const { nozzleTemperature, bedTemperature } = ready;
  const within = (value: number, [least, most]: Range): boolean => value >= least && value <= most;
  const likely = Object.entries(USUAL_HEAT)
    .filter(([, { nozzle, bed }]) => within(nozzleTemperature, nozzle) && within(bedTemperature, bed))
    .map(([name]) => name);
  if (likely.includes(usual.toUpperCase())) return { material: usual };
  const heat = `It heats to ${nozzleTemperature} °C on a bed of ${bedTemperature} °C, as for ${likely.join(' or ')}. `;
  return {
    hold: `The G-code does not say which material it was sliced for. ${likely.length > 0 ? heat : ''}Set its material.`,
  };
}
