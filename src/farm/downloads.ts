import { existsSync } from 'node:fs';
import { NotFoundError } from '../common/errors.js';
import { drawPlate } from '../nest/svg.js';
import { type Context, found } from './context.js';
import { copiesOf } from './jobs/queries.js';
import { modelFactsOf } from './orders/change-part.js';
import { viewJobDetail } from './views/jobs.js';

/** Where a job's G-code lies on this machine. */
export function gcodePath(context: Context, jobId: number): string {
  const { gcode, state } = found(context.store.jobs, jobId, 'job');
  if (gcode && existsSync(context.files.path(gcode))) return context.files.path(gcode);
  throw new NotFoundError(`Job ${jobId} ${state === 'slicing' ? 'is not sliced yet' : 'has no G-code any more'}.`);
}

/** A job's layout as one binary STL. */
export async function plateModel(context: Context, jobId: number): Promise<Uint8Array> {
  found(context.store.jobs, jobId, 'job');
  const copies = copiesOf(context.store, jobId).flatMap(({ layout }) => layout ?? []);
  if (copies.length === 0) throw new NotFoundError(`Job ${jobId} is ready G-code, which has no model.`);
  return context.workshop.plateStl(copies);
}

/** A job's layout as an SVG document. */
export function platePicture(context: Context, jobId: number): string {
  const { bed, plate, outlines } = viewJobDetail(context, jobId);
  const copies = plate.flatMap(({ outlineId, placement, file }) =>
    outlineId && placement ? { outline: { rings: outlines[outlineId], area: 0 }, placement, label: file } : [],
  );
  return drawPlate({ bed, copies });
}

/** A part in one of its poses as a binary STL, in which a triangle that needs support has the attribute 1. */
export async function partPreview(context: Context, partId: number, poseIndex: number): Promise<Uint8Array> {
  const { meshKey, orientation } = modelFactsOf(found(context.store.parts, partId, 'part'));
  const pose = [orientation.pose, ...orientation.runnersUp][poseIndex];
  if (!pose) throw new NotFoundError(`Part ${partId} has no pose ${poseIndex}.`);
  return context.workshop.previewStl({ meshKey, transform: pose.transform });
}
