import { rm } from 'node:fs/promises';
import { isInputError, messageOf } from '../../common/errors.js';
import { duration } from '../../common/text.js';
import type { Usage } from '../../estimate/profile.js';
import { findBreakers, isSliceError } from '../../prepare/slice-failure.js';
import { type Context, found, stationOf } from '../context.js';
import { whyUnfit } from '../dispatch/gates.js';
import { holdPart, holdPrinter } from '../holds.js';
import { copiesOf } from '../jobs/queries.js';
import { withdraw } from '../jobs/withdraw.js';
import type { SliceTask } from '../ports/workshop.js';
import type { CopyRecord, JobRecord } from '../records.js';
import { rememberSlice } from './lessons.js';
import { limitsOf, relieveParts, rememberOverrun } from './overruns.js';

/** Slices a job's plate. What a part or a setting did wrong is dealt with here; any other failure is thrown. */
export async function sliceJob(context: Context, jobId: number, signal: AbortSignal): Promise<void> {
  const { store, files, workshop } = context;
  const job = found(store.jobs, jobId, 'job');
  const copies = copiesOf(store, jobId);
  const task = {
    printer: stationOf(context, job.printerId).printer,
    process: job.plate.process,
    outputPath: files.scratch(),
    timeoutSeconds: context.config.scheduling.sliceMinutes * 60,
  };
  const slice = (some: readonly CopyRecord[]): Promise<Usage> =>
    workshop.slice({ ...task, copies: some.flatMap(({ layout }) => layout ?? []) }, signal);
  try {
    // An engine can die for a passing reason, such as a shortage of memory.
    const usage = await slice(copies).catch((error) => (isSliceError(error) ? slice(copies) : Promise.reject(error)));
    const gcode = `gcode/${jobId}.gcode`;
    await files.keep(task.outputPath, gcode);
    store.transaction(() => accept(context, job, task, gcode, usage));
  } catch (error) {
    signal.throwIfAborted();
    if (isInputError(error)) holdPrinter(context, job.printerId, `It cannot slice: ${error.message}`);
    else if (isSliceError(error)) await diagnose(context, job, task, messageOf(error), slice, signal);
    else throw error;
  } finally {
    await rm(task.outputPath, { force: true });
  }
}

function accept(context: Context, job: JobRecord, task: Omit<SliceTask, 'copies'>, gcode: string, usage: Usage): void {
  const { store } = context;
  const { estimated } = job.plate;
  store.jobs.update(job.id, { gcode });
  context.changed();
  const station = context.stations.get(job.printerId);
  if (!station || found(store.jobs, job.id, 'job').state !== 'slicing') return;
  store.jobs.update(job.id, { state: 'ready', seconds: usage.seconds, grams: usage.grams });
  const limits = limitsOf(context, station);
  const tooLong = usage.seconds > limits.seconds;
  if (tooLong || usage.grams > limits.grams) {
    // One odd part may be the cause, so the slice teaches nothing about parts that were not on it.
    rememberOverrun(context, station, job, usage);
    const excess = `it takes ${duration(usage.seconds)}, and no plate may take more than ${duration(limits.seconds)}`;
    withdraw(context, job.id, tooLong ? excess : 'it needs more filament than is on the spool');
    return;
  }
  if (estimated) {
    rememberSlice(store, task.printer, task.process, { estimated, sliced: usage });
    relieveParts(store, job, estimated, usage);
  }
  const unfit = whyUnfit(context, station, found(store.printers, job.printerId, 'printer'), job);
  if (unfit) withdraw(context, job.id, unfit);
  else station.poke();
}

/** Holds the printer if it cannot even slice a cube, or else the parts that break the slicer. The rest go on. */
async function diagnose(
  context: Context,
  job: JobRecord,
  task: Omit<SliceTask, 'copies'>,
  complaint: string,
  slice: (copies: readonly CopyRecord[]) => Promise<Usage>,
  signal: AbortSignal,
): Promise<void> {
  const { store } = context;
  try {
    await context.workshop.sliceTestCube(task, signal);
  } catch (error) {
    if (!isSliceError(error) && !isInputError(error)) throw error;
    return holdPrinter(context, job.printerId, `It cannot slice even a small cube: ${messageOf(error)}`);
  }
  const copies = copiesOf(store, job.id);
  const distinct = [...new Map(copies.map((copy) => [copy.partId, copy])).values()];
  const breakers = await findBreakers(distinct, copies.length === distinct.length ? complaint : null, slice);
  signal.throwIfAborted();
  store.transaction(() => {
    withdraw(context, job.id, `slicing failed: ${complaint}`);
    for (const [{ partId }, why] of breakers) holdPart(context, partId, `It breaks the slicer: ${why}`);
    if (breakers.size === 0) for (const { partId } of distinct) store.parts.update(partId, { alone: true });
  });
}
