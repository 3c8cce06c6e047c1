import { InputError } from '../../common/errors.js';
import { isComplete } from './comments.js';
import { type Scan, scanGcode } from './scan.js';
import { statedGrams, statedSeconds, statedTemperatures, statementOf } from './statement.js';
import type { ReadyGcode } from './types.js';

export type { ReadyGcode } from './types.js';

/** No coordinate, temperature, weight or time of a real print comes near this; a year has 3 × 10⁷ seconds. */
const ABSURD = 1e8;

/** Whether a file's name marks it as G-code. Binary G-code counts, so that it is refused with its remedy. */
export function isGcodeName(name: string): boolean {
  return /\.(?:gcode|gco|g|bgcode|bgc)$/i.test(name);
}

/** Reads a file that was sliced elsewhere. If it cannot be trusted to print, an `InputError` says why. */
export async function readReadyGcode(chunks: AsyncIterable<Uint8Array>): Promise<ReadyGcode> {
  return describe(await scanGcode(chunks));
}

function describe({ comments, summary, extent, tools, callsMacros, isEmpty, leftOn }: Scan): ReadyGcode {
  if (isEmpty) throw new InputError('The file is empty. Export it again.');
  if (!comments.slicer) {
    throw new InputError(
      'No print time can be read, because it does not say that it comes from PrusaSlicer, OrcaSlicer, ' +
        'SuperSlicer, Cura or ideaMaker. Export it from one of those with its comments kept, or send the model.',
    );
  }
  const slicer = comments.slicer.name;
  if (!isComplete(comments)) {
    throw new InputError(
      `The file is cut off: the comments that ${slicer} ends with are missing. Copy or export it again.`,
    );
  }
  if (tools.length === 0)
    throw new InputError('It prints nothing: no layer extrudes. Check the plate and slice it again.');
  const seconds = statedSeconds(comments);
  if (seconds === null) {
    throw new InputError(
      `It has no print time that can be read. Export it from ${slicer} again with its comments kept.`,
    );
  }

  const stated = statedTemperatures(comments, tools[0]);
  const figures = {
    seconds,
    grams: statedGrams(comments, tools[0], Math.max(0, summary.filament)),
    nozzleTemperature: Math.max(summary.nozzle.highest, stated.nozzle),
    bedTemperature: Math.max(summary.bed.highest, stated.bed),
  };
  if (
    ![...Object.values(figures), ...extent.bounds.min, ...extent.bounds.max].every((value) => Math.abs(value) < ABSURD)
  ) {
    throw new InputError('The file is damaged: it holds a number far too large for any print. Export it again.');
  }
  if (leftOn) {
    const off = leftOn === 'nozzle' ? 'M104 S0' : 'M140 S0';
    throw new InputError(`It leaves the ${leftOn} hot when it ends. Add ${off} to the end code and slice it again.`);
  }
  return { slicer, ...figures, ...statementOf(comments, tools[0]), ...extent, tools: tools.length, callsMacros };
}
