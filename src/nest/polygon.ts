import type { Ring } from './types.js';

export interface Box {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

/** Positive for an anticlockwise ring. */
export function signedArea(ring: Ring): number {
  let twice = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    twice += (ring[j] - ring[i]) * (ring[j + 1] + ring[i + 1]);
  }
  return twice / 2;
}

/** The box round points given as x0, y0, x1, y1, …, after an anticlockwise turn about the origin. */
export function boxOf(points: ArrayLike<number>, angle = 0): Box {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  for (let i = 0; i < points.length; i += 2) {
    const x = cos * points[i] - sin * points[i + 1];
    const y = sin * points[i] + cos * points[i + 1];
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return { left, bottom, right, top };
}

/** Turns points anticlockwise about the origin, then shifts them. */
export function movePoints(points: Ring, { x, y, angle }: { x: number; y: number; angle: number }): Ring {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const moved: Ring = [];
  for (let i = 0; i < points.length; i += 2) {
    moved.push(cos * points[i] - sin * points[i + 1] + x, sin * points[i] + cos * points[i + 1] + y);
  }
  return moved;
}

/** The edges of rings, as x0, y0, x1, y1 each. */
export function edgesOf(rings: readonly Ring[]): number[] {
  const edges: number[] = [];
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      edges.push(ring[j], ring[j + 1], ring[i], ring[i + 1]);
    }
  }
  return edges;
}

/** The square of the distance from a point to the edge between the corners at offsets `a` and `b`. */
export function squaredDistance(x: number, y: number, points: Ring, a: number, b: number): number {
  const dx = points[b] - points[a];
  const dy = points[b + 1] - points[a + 1];
  const px = x - points[a];
  const py = y - points[a + 1];
  const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
  const offX = px - along * dx;
  const offY = py - along * dy;
  return offX * offX + offY * offY;
}

/** Drops corners (Douglas–Peucker) so that the ring moves by no more than `tolerance`. */
export function simplifyRing(ring: Ring, tolerance: number): Ring {
  const kept: Ring = [];
  const pending = [ring.length];
  for (let from = 0; pending.length > 0; ) {
    const to = pending[pending.length - 1];
    const end = to % ring.length;
    let farthest = -1;
    let distance = tolerance * tolerance;
    for (let i = from + 2; i < to; i += 2) {
      const away = squaredDistance(ring[i], ring[i + 1], ring, from, end);
      if (away <= distance) continue;
      distance = away;
      farthest = i;
    }
    if (farthest >= 0) pending.push(farthest);
    else {
      kept.push(ring[from], ring[from + 1]);
      from = to;
      pending.pop();
    }
  }
  return kept;
}

/** The part of a ring that lies in a box. */
export function clipRing(ring: Ring, { left, bottom, right, top }: Box): Ring {
  return clipSide(clipSide(clipSide(clipSide(ring, 0, left, 1), 0, right, -1), 1, bottom, 1), 1, top, -1);
}

function clipSide(ring: Ring, axis: number, limit: number, inwards: number): Ring {
  const clipped: Ring = [];
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const before = inwards * (ring[j + axis] - limit);
    const here = inwards * (ring[i + axis] - limit);
    if (before * here < 0) {
      const share = before / (before - here);
      clipped.push(ring[j] + share * (ring[i] - ring[j]), ring[j + 1] + share * (ring[i + 1] - ring[j + 1]));
    }
    if (here >= 0) clipped.push(ring[i], ring[i + 1]);
  }
  return clipped;
}

/** The convex hull of the rings' corners, anticlockwise. */
export function hullOf(rings: readonly Ring[]): Ring {
  const points = rings.flat();
  const order = Array.from({ length: points.length / 2 }, (_, i) => 2 * i);
  order.sort((a, b) => points[a] - points[b] || points[a + 1] - points[b + 1]);
  return [order, order.toReversed()].flatMap((sweep) => {
    const chain: Ring = [];
    for (const at of sweep) {
      chain.push(points[at], points[at + 1]);
      while (chain.length >= 6 && signedArea(chain.slice(-6)) <= 0) chain.splice(-4, 2);
    }
    return chain.length > 2 ? chain.slice(0, -2) : chain;
  });
}
