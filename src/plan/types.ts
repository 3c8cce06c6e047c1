import type { FarmConfig } from '../config/schema.js';
import type { Slicer } from '../farm/ports/slicer.js';
import type { Mesh, Vec3 } from '../mesh/mesh.js';
import type { Unit } from '../mesh/model.js';
import type { Transform } from '../mesh/transform.js';
import type { OrientMode } from '../orient/types.js';
import type { ModelFacts } from '../prepare/analyse.js';
import type { Presets } from '../prepare/wishes.js';
import type { Demand, Strategy } from '../schedule/types.js';

export interface PlanOptions {
  paths: string[];
  out: string;
  config: FarmConfig;
  slicer: Slicer;
  presets: Presets;
  /** Multiplies every quantity. */
  copies: number;
  orient: OrientMode;
  unit?: Unit;
  strategy: Strategy;
  /** A search in steps gives the same plan from the same seed on any machine. */
  search: { seconds: number } | { steps: number };
  seed: number;
  /** Milliseconds since 1970. */
  start: number;
  slice: boolean;
}

/** One item of one file, with all its copies. */
export interface PlanPart {
  path: string;
  demand: Demand;
  /** Absent for ready G-code. */
  model?: { facts: ModelFacts; mesh: Mesh };
}

export interface CopyEntry {
  file: string;
  /** Its name in a file that holds several. */
  item?: string;
  transform: Transform;
  size: Vec3;
  seconds: number;
  supports?: boolean;
  brim?: boolean;
  /** Why it lies as it does. */
  pose?: string;
}

export interface PlateEntry {
  id: string;
  /** Null for ready G-code. */
  model: string | null;
  picture: string | null;
  gcode: string | null;
  material: string;
  startSeconds: number;
  seconds: number;
  grams: number;
  coverage: number;
  parts: CopyEntry[];
}

export interface UnplacedEntry {
  file: string;
  reason: string;
  copies?: number;
}

/** What plan.json holds. */
export interface PlanFile {
  version: 1;
  start: string;
  makespanSeconds: number;
  printers: { id: string; plates: PlateEntry[] }[];
  unplaced: UnplacedEntry[];
  /** What was mended or passed over. */
  notes: string[];
}
