import { insetOf, radiusOf } from './bed.js';
import { boxOf } from './polygon.js';
import type { Bed, Ring } from './types.js';

export const QUARTER_TURNS = [0, Math.PI / 2, Math.PI, (3 * Math.PI) / 2];

/** A box must be this much smaller to be worth turning a part off the axes that its designer chose. */
const WORTH_TURNING = 0.98;
/** The longest edges of the hull are tried as the box's side; the others hardly ever give the smallest. */
const EDGES_TRIED = 12;
/** Samples in half a turn, when looking for the angles at which a long part fits. */
const SAMPLES = 720;
/** Enough to find the way past a keep-out zone, and few enough to rasterise them all. */
const MOST_OBLIQUE = 48;
/** Rounding that is forgiven, in mm. */
const HAIR = 1e-8;

/** The turn that gives the hull its smallest bounding box. */
export function squaringAngle(hull: Ring): number {
  const boxArea = (angle: number): number => {
    const { left, bottom, right, top } = boxOf(hull, angle);
    return (right - left) * (top - bottom);
  };
  let best = 0;
  let least = boxArea(0) * WORTH_TURNING;
  for (const angle of levellingAngles(hull)) {
    const area = boxArea(angle);
    if (area >= least) continue;
    least = area;
    best = angle;
  }
  return best;
}

/** The turns that lay the hull's longest edges level. */
function levellingAngles(hull: Ring): number[] {
  const edges = Array.from({ length: hull.length / 2 }, (_, i) => {
    const next = (2 * i + 2) % hull.length;
    const dx = hull[next] - hull[2 * i];
    const dy = hull[next + 1] - hull[2 * i + 1];
    return { length: dx * dx + dy * dy, angle: -Math.atan2(dy, dx) };
  });
  return edges
    .sort((a, b) => b.length - a.length)
    .slice(0, EDGES_TRIED)
    .map(({ angle }) => angle);
}

/** By how many mm the hull's box is smaller than the packing area's on the tighter axis; negative if it is larger. */
export function slackAt(part: { hull: Ring; clearance: number }, bed: Bed, angle: number): number {
  const { left, bottom, right, top } = boxOf(part.hull, angle);
  const width = bed.shape === 'round' ? 2 * radiusOf(bed) : bed.width;
  const depth = bed.shape === 'round' ? width : bed.depth;
  return Math.min(width - (right - left), depth - (top - bottom)) - 2 * insetOf(bed, part.clearance) + HAIR;
}

/** Angles at which a tight part's box is inside the bed, however narrow the window is. */
export function obliqueAngles(part: { hull: Ring; clearance: number }, bed: Bed): number[] {
  const slack = (angle: number): number => slackAt(part, bed, angle);
  const { left, bottom, right, top } = boxOf(part.hull);
  // The slack cannot change faster than this with the angle, so hopeless stretches are passed over.
  const length = Math.hypot(right - left, top - bottom);
  const step = Math.PI / SAMPLES;
  const peaks: number[] = [];
  const others: number[] = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const angle = sample * step;
    const here = slack(angle);
    if (here < -length * step) {
      sample += Math.floor(Math.min(SAMPLES, -here / (length * step))) - 1;
      continue;
    }
    if (here >= 0) others.push(angle);
    if (here > slack(angle - step) && here >= slack(angle + step))
      peaks.push(peakOf(slack, angle - step, angle + step));
  }
  const roomiest = peaks.filter((angle) => slack(angle) >= 0).sort((a, b) => slack(b) - slack(a));
  const every = Math.ceil(others.length / MOST_OBLIQUE);
  // Copies lie closest together at a window's ends, where they reach from one side of the bed to the other.
  const endsWindow = (i: number): boolean => !(others[i + 1] - others[i - 1] < 2.5 * step);
  return [...roomiest.slice(0, 4), ...others.filter((_, i) => i % every === 0 || endsWindow(i))].flatMap((at) => [
    at,
    at + Math.PI,
  ]);
}

function peakOf(value: (angle: number) => number, from: number, to: number): number {
  while (to - from > 1e-9) {
    const third = (to - from) / 3;
    if (value(from + third) < value(to - third)) from += third;
    else to -= third;
  }
  return (from + to) / 2;
}
