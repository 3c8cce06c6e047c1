import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, isInputError, messageOf } from '../../../src/common/errors.js';
import { readProfile } from '../installed/files.js';

/** An OrcaSlicer preset: every value is a string, or a list of them with one for each extruder or point. */
export type Preset = Record<string, string | string[]>;

export const KINDS = ['machine', 'process', 'filament'] as const;
export type Kind = (typeof KINDS)[number];

/** Exported presets have no `type`, but each kind has its own name setting. */
const NAME_SETTINGS: Record<Kind, string> = {
  machine: 'printer_settings_id',
  process: 'print_settings_id',
  filament: 'filament_settings_id',
};

function readPreset(path: string): Preset {
  try {
    const preset = JSON.parse(readProfile(path));
    if (!preset || typeof preset !== 'object' || Array.isArray(preset)) throw new SyntaxError('it holds no settings');
    return preset;
  } catch (error) {
    if (isInputError(error) || !(error instanceof SyntaxError)) throw error;
    throw new InputError(`${path} is not an OrcaSlicer preset (${messageOf(error)}). Unzip an exported bundle first.`);
  }
}

/** Vendors reuse names such as `fdm_process_common`, so the child's own folder comes first. */
function findParent(name: string, child: string, folders: readonly string[]): string {
  const file = `${name}.json`;
  for (const near of [dirname(child), dirname(dirname(child))])
    if (existsSync(join(near, file))) return join(near, file);
  for (const folder of folders.filter((path) => existsSync(path))) {
    const found = readdirSync(folder, { recursive: true, encoding: 'utf8' }).find((path) => basename(path) === file);
    if (found) return join(folder, found);
  }
  throw new InputError(
    `${child} inherits from "${name}", which was not found. Put ${file} beside it, or name OrcaSlicer's "system" folder in slicer.presetFolders.`,
  );
}

/** A preset with all that it inherits; OrcaSlicer's command line would silently use defaults instead. */
export function flatten(path: string, folders: readonly string[], children: readonly string[] = []): Preset {
  if (children.includes(path)) throw new InputError(`${path} inherits from itself.`);
  const { inherits, ...own } = readPreset(path);
  if (!inherits) return own;
  return { ...flatten(findParent(String(inherits), path, folders), folders, [...children, path]), ...own };
}

/** One whole preset of each kind; a later file replaces an earlier one of its kind. */
export function readPresets(paths: readonly string[], folders: readonly string[]): Record<Kind, Preset> {
  const found: Partial<Record<Kind, Preset>> = {};
  for (const path of paths) {
    const preset = flatten(path, folders);
    const kind = KINDS.find((each) => preset.type === each) ?? KINDS.find((each) => NAME_SETTINGS[each] in preset);
    if (!kind) throw new InputError(`${path} is not an OrcaSlicer printer, process or filament preset.`);
    found[kind] = preset;
  }
  const { machine, process, filament } = found;
  if (machine && process && filament) return { machine, process, filament };
  throw new InputError(
    `slicer.profiles needs an OrcaSlicer ${KINDS.filter((kind) => !found[kind]).join(' and a ')} preset.`,
  );
}
