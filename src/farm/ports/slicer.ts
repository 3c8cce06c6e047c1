import type { PrinterConfig } from '../../config/schema.js';
import type { Aids, PrintProfile, Process, Usage } from '../../estimate/profile.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Bed } from '../../nest/types.js';

/** A printer as its definition and the farm file together describe it. */
export interface Machine {
  /** The definition's name for people. */
  name: string;
  /** Its keep-out zones include the purge line. */
  bed: Bed;
  /** Its own X0 Y0 is the middle of the bed. Absent means that this is so on a round bed only. */
  originAtCentre?: boolean;
  nozzle: number;
  maxNozzleTemperature: number;
  maxBedTemperature: number;
  /** How copies are marked in G-code, so that one can be cancelled. */
  objectLabels: 'klipper' | 'm486' | 'none';
}

export interface SliceObject extends Aids {
  /** Letters, digits and `_` only, upper case, unique on the plate. */
  label: string;
  /** In bed coordinates, origin at the front left corner. */
  mesh: Mesh;
}

export interface SliceRequest {
  printer: PrinterConfig;
  process: Process;
  objects: SliceObject[];
  /** Where the G-code goes. The file appears only if it passed every check. */
  outputPath: string;
  timeoutSeconds: number;
  signal?: AbortSignal;
}

/** Turns plates into checked G-code. A wrong model, material or setting is an `InputError` that names it. */
export interface Slicer {
  machine(printer: PrinterConfig): Machine;
  profile(printer: PrinterConfig, process: Process): PrintProfile;
  /** Heavy: call it from a worker. The engine itself runs in a child process. Gives the slicer's own figures. */
  slice(request: SliceRequest): Promise<Usage>;
}
