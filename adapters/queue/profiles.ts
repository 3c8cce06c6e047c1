import { resolve } from 'node:path';
import type { SlicerConfig } from '../../src/config/slicer-schema.js';
import { readProfile } from '../slicers/installed/files.js';
import { flatten } from '../slicers/orca/presets.js';

/** A profile exported with its "physical printer" holds the host's address, key and password under these names. */
const HOST_SETTING = /^\s*print_?host/;

/** The same settings, with each profile's path replaced. */
export function withProfiles(slicer: SlicerConfig, replace: (path: string) => string): SlicerConfig {
  const each = (variants: SlicerConfig['materials']): SlicerConfig['materials'] =>
    Object.fromEntries(
      Object.entries(variants).map(([name, variant]) => [
        name,
        { ...variant, profiles: variant.profiles.map(replace) },
      ]),
    );
  const { profiles, materials, qualities } = slicer;
  return { ...slicer, profiles: profiles.map(replace), materials: each(materials), qualities: each(qualities) };
}

/** Every profile that a printer's `slicer` key names. */
export function profilePaths(slicer: SlicerConfig): string[] {
  const paths = new Set<string>();
  withProfiles(slicer, (path) => {
    paths.add(path);
    return path;
  });
  return [...paths];
}

/** A profile's text with all that it inherits, so that it means the same on any machine. */
export function wholeProfile(path: string, slicer: SlicerConfig, configFolder: string): string {
  const locate = (given: string): string => resolve(configFolder, given);
  if (slicer.engine !== 'orca') return readProfile(locate(path));
  return JSON.stringify(flatten(locate(path), slicer.presetFolders.map(locate)), null, 2);
}

/** A whole profile without what it says of a printer's host. */
export function withoutHost(text: string, engine: SlicerConfig['engine']): string {
  if (engine === 'orca')
    return JSON.stringify(JSON.parse(text), (name, value) => (HOST_SETTING.test(name) ? undefined : value));
  const lines = text.split('\n');
  return lines.filter((line) => !HOST_SETTING.test(line.replace(/^\s*[;#]/, ''))).join('\n');
}
