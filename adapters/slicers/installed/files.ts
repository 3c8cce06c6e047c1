import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { codeOf, InputError } from '../../../src/common/errors.js';
import type { SlicerConfig } from '../../../src/config/slicer-schema.js';

/** A profile's text. A path that leads nowhere is a mistake in the farm file. */
export function readProfile(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    if (!['ENOENT', 'EISDIR', 'ENOTDIR', 'EACCES'].includes(codeOf(error) ?? '')) throw error;
    throw new InputError(
      `The slicer profile ${path} cannot be read (${codeOf(error)}). Paths are relative to the farm file.`,
    );
  }
}

/** Changes whenever one of a printer's profiles is exported again. */
export function profileStamp(slicer: SlicerConfig, folder: string): string {
  const variants = [slicer, ...Object.values(slicer.materials), ...Object.values(slicer.qualities)];
  const stampOf = (path: string): string => {
    try {
      const { mtimeMs, size } = statSync(resolve(folder, path));
      return `${mtimeMs}:${size}`;
    } catch {
      return 'unreadable';
    }
  };
  return variants.flatMap(({ profiles }) => profiles.map(stampOf)).join();
}
