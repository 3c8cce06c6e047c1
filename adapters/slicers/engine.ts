import type { PrinterConfig } from '../../src/config/schema.js';
import type { PrintProfile, Process, Usage } from '../../src/estimate/profile.js';
import type { SliceObject } from '../../src/farm/ports/slicer.js';
import type { Point } from '../../src/mesh/solids.js';
import type { Bed, Zone } from '../../src/nest/types.js';

/** The keys of a printer that an engine may depend on. Printers that agree in them share one engine. */
export type EngineConfig = Pick<PrinterConfig, 'model' | 'bed' | 'nozzle' | 'maxBedTemperature' | 'slicer'>;

/** A printer as its definition or profile describes it, with the farm file's bed and nozzle applied. */
export interface Hardware extends Pick<Bed, 'shape' | 'width' | 'depth' | 'height' | 'border'> {
  name: string;
  /** The printer's coordinates of the bed's front left corner. */
  origin: Point;
  /** Clips and the like. */
  obstacles: Zone[];
  purgeZones: Zone[];
  nozzle: number;
  hasHeatedBed: boolean;
  /** The profile says that the firmware is Klipper. */
  isKlipper: boolean;
}

/** Where and for how long an engine may run. */
export interface RunLimits {
  /** An empty folder that is removed afterwards. */
  folder: string;
  timeoutSeconds: number;
  signal?: AbortSignal;
}

export interface EngineJob extends RunLimits {
  process: Process;
  objects: readonly SliceObject[];
  /** False leaves out a skirt that the settings ask for. */
  allowSkirt: boolean;
}

/** An engine's own output, before labels, ending and checks. */
export interface RawGcode {
  path: string;
  usage: Usage;
  /** How far a Z offset raises the parts. On a raft they begin wherever the first of them does. */
  lift: number | 'raft';
  /** The thickest layer. */
  layerHeight: number;
  /** Comments for the header. */
  header: string[];
  /** Wraps a receiver of lines in whatever this engine's lines need changed. */
  edit(emit: (line: string) => void): (line: string) => void;
}

export interface Temperatures {
  nozzle: number;
  bed: number;
}

/** One slicing program, set up for one kind of printer. */
export interface Engine {
  hardware: Hardware;
  profile(process: Process): PrintProfile;
  /** The hottest that the process asks for, in °C. */
  temperatures(process: Process): Temperatures;
  slice(job: EngineJob): Promise<RawGcode>;
}
