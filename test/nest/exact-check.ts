import type { Bed, Placement, Shape } from '../../src/nest/types.js';

// Plain polygon geometry that shares no code with the nester, and no raster.

export type Point = [x: number, y: number];
type Edge = [Point, Point];

const ROUNDING = 1e-5;

export function placedRings(rings: number[][], { x, y, angle }: Placement = { x: 0, y: 0, angle: 0 }): Point[][] {
  return rings.map((ring) =>
    Array.from({ length: ring.length / 2 }, (_, i): Point => {
      const radius = Math.hypot(ring[2 * i], ring[2 * i + 1]);
      const bearing = Math.atan2(ring[2 * i + 1], ring[2 * i]) + angle;
      return [x + radius * Math.cos(bearing), y + radius * Math.sin(bearing)];
    }),
  );
}

const sidesOf = (rings: Point[][]) =>
  rings.flatMap((ring) => ring.map((point, i): Edge => [point, ring[(i + 1) % ring.length]]));

const side = ([a, b]: Edge, p: Point) => (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);

function toEdge(p: Point, [a, b]: Edge) {
  const beyond = (from: Point, to: Point) =>
    (p[0] - to[0]) * (to[0] - from[0]) + (p[1] - to[1]) * (to[1] - from[1]) >= 0;
  if (beyond(a, b)) return Math.hypot(p[0] - b[0], p[1] - b[1]);
  if (beyond(b, a)) return Math.hypot(p[0] - a[0], p[1] - a[1]);
  return Math.abs(side([a, b], p)) / Math.hypot(b[0] - a[0], b[1] - a[1]);
}

/** The distance from a point to the border of a region: negative inside it. */
export function signedDistance(p: Point, rings: Point[][]) {
  let winding = 0;
  let nearest = Infinity;
  for (const edge of sidesOf(rings)) {
    const [a, b] = edge;
    if (a[1] <= p[1] && b[1] > p[1] && side(edge, p) > 0) winding++;
    if (a[1] > p[1] && b[1] <= p[1] && side(edge, p) < 0) winding--;
    nearest = Math.min(nearest, toEdge(p, edge));
  }
  return winding === 0 ? nearest : -nearest;
}

function straddles(edge: Edge, [c, d]: Edge) {
  const length = Math.hypot(edge[1][0] - edge[0][0], edge[1][1] - edge[0][1]);
  const offsets = [side(edge, c) / length, side(edge, d) / length];
  return Math.min(...offsets) < -ROUNDING && Math.max(...offsets) > ROUNDING;
}

export function extentOf(rings: Point[][]) {
  const [xs, ys] = [0, 1].map((axis) => rings.flat().map((point) => point[axis]));
  return { left: Math.min(...xs), right: Math.max(...xs), front: Math.min(...ys), back: Math.max(...ys) };
}

/** The corners, and a point just inside the middle of each edge, which shows up regions that coincide. */
function probesOf(rings: Point[][]) {
  const inside = sidesOf(rings).map(([a, b]): Point => {
    const step = (10 * ROUNDING) / Math.hypot(b[0] - a[0], b[1] - a[1]);
    return [(a[0] + b[0]) / 2 - (b[1] - a[1]) * step, (a[1] + b[1]) / 2 + (b[0] - a[0]) * step];
  });
  return [...rings.flat(), ...inside];
}

function tooClose(a: Point[][], b: Point[][], gap: number) {
  const [p, q] = [extentOf(a), extentOf(b)];
  if (Math.max(p.left - q.right, q.left - p.right, p.front - q.back, q.front - p.back) > gap) return false;
  const others = sidesOf(b);
  return (
    sidesOf(a).some((edge) => others.some((other) => straddles(edge, other) && straddles(other, edge))) ||
    probesOf(a).some((point) => signedDistance(point, b) < gap - ROUNDING) ||
    probesOf(b).some((point) => signedDistance(point, a) < gap - ROUNDING)
  );
}

/** Everything that is wrong with a plate. */
export function faultsOf(copies: { shape: Shape; placement: Placement }[], bed: Bed, spacing: number) {
  const faults: string[] = [];
  const placed = copies.map(({ shape, placement }) => placedRings(shape.outline.rings, placement));
  copies.forEach(({ shape }, i) => {
    const reach = shape.clearance + bed.border;
    const toRim = ([x, y]: Point) =>
      bed.shape === 'round'
        ? bed.width / 2 - Math.hypot(x - bed.width / 2, y - bed.depth / 2)
        : Math.min(x, y, bed.width - x, bed.depth - y);
    if (!placed[i].flat().every((point) => toRim(point) >= Math.max(bed.margin, reach) - ROUNDING)) {
      faults.push(`${i} leaves the packing area`);
    }
    for (const { x, y, width, depth } of bed.keepOut) {
      const zone = placedRings([[x, y, x + width, y, x + width, y + depth, x, y + depth]]);
      if (tooClose(placed[i], zone, reach)) faults.push(`${i} is in a keep-out zone`);
    }
    for (let j = 0; j < i; j++) {
      const gap = spacing + shape.clearance + copies[j].shape.clearance;
      if (tooClose(placed[i], placed[j], gap)) faults.push(`${i} is too close to ${j}`);
    }
  });
  return faults;
}
