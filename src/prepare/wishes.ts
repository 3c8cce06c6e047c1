import { InputError } from '../common/errors.js';
import { sameWord } from '../common/text.js';
import type { FarmConfig } from '../config/schema.js';
import type { Aids, Process } from '../estimate/profile.js';
import type { AidChoice, PartWishes } from '../farm/ports/order-desk.js';
import type { Pose } from '../orient/types.js';

/** The presets that the slicer has. */
export interface Presets {
  materials: string[];
  qualities: string[];
}

/** The process that a part asks for, with the farm's defaults filled in. */
export function processFor(wishes: PartWishes, { print }: FarmConfig): Process {
  const material = (wishes.material ?? print.material).toUpperCase();
  const quality = (wishes.quality ?? print.quality).toLowerCase();
  return wishes.infill === undefined ? { material, quality } : { material, quality, infill: wishes.infill };
}

export function aidsFor(wishes: PartWishes, pose: Pose, { print }: FarmConfig): Aids {
  const decide = (choice: AidChoice, needed: boolean): boolean => (choice === 'auto' ? needed : choice === 'always');
  return {
    supports: decide(wishes.supports ?? print.supports, pose.needsSupports),
    brim: decide(wishes.brim ?? print.brim, pose.needsBrim),
  };
}

/** Throws if a material or quality is asked for that nothing could print. */
export function checkPresets(asked: { material?: string; quality?: string }, presets: Presets): void {
  const check = (what: string, value: string | undefined, known: string[]): void => {
    if (value === undefined || known.some((name) => sameWord(name, value))) return;
    throw new InputError(`there is no ${what} "${value}"; choose one of ${known.join(', ')}`);
  };
  check('material', asked.material, presets.materials);
  check('quality', asked.quality, presets.qualities);
}

export function checkCopies(copies: number, { limits }: FarmConfig): void {
  if (copies <= limits.copies) return;
  throw new InputError(`${copies} copies are asked for, and limits.copies allows ${limits.copies}`);
}

/** What reading an order's names, folders and sheet needs to know of the farm. */
export function intakeSettings(
  config: FarmConfig,
  { materials, qualities }: Presets,
): Presets & { limits: FarmConfig['limits']; usualMaterial: string; colours: string[]; timezone: string } {
  const colours = config.printers.flatMap(({ colour }) => colour ?? []);
  const timezone = config.operators?.timezone ?? 'UTC';
  return { limits: config.limits, materials, usualMaterial: config.print.material, qualities, colours, timezone };
}
