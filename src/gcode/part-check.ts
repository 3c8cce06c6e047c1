import { boundsOf, type Mesh } from '../mesh/mesh.js';
import { sectionOf, thicknessOf } from './section.js';

/** How finely the plate is printed. */
export interface Grain {
  /** The thickest layer. */
  layerHeight: number;
  lineWidth: number;
}

/** Compares one part's extrusions with its mesh. */
export interface PartCheck {
  /** Reports an extrusion's end, in bed coordinates. */
  add(x: number, y: number, z: number): void;
  /** What is wrong, as the rest of a sentence about the part; null if nothing is. */
  fault(): string | null;
}

/** Size compensation, fuzzy skin and seam wipes may take a line this far outside the mesh. */
const STRAY_MILLIMETRES = 1.5;
/** Rounding to layers can move a surface by a layer; a longer stretch without extrusion is looked into. */
const GAP_LAYERS = 2.5;
/** Slicers rightly leave out what is thinner than about two lines: tips, edges and fine lettering. */
const PRINTABLE_LINES = 2;
/** Where in a stretch without extrusion the mesh is cut to see whether there was something to print. */
const SAMPLES = [0, 0.25, 0.5, 0.75];

export function createPartCheck(mesh: Mesh, { layerHeight, lineWidth }: Grain): PartCheck {
  const { min, max } = boundsOf(mesh);
  const gaps: [from: number, to: number][] = [];
  let top = 0;
  let isPrinted = false;
  let stray = 0;

  function holdsSolid(from: number, to: number): boolean {
    const [low, high] = [from + 1.25 * layerHeight, to - 1.25 * layerHeight];
    const isSolid = (z: number): boolean => thicknessOf(sectionOf(mesh, z)) > PRINTABLE_LINES * lineWidth;
    return low < high && SAMPLES.some((share) => isSolid(low + share * (high - low)));
  }

  return {
    add(x, y, z) {
      isPrinted = true;
      stray = Math.max(stray, min[0] - x, x - max[0], min[1] - y, y - max[1]);
      if (z - top > GAP_LAYERS * layerHeight) gaps.push([top, z]);
      if (z > top) top = z;
    },
    fault() {
      if (!isPrinted) return 'is missing from the G-code; it may be too thin to print';
      if (stray > STRAY_MILLIMETRES) return `is printed ${stray.toFixed(1)} mm outside its place on the plate`;
      const heights = `is ${max[2].toFixed(1)} mm tall, but its G-code ends at ${top.toFixed(1)} mm`;
      if (top > max[2] + STRAY_MILLIMETRES + layerHeight || holdsSolid(top, max[2])) return heights;
      const gap = gaps.find(([from, to]) => holdsSolid(from, to));
      return gap ? `has no layers between ${gap[0].toFixed(1)} and ${gap[1].toFixed(1)} mm` : null;
    },
  };
}
