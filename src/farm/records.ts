import type { Aids, Process, Usage } from '../estimate/profile.js';
import type { Transform } from '../mesh/transform.js';
import type { Bed, Placement } from '../nest/types.js';
import type { GcodeFacts, ModelFacts } from '../prepare/analyse.js';
import type { OrderWishes, PartWishes, Refusal } from './ports/order-desk.js';

// What the farm stores. Instants are milliseconds since 1970.

/** What changes about a printer during a day; the farm file has the rest. */
export interface PrinterRecord {
  id: string;
  /** Its host's address when last seen. Another address is another machine, with a bed that nobody has checked. */
  address: string;
  bed: 'clear' | 'occupied';
  bedReason: string | null;
  /** The host's `activityMark` when the bed was last known to be clear. */
  activityMark: string | null;
  material: string;
  colour: string | null;
  /** What the farm file said was loaded, so that an edit there is noticed. */
  configuredFilament: string;
  spoolGrams: number | null;
  maintenance: boolean;
  paused: boolean;
  hold: string | null;
  /** In a row. */
  failures: number;
}

export interface OrderRecord {
  id: number;
  key: string;
  name: string;
  state: 'active' | 'approval' | 'held' | 'cancelled';
  wishes: OrderWishes;
  notes: string[];
  refused: Refusal[];
  /** Made for the simulated printers; no real one may take it. */
  sample: boolean;
  late: boolean;
  createdAt: number;
  /** When its last copy was done or cancelled. */
  closedAt: number | null;
  /** When it last had copies to print again after being closed. */
  reopenedAt?: number | null;
}

/** Who asks: the order's sheet, the model file, or the farm after failures. */
export interface PartHold {
  by: 'sheet' | 'model' | 'farm';
  reason: string;
}

export interface PartRecord {
  id: number;
  orderId: number;
  file: string;
  /** Its place among the items of its file. */
  item: number;
  /** The file's name in the file store. */
  source: string;
  wishes: PartWishes;
  facts: ModelFacts | GcodeFacts;
  geometryId: string | null;
  /** Stands for the beds and aids that its pose was chosen for; null if the operator chose the pose. */
  bedsKey: string | null;
  quantity: number;
  done: number;
  /** Copies that the operator gave up on. */
  dropped: number;
  /** The cost of its ended jobs. */
  spent: number;
  hold: PartHold | null;
  /** In a row. */
  failures: number;
  /** It broke the slicer in company. */
  alone: boolean;
}

export const JOB_STATES = [
  'slicing',
  'ready',
  'starting', // the intent is on disk, and the one start may have been sent
  'printing',
  'paused',
  'finished',
  'failed',
  'cancelled',
  'unknown',
  'withdrawn', // given up before any start
] as const;

export type JobState = (typeof JOB_STATES)[number];

/** What a job's plate was made for. */
export interface PlateTerms {
  process: Process;
  colour: string | null;
  bed: Bed;
  coverage: number;
  /** Before any correction; null for ready G-code. */
  estimated: Usage | null;
  /** Stands for the settings that it was planned and sliced with. */
  fingerprint: string;
  /** Whether its G-code clears the bed. */
  ejects: boolean;
  /** Whether its G-code marks each copy, so that one can be cancelled. */
  labelled: boolean;
}

export interface JobRecord {
  id: number;
  printerId: string;
  state: JobState;
  plate: PlateTerms;
  /** Its G-code in the file store, while it is kept. */
  gcode: string | null;
  /** Its name on the host, while it is there. */
  hostFile: string | null;
  /** Its file must go from the host, so that nothing can start it any more. */
  revoke: boolean;
  /** A person must say what becomes of its copies. */
  asks: boolean;
  message: string | null;
  /** The slicer's figures, or the estimate until it is sliced. */
  seconds: number;
  grams: number;
  usedSeconds: number | null;
  usedGrams: number | null;
  cost: number | null;
  createdAt: number;
  startedAt: number | null;
  endedAt: number | null;
  clearedAt: number | null;
}

export const COPY_RESULTS = [
  'pending', // in progress
  'held', // off the bed, and waiting for a decision on its job
  'good',
  'rejected',
  'excluded', // cancelled in mid-print
  'returned', // back in the pool through no fault of its own
  'dropped',
] as const;

export type CopyResult = (typeof COPY_RESULTS)[number];

export interface CopyLayout extends Aids {
  meshKey: string;
  geometryId: string;
  placement: Placement;
  /** From the mesh's coordinates to the bed's. */
  transform: Transform;
  label: string;
}

export interface CopyRecord {
  id: number;
  jobId: number;
  /** Counts from 0 on its plate. */
  position: number;
  partId: number;
  /** Null for ready G-code. */
  layout: CopyLayout | null;
  /** Its share of the job's time and cost, 0 to 1. */
  share: number;
  result: CopyResult;
}

export const EVENT_KINDS = [
  'action', // something that a person did
  'order-received',
  'order-done',
  'order-late',
  'file-refused',
  'job-started',
  'job-finished',
  'job-failed',
  'job-cancelled',
  'job-unknown',
  'job-stalled',
  'bed-to-clear',
  'held',
] as const;

export type EventKind = (typeof EVENT_KINDS)[number];

export interface EventRecord {
  id: number;
  at: number;
  kind: EventKind;
  /** Null for the farm itself. */
  actor: string | null;
  text: string;
  printerId: string | null;
  orderId: number | null;
  jobId: number | null;
  /** Shown until a person dismisses it. */
  unread: boolean;
}
