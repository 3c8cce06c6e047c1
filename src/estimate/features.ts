import { boundsOf, type Mesh } from '../mesh/mesh.js';
import { measureColumns } from './columns.js';
import { measureContour } from './contour.js';
import { chooseBands, measureFaces } from './faces.js';
import { cutSections } from './sections.js';

/** A range of heights through which a part's cross-section is taken to stay the same. Millimetres. */
export interface Band {
  /** Where it ends; it starts where the one below ends. */
  top: number;
  area: number;
  /** The contour's length when moved inwards by each of `INSETS`. */
  lengths: number[];
  /** Closed contours, those of holes included. */
  loops: number;
  /** Separate pieces. */
  islands: number;
  /** The contour's sharp turns, counted in right angles. */
  corners: number;
  /** Faces that look up or down and are flat enough to need skin, as seen from above. */
  roof: number;
  floor: number;
  /** The cross-section of what supports would fill, and the length of its edge. */
  support: number;
  supportEdge: number;
}

/** What print time and filament depend on in a posed part, whatever the settings. Plain data: it is stored as JSON. */
export interface PartFeatures {
  height: number;
  /** The mean of its width and depth, which sets the length of travel moves. */
  span: number;
  /** From the bed upwards; none if the mesh has no height. */
  bands: Band[];
}

/** Measures a posed part in a few cross-sections. The mesh may be open, inside out or made of overlapping bodies. */
export function measurePart(mesh: Mesh): PartFeatures {
  const bounds = boundsOf(mesh);
  const [width, depth, height] = bounds.max.map((value, axis) => value - bounds.min[axis]);
  if (!(width > 0 && depth > 0 && height > 0)) return { height: 0, span: 0, bands: [] };

  const faces = measureFaces(mesh, bounds);
  const ranges = chooseBands(faces, height);
  const cuts = ranges.map(({ cut }) => bounds.min[2] + cut);
  const columns = measureColumns(mesh, bounds, cuts, faces.insideOut);
  const bands = Array.from(cutSections(mesh, cuts, faces.insideOut), (segments, i): Band => {
    const contour = measureContour(segments, i);
    return {
      top: round(ranges[i].top, 5),
      area: round(contour.area ?? columns[i].solid),
      lengths: contour.lengths.map((length) => round(length)),
      loops: contour.loops,
      islands: contour.islands,
      corners: round(contour.corners),
      roof: round(ranges[i].roof),
      floor: round(ranges[i].floor),
      support: round(columns[i].support),
      supportEdge: round(columns[i].supportEdge),
    };
  });
  return { height: round(height, 5), span: round((width + depth) / 2), bands };
}

/** Keeps the JSON short. */
function round(value: number, digits = 3): number {
  if (!(value > 1e-3)) return 0;
  const scale = 10 ** Math.max(0, digits - 1 - Math.floor(Math.log10(value)));
  return Math.round(value * scale) / scale;
}
