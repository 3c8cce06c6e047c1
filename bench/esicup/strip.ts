import { createCatalogue } from '../../src/nest/catalogue.js';
import { createFill } from '../../src/nest/fill.js';
import { placementOf } from '../../src/nest/floor.js';
import { signedArea } from '../../src/nest/polygon.js';
import { squeeze } from '../../src/nest/squeeze.js';
import type { Placement, Search } from '../../src/nest/types.js';
import type { Instance } from './instance.js';

/** Instances have no unit. They are scaled to about this depth in mm, that of a large bed. */
const DEPTH = 300;

/** Strip packing as the nester would do it: squeeze every piece towards a bed that has only just their area. */
export function packStrip(instance: Instance, search: Search): Placement[] {
  // A whole factor keeps whole coordinates on the grid.
  const scale = instance.height < DEPTH ? Math.round(DEPTH / instance.height) : DEPTH / instance.height;
  const shapes = instance.pieces.map(({ id, ring, angles }) => {
    const scaled = ring.map((value) => value * scale);
    return { key: id, outline: { rings: [scaled], area: signedArea(scaled) }, clearance: 0, angles };
  });
  const depth = instance.height * scale;
  const width = shapes.reduce((sum, { outline }) => sum + outline.area, 0) / depth;
  const { stageOf } = createCatalogue({ spacing: 0, anyAngle: true, maxBytes: 2 ** 26 });
  const stage = stageOf({ shape: 'rectangle', width, depth, height: 1, margin: 0, border: 0, keepOut: [] });

  const fill = createFill(stage);
  const laid: number[] = [];
  const rest: number[] = [];
  for (const index of [...shapes.keys()].sort((a, b) => shapes[b].outline.area - shapes[a].outline.area)) {
    (fill.add(stage.kindOf(shapes[index])) ? laid : rest).push(index);
  }
  const newcomers = rest.map((index) => stage.kindOf(shapes[index]));
  const result = squeeze(stage.floor, { laid: fill.pieces, newcomers, stubborn: true }, search);
  if (result === null) throw new Error(`The time was too short for any layout of ${instance.name}`);
  const order = [...laid, ...rest];
  return shapes.map((_, index) => {
    const { x, y, angle } = placementOf(stage.floor, result.pieces[order.indexOf(index)]);
    return { x: x / scale, y: y / scale, angle };
  });
}
