import { InputError } from '../common/errors.js';
import { checkFileSize } from './limits.js';
import { mend } from './mend/mend.js';
import type { Mesh } from './mesh.js';
import type { ModelLimits } from './model.js';
import { plainText } from './scanner.js';
import { sniffFormat } from './sniff.js';
import { parseAsciiStl } from './stl/ascii.js';
import { parseBinaryStl } from './stl/binary.js';
import { cutOff } from './stl/facets.js';

const NO_LIMITS = { fileMegabytes: Infinity, triangles: Infinity };

/** Reads a binary or ASCII STL in the file's own unit, and mends it where that is safe. */
export function readStl(
  bytes: Uint8Array,
  limits: Pick<ModelLimits, 'fileMegabytes' | 'triangles'> & Partial<ModelLimits> = NO_LIMITS,
): { mesh: Mesh; notes: string[] } {
  checkFileSize(bytes.length, limits);
  const format = sniffFormat(bytes, '');
  if (format !== 'ascii-stl' && format !== 'binary-stl') {
    throw new InputError(`The file is ${format.toUpperCase()}, not STL. Export the model as STL.`);
  }
  const raw = format === 'ascii-stl' ? parseAsciiStl(plainText(bytes), limits) : parseBinaryStl(bytes, limits);
  try {
    const { mesh, notes, wasOpen } = mend(raw.mesh);
    if (raw.signOfCut && wasOpen) throw cutOff(raw.signOfCut);
    return { mesh, notes: [...raw.notes, ...notes] };
  } catch (error) {
    // The first few triangles of a model are often flat; being cut off is the cause worth naming.
    throw raw.signOfCut && raw.mesh.indices.length > 0 && error instanceof InputError ? cutOff(raw.signOfCut) : error;
  }
}
