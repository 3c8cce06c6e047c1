import type { PrintProfile } from '../../../src/estimate/profile.js';
import type { SliceObject } from '../../../src/farm/ports/slicer.js';
import type { Temperatures } from '../engine.js';
import type { Values } from './values.js';

/** Profiles as they were read. */
export interface Profiles {
  values: Values;
  /** Writes them, with `changes`, and the objects into a folder. Gives the arguments that slice them there. */
  write(folder: string, changes: Values, objects: readonly SliceObject[], brimWidth: number): Promise<string[]>;
}

/** The settings that both slicers have under different names. */
export type SettingNames = Record<'bedShape' | 'height' | 'startCode' | 'endCode' | 'infill' | 'skirts', string>;

/** What differs between PrusaSlicer and its descendant OrcaSlicer. */
export interface Dialect {
  name: string;
  command: string;
  /** Where it leaves the G-code, in the folder where it ran. */
  output: string;
  names: SettingNames;
  /** Whether supports and brims can be chosen for each object, rather than for the plate. */
  hasObjectAids: boolean;
  /** What the plate's layout and the checks rely on. */
  fixed: Values;
  /** `layers` holds the printer's own files, then those of the quality and the material. */
  read(layers: readonly string[][], presetFolders: readonly string[]): Profiles;
  profile(values: Values): PrintProfile;
  temperatures(values: Values): Temperatures;
}

/** For a part that asks for a brim when the profile has none. */
export const USUAL_BRIM_WIDTH = 4;
/** For a filament profile that gives none. */
export const USUAL_DENSITY = 1.24;
/** Branches lean outwards on their way down. */
export const TREE_REACH = 25;

/** Supports snap outwards to a grid of their line spacing, and their first layer spreads further, most at its corners. */
export function gridSupportReach(spacing: number, lineWidth: number, spread: number): number {
  return Number((Math.SQRT2 * (spacing + lineWidth + spread) + lineWidth).toFixed(2));
}
