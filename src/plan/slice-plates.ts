import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../common/errors.js';
import { mapLimited } from '../common/parallel.js';
import type { Usage } from '../estimate/profile.js';
import { type PlacedCopy, sliceObjects } from '../prepare/plate.js';
import { findBreakers, isSliceError } from '../prepare/slice-failure.js';
import type { PlateWork } from './plates.js';
import type { PlanOptions, PlanPart } from './types.js';

/** Each engine can take half a gigabyte. */
const MOST_AT_ONCE = 4;

/** What is wrong with a plate that did not slice. With no breakers, its parts fail only in company. */
export interface SliceFailure {
  plate: PlateWork;
  complaint: string;
  breakers: Map<PlanPart, string>;
}

/** Slices the plates into `folder`, setting `sliced` on each that works. */
export async function slicePlates(plates: PlateWork[], folder: string, options: PlanOptions): Promise<SliceFailure[]> {
  const models = plates.filter(({ placed }) => placed.length > 0);
  const lanes = Math.min(availableParallelism(), MOST_AT_ONCE);
  const failures = await mapLimited(models, lanes, async (plate): Promise<SliceFailure[]> => {
    const path = join(folder, `${plate.id}.gcode`);
    const slice = (copies: PlacedCopy[]): Promise<Usage> =>
      options.slicer.slice({
        printer: plate.printer,
        process: plate.planned.process,
        objects: sliceObjects(copies, plate.meshOf),
        outputPath: path,
        timeoutSeconds: options.config.scheduling.sliceMinutes * 60,
      });
    try {
      plate.sliced = { ...(await slice(plate.placed)), path };
      return [];
    } catch (error) {
      if (!isSliceError(error)) throw error;
      const complaint = messageOf(error);
      const distinct = [...new Set(plate.parts)];
      const breakers = await findBreakers(distinct, distinct.length === plate.parts.length ? complaint : null, (some) =>
        slice(some.map((part) => plate.placed[plate.parts.indexOf(part)])),
      );
      return [{ plate, complaint, breakers }];
    }
  });
  return failures.flat();
}
