import { createReadStream, readFileSync, statSync } from 'node:fs';
import type { FarmConfig } from '../config/schema.js';
import { isGcodeName, type ReadyGcode, readReadyGcode } from '../gcode/ready/read-ready.js';
import { checkFileSize } from '../mesh/limits.js';
import { type Mesh, sizeOf, type Vec3 } from '../mesh/mesh.js';
import type { ModelItem, Unit } from '../mesh/model.js';
import { readModel } from '../mesh/read-model.js';
import { orientPart } from '../orient/orient.js';
import type { Orientation } from '../orient/types.js';
import type { PartGeometry, Strategy } from '../schedule/types.js';
import { meshKey, posedGeometry } from './geometry.js';
import type { Space } from './space.js';

export interface AnalyseRequest extends Space {
  path: string;
  /** Its ending tells the format. */
  name: string;
  unit?: Unit;
  orient: FarmConfig['orient'];
  strategy: Strategy;
  limits: FarmConfig['limits'];
}

/** One item of a model file, posed. Plain data. */
export interface ModelFacts extends Omit<ModelItem, 'mesh'> {
  kind: 'model';
  meshKey: string;
  /** As read, before it is turned. */
  size: Vec3;
  orientation: Orientation;
}

export interface GcodeFacts {
  kind: 'gcode';
  ready: ReadyGcode;
}

export type AnalysedItem = { facts: ModelFacts; geometry: PartGeometry; mesh: Mesh } | { facts: GcodeFacts };

/** Reads a file and poses what is in it. A file that cannot be used is an `InputError`. */
export async function analyseFile(request: AnalyseRequest): Promise<AnalysedItem[]> {
  const { path, name, limits, unit, strategy, beds, room } = request;
  checkFileSize(statSync(path).size, limits);
  if (isGcodeName(name)) {
    return [{ facts: { kind: 'gcode', ready: await readReadyGcode(createReadStream(path)) } }];
  }
  const items = await readModel(readFileSync(path), name, limits, { unit });
  return items.map(({ mesh, ...item }) => {
    const key = meshKey(mesh);
    const orientation = orientPart(mesh, { ...request.orient, strategy, beds, room });
    const facts: ModelFacts = { ...item, kind: 'model', meshKey: key, size: sizeOf(mesh), orientation };
    return { facts, geometry: posedGeometry(mesh, key, orientation.pose), mesh };
  });
}
