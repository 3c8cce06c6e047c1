import type { Usage } from '../../estimate/profile.js';
import type { Bounds } from '../../mesh/mesh.js';

/** The bed that a file was sliced for. */
export interface StatedBed {
  /** The front left corner in the file's coordinates: negative where the origin is in the middle. */
  x: number;
  y: number;
  width: number;
  depth: number;
  height: number | null;
}

/** What a file's comments say about it. Null is what they leave unsaid. */
export interface Statement {
  /** In capitals, such as `PETG`. */
  material: string | null;
  /** The slicer's preview colour as `#RRGGBB`, which is often just its default. */
  colour: string | null;
  nozzle: number | null;
  printerModel: string | null;
  /** The name of the printer preset. */
  printerProfile: string | null;
  /** In lower case, such as `marlin2` or `klipper`. */
  flavour: string | null;
  bed: StatedBed | null;
}

/** A file that was sliced elsewhere. Plain data: it is stored as JSON. */
export interface ReadyGcode extends Statement, Usage {
  /** Name and version. */
  slicer: string;
  /** Round all that its layers extrude, in the file's coordinates. The start code's purge line is left out. */
  bounds: Bounds;
  /** How far from X0 Y0 they go, which decides the fit on a round bed. */
  reach: number;
  /** The highest that it asks for; 0 if it sets none. */
  nozzleTemperature: number;
  bedTemperature: number;
  /** How many extruders or filament slots it prints with. */
  tools: number;
  /** It calls commands by name, such as `PRINT_START`, which only Klipper understands. */
  callsMacros: boolean;
}
