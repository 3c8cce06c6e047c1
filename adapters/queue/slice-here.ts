import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Workshop } from '../../src/farm/ports/workshop.js';
import { openFileStore } from '../../src/store/files.js';
import type { EngineName } from '../../src/workers/slice-queue.js';
import { type SliceAnswer, sliceJobSchema } from './job.js';
import { receiveFile, sendFile } from './parcels.js';
import { withProfiles } from './profiles.js';
import type { Link } from './redis.js';

/** A worker's own means. The workshop keeps its files and finds its profiles in `folder`. */
export interface Bench {
  link: Link;
  folder: string;
  workshop: Workshop;
  /** The installed slicers' programs. A job never says what to run. */
  commands: Partial<Record<EngineName, string>>;
}

/** Unpacks a job, slices and checks it as the daemon would, and sends the G-code back. */
export async function sliceHere(bench: Bench, data: unknown, signal: AbortSignal): Promise<SliceAnswer> {
  const { link, folder, workshop } = bench;
  const job = sliceJobSchema.parse(data);
  // Systems sweep their temporary folders, so nothing is taken to be there still.
  const files = openFileStore(folder);
  keepProfiles(join(folder, 'profiles'), job.profiles);
  const inFolder = (name: string): string => {
    if (!Object.hasOwn(job.profiles, name)) throw new Error(`The job lacks its profile ${name}.`);
    return join('profiles', name);
  };
  const command = bench.commands[job.printer.slicer.engine];
  const printer = {
    ...job.printer,
    slicer: { ...withProfiles(job.printer.slicer, inFolder), command, presetFolders: [] },
  };
  const task = { printer, process: job.process, timeoutSeconds: job.timeoutSeconds, outputPath: files.scratch() };
  // Other lanes may be using the same meshes, so each job has its own.
  const keys = new Map(Object.keys(job.meshes).map((key) => [key, randomUUID()]));
  const meshPath = (key: string): string => files.path(`meshes/${keys.get(key)}`);
  try {
    for (const [key, parcel] of Object.entries(job.meshes)) await receiveFile(link, parcel, meshPath(key), signal);
    const copies = job.copies?.map((copy) => ({ ...copy, meshKey: keys.get(copy.meshKey) ?? 'missing' }));
    const usage = await (copies ? workshop.slice({ ...task, copies }, signal) : workshop.sliceTestCube(task, signal));
    return { usage, gcode: await sendFile(link, task.outputPath, signal) };
  } finally {
    await Promise.all([task.outputPath, ...[...keys.keys()].map(meshPath)].map((path) => rm(path, { force: true })));
  }
}

/** Each is named by its content and written once, so that the slicer's caches keep working. */
function keepProfiles(folder: string, profiles: Record<string, string>): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(profiles)) {
    if (existsSync(join(folder, name))) continue;
    writeFileSync(join(folder, '.part'), text);
    renameSync(join(folder, '.part'), join(folder, name));
  }
}
