import { constants, getPriority, setPriority } from 'node:os';
import piscina from 'piscina';
import { createSlicer } from '../../adapters/slicers/index.js';
import { codeOf } from '../common/errors.js';
import { openFileStore } from '../store/files.js';
import { type Call, createTasks, type Reply } from './tasks.js';

export interface WorkerSetup {
  filesFolder: string;
  configFolder: string;
}

/** Plans and slices give way to the event loop, which has starts to send and pages to answer. */
const NICENESS = 5;

// Only on Linux does a priority belong to one thread, and pass to the slicers that it starts.
if (process.platform === 'linux') setPriority(Math.min(constants.priority.PRIORITY_LOW, getPriority() + NICENESS));

const { filesFolder, configFolder }: WorkerSetup = piscina.workerData;
const tasks = createTasks(openFileStore(filesFolder), createSlicer({ configFolder }));

/** The entry point of every worker thread. */
export default async function run({ name, argument, stop }: Call): Promise<Reply> {
  const stopper = new AbortController();
  stop?.once('message', () => stopper.abort());
  try {
    const task = tasks[name] as (argument: unknown, signal: AbortSignal) => Promise<unknown>;
    return { value: await task(argument, stopper.signal) };
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { error: { name: error.name, message: error.message, code: codeOf(error), stack: error.stack } };
  } finally {
    stop?.close();
  }
}
