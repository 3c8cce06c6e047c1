import { constants, copyFileSync, unwatchFile, watchFile } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { createSlicer, listMaterials, listQualities } from '../../adapters/slicers/index.js';
import { packagePath } from '../common/paths.js';
import { type LoadOptions, loadFarm, parseFarm } from '../config/load.js';
import type { FarmConfig } from '../config/schema.js';
import type { Slicer } from '../farm/ports/slicer.js';
import { slicerProblems } from '../prepare/fleet.js';
import type { Presets } from '../prepare/wishes.js';

const POLL_MS = 500;

/** A farm file with the slicer that checks it. */
export interface FarmFile {
  path: string;
  /** Paths in the file are relative to this. */
  folder: string;
  slicer: Slicer;
  presets: Presets;
  /** Reads and checks it; what is wrong is an `InputError`. */
  load(): FarmConfig;
  /** Checks text that is meant to become the file. */
  parse(text: string): FarmConfig;
  /** Calls the listener when the file has changed, until the function that it gives is called. */
  watch(listener: () => void): () => void;
}

export function openFarmFile(given: string, options: Omit<LoadOptions, 'check'> = {}): FarmFile {
  const path = resolve(given);
  const folder = dirname(path);
  const slicer = createSlicer({ configFolder: folder });
  const presets = { materials: listMaterials(), qualities: listQualities() };
  const checked = { ...options, check: (config: FarmConfig) => slicerProblems(config, slicer, presets) };
  return {
    path,
    folder,
    slicer,
    presets,
    load: () => loadFarm(given, checked),
    parse: (text) => parseFarm(text, given, checked),
    watch(listener) {
      // Polling also sees an editor's save-then-rename, and files on shares. A save in progress is let finish.
      let timer: NodeJS.Timeout | undefined;
      const changed = (): void => {
        clearTimeout(timer);
        timer = setTimeout(listener, 1.5 * POLL_MS);
      };
      watchFile(path, { interval: POLL_MS }, changed);
      return () => {
        clearTimeout(timer);
        unwatchFile(path, changed);
      };
    },
  };
}

/** Writes the commented example, where there is no farm file yet. */
export function writeExampleFarm(path: string): void {
  copyFileSync(packagePath('config', 'farm.example.yaml'), path, constants.COPYFILE_EXCL);
}
