import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { packagePath } from '../../src/common/paths.js';

/** Settings as people write them, by an engine's own names. */
export type Overrides = Record<string, string | number | boolean>;

export interface MaterialPreset {
  density: number;
  maxSpeed?: number;
  settings: Overrides;
}

interface Presets {
  materials: Record<string, MaterialPreset>;
  qualities: Record<string, { settings: Overrides }>;
  cura: { common: Overrides; generic: Overrides };
}

const loaded: Partial<Presets> = {};

/** One of the files in `config/`, read when it is first needed. */
export function presets<Name extends keyof Presets>(name: Name): Presets[Name] {
  const content: Presets[Name] = loaded[name] ?? parse(readFileSync(packagePath('config', `${name}.yaml`), 'utf8'));
  loaded[name] = content;
  return content;
}

/** Looks a material or quality up in any letter case. */
export function named<Entry>(entries: Record<string, Entry>, name: string): Entry | undefined {
  return Object.entries(entries).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}
