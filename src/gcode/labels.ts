import { boundsOf, type Mesh } from '../mesh/mesh.js';
import type { Point } from '../mesh/solids.js';
import { markerOf } from './markers.js';

export type LabelStyle = 'klipper' | 'm486' | 'none';

export interface LabelOptions {
  style: LabelStyle;
  /** An object's `M486` number is its place here. */
  objects: readonly { label: string; mesh: Mesh }[];
  /** The printer's coordinates of the bed's front left corner. */
  origin: Point;
}

/** Sides of the polygon that shows an object in Mainsail and bounds an adaptive bed mesh. */
const SIDES = 16;

const rounded = (value: number): number => Number(value.toFixed(2));

/** A convex polygon round a mesh seen from above, from its reach in evenly spread directions. */
function envelopeOf({ positions }: Mesh): Point[] {
  const sides = Array.from({ length: SIDES }, (_, side) => {
    const [cos, sin] = [Math.cos((2 * Math.PI * side) / SIDES), Math.sin((2 * Math.PI * side) / SIDES)];
    let reach = -Infinity;
    for (let i = 0; i < positions.length; i += 3) reach = Math.max(reach, cos * positions[i] + sin * positions[i + 1]);
    return { cos, sin, reach };
  });
  return sides.map((a, side): Point => {
    const b = sides[(side + 1) % SIDES];
    const turn = a.cos * b.sin - a.sin * b.cos;
    return [(a.reach * b.sin - b.reach * a.sin) / turn, (b.reach * a.cos - a.reach * b.cos) / turn];
  });
}

/** The lines that announce the objects. They go before the start code, which may use them to probe less of the bed. */
export function defineObjects({ style, objects, origin }: LabelOptions): string[] {
  if (style === 'none') return [];
  if (style === 'm486') return [`M486 T${objects.length}`];
  const place = ([x, y]: Point): string => `${rounded(x + origin[0])},${rounded(y + origin[1])}`;
  return objects.map(({ label, mesh }) => {
    const { min, max } = boundsOf(mesh);
    const centre = place([(min[0] + max[0]) / 2, (min[1] + max[1]) / 2]);
    const corners = [...new Set(envelopeOf(mesh).map((corner) => `[${place(corner)}]`))];
    return `EXCLUDE_OBJECT_DEFINE NAME=${label} CENTER=${centre} POLYGON=[${corners.join(',')}]`;
  });
}

/** Passes lines on to `emit`, with the firmware's commands round each object's moves. */
export function createLabeller({ style, objects }: LabelOptions, emit: (line: string) => void): (line: string) => void {
  if (style === 'none') return emit;
  const numbers = new Map(objects.map(({ label }, index) => [label, index]));
  /** What the slicer's comments say, and what the firmware has been told. */
  let wanted: string | null = null;
  let open: string | null = null;
  /** Firmware drops a cancelled object's moves, so the move up to a new layer must stay outside every object. */
  let isRising = true;

  function switchTo(label: string | null): void {
    if (label === open) return;
    if (open !== null) emit(style === 'klipper' ? `EXCLUDE_OBJECT_END NAME=${open}` : 'M486 S-1');
    // M486 gets no name: Marlin would read its letters as parameters, and C cancels.
    if (label !== null)
      emit(style === 'klipper' ? `EXCLUDE_OBJECT_START NAME=${label}` : `M486 S${numbers.get(label)}`);
    open = label;
  }

  return (line) => {
    if (line.startsWith(';')) {
      const marker = markerOf(line);
      if (marker?.kind === 'layer') isRising = true;
      else if (marker?.kind === 'object') wanted = numbers.has(marker.label ?? '') ? marker.label : null;
      else if (marker?.role === 'custom') wanted = null;
      if (isRising || wanted !== open) switchTo(null);
    } else if (wanted !== open || isRising) {
      if (isRising && /^G[123] [^;]*[XY][^;]*E[\d.]/.test(line)) isRising = false;
      if (!isRising) switchTo(wanted);
    }
    emit(line);
  };
}
