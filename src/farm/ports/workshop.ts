import type { PrinterConfig } from '../../config/schema.js';
import type { Process, Usage } from '../../estimate/profile.js';
import type { Transform } from '../../mesh/transform.js';
import type { Bed, Placement, Shape } from '../../nest/types.js';
import type { Orientation, Pose } from '../../orient/types.js';
import type { AnalyseRequest, GcodeFacts, ModelFacts } from '../../prepare/analyse.js';
import type { PlacedCopy } from '../../prepare/plate.js';
import type { PartGeometry, Schedule, ScheduleInput } from '../../schedule/types.js';

export type StoredItem = { facts: ModelFacts; geometry: PartGeometry } | { facts: GcodeFacts; geometry: null };

/** Meshes are named by their keys in the file store. */
export interface SliceTask {
  printer: PrinterConfig;
  process: Process;
  copies: PlacedCopy[];
  outputPath: string;
  timeoutSeconds: number;
}

export type OrientTask = { meshKey: string } & Pick<AnalyseRequest, 'orient' | 'strategy' | 'beds' | 'room'>;

/** The heavy work, done away from the daemon's event loop. Errors keep their name and code. */
export interface Workshop {
  /** How many plates it can slice at once. */
  slicingLanes(): number;
  /** Also puts each mesh in the file store. */
  analyse(request: AnalyseRequest): Promise<StoredItem[]>;
  orient(task: OrientTask): Promise<{ orientation: Orientation; geometry: PartGeometry }>;
  geometry(task: { meshKey: string; pose: Pose }): Promise<PartGeometry>;
  /** `hurry` is shared memory: once its first number is set, the search ends with the best plan so far. */
  schedule(task: { input: ScheduleInput; searchSeconds: number; hurry?: Int32Array }): Promise<Schedule>;
  /** A repeatable layout of one plate; null for a shape that found no room. */
  layOut(task: { shapes: Shape[]; bed: Bed; spacing: number }): Promise<(Placement | null)[]>;
  slice(task: SliceTask, signal: AbortSignal): Promise<Usage>;
  /** Slices a small cube, to tell a wrong printer setting from a bad part. */
  sliceTestCube(task: Omit<SliceTask, 'copies'>, signal: AbortSignal): Promise<Usage>;
  /** A binary STL of the copies, in bed coordinates. */
  plateStl(copies: PlacedCopy[]): Promise<Uint8Array>;
  /** A binary STL of a posed part, in which a triangle that needs support has the attribute 1. */
  previewStl(task: { meshKey: string; transform: Transform }): Promise<Uint8Array>;
  close(): Promise<void>;
}
