import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSlicer } from '../../../adapters/slicers/index.js';
import { printerSchema } from '../../../src/config/printer-schema.js';
import type { SliceObject, SliceRequest } from '../../../src/farm/ports/slicer.js';
import { createGcodeReader } from '../../../src/gcode/reader.js';
import { boundsOf, type Mesh, mergeMeshes } from '../../../src/mesh/mesh.js';
import { box } from '../../../src/mesh/solids.js';
import { transformMesh, translation } from '../../../src/mesh/transform.js';
import { tempFolder } from '../../support/temp.js';

export const PLA = { material: 'PLA', quality: 'standard' };

export const printerWith = (keys: object = {}) => printerSchema.parse({ id: 'test', ...keys });

export function placed(label: string, mesh: Mesh, x: number, y: number, aids = {}): SliceObject {
  return { label, mesh: transformMesh(mesh, translation(x, y, 0)), supports: false, brim: false, ...aids };
}

/** A 14 mm roof on a 4 mm stem. */
export const table = mergeMeshes([
  transformMesh(box(4, 4, 3.1), translation(5, 5, 0)),
  transformMesh(box(14, 14, 1), translation(0, 0, 3)),
]);

export function requestFor(printer: object, objects: SliceObject[], changes: Partial<SliceRequest> = {}): SliceRequest {
  const outputPath = join(tempFolder(), 'plate.gcode');
  return { printer: printerWith(printer), process: PLA, objects, outputPath, timeoutSeconds: 170, ...changes };
}

/** Slices, and lists where each kind of extrusion ends, in the printer's coordinates. */
export async function sliced(request: SliceRequest, slicer = createSlicer()) {
  const usage = await slicer.slice(request);
  const text = readFileSync(request.outputPath, 'utf8');
  const moves: { type: string; x: number; y: number; z: number }[] = [];
  let type = '';
  const { read, summary } = createGcodeReader({
    onComment: (line) => {
      if (line.startsWith(';TYPE:')) type = line.slice(6);
    },
    onMove: ({ to: [x, y, z], extrudes }) => extrudes && moves.push({ type, x, y, z }),
  });
  for (const line of text.split('\n')) read(line);
  return {
    usage,
    text,
    summary,
    of: (pattern: RegExp) => moves.filter((move) => pattern.test(move.type)),
    profile: slicer.profile(request.printer, request.process),
    bed: slicer.machine(request.printer).bed,
  };
}

/** How far the furthest point lies outside an object's bounding box; 0 for none. */
export function reachPast({ mesh }: SliceObject, points: { x: number; y: number }[]) {
  const { min, max } = boundsOf(mesh);
  const outside = (value: number, axis: number) => Math.max(0, min[axis] - value, value - max[axis]);
  return points.reduce((most, { x, y }) => Math.max(most, Math.hypot(outside(x, 0), outside(y, 1))), 0);
}
