import type { SlicerConfig } from '../config/slicer-schema.js';
import type { Usage } from '../estimate/profile.js';
import type { SliceTask } from '../farm/ports/workshop.js';

export type EngineName = SlicerConfig['engine'];

/** A plate or, with no copies, the test cube. */
export type RemoteTask = Omit<SliceTask, 'copies'> & Partial<Pick<SliceTask, 'copies'>>;

/** What a worker says of itself. */
export interface WorkerCard {
  name: string;
  version: string;
  lanes: number;
  engines: EngineName[];
}

export interface QueueState {
  /** Why the queue cannot be used; null if it can. It never holds a password. */
  fault: string | null;
  workers: WorkerCard[];
  /** Workers of another version. They get no work, since their G-code and checks may differ. */
  strangers: WorkerCard[];
}

/** The way to slicers on other machines. */
export interface SliceQueue {
  /** Asks now. It never rejects. */
  look(): Promise<QueueState>;
  /** Gives the worker's own `SliceError` or `InputError`; any other rejection says nothing of the plate. */
  slice(task: RemoteTask, signal: AbortSignal): Promise<Usage>;
  close(): Promise<void>;
}
