import type { Mesh } from './mesh.js';
import type { Transform } from './transform.js';

export type Unit = 'mm' | 'cm' | 'inch' | 'm';

export const MILLIMETRES_PER: Record<Unit, number> = { mm: 1, cm: 10, inch: 25.4, m: 1000 };

/** One printable thing in a model file. An STL has one; a 3MF has one for each build item. */
export interface ModelItem {
  /** Its name inside the file, if the file holds several items. */
  name?: string;
  /** In millimetres, mended where that was safe. */
  mesh: Mesh;
  /** From the file's own coordinates to the mesh's. In a 3MF they are those of the item's object. */
  transform: Transform;
  /** How many times the file asks for this very item. */
  copies: number;
  /** What was mended or passed over, as sentences for the operator. */
  notes: string[];
  /** Set if it must not be printed until a person decides. */
  hold?: { reason: string; likelyUnit?: Unit };
}

/** Past any of these a file is refused. */
export interface ModelLimits {
  fileMegabytes: number;
  triangles: number;
  unpackedMegabytes: number;
  archiveEntries: number;
  componentDepth: number;
  /** How long a STEP file may take to become a mesh. */
  stepSeconds?: number;
}
