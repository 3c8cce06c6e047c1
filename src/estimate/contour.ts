import { chainRings } from './rings.js';

/** The depths below the surface, in millimetres, at which a contour's length is kept. Walls lie within them. */
export const INSETS = [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.6, 2.2, 3.2];

/** At how many points of a contour the wall's thickness is probed. */
const PROBES = 40;
/** Steps by this spread the probes of successive sections evenly. */
const GOLDEN_RATIO = 0.618034;
/** A gentler turn, in radians, is taken at full speed. */
const GENTLE_TURN = 0.3;
/** A probe looks this far outside the contour for another body. */
const OUTSIDE = 0.01;
/** Walls are often a whole number of lines thick. Rounding must not decide whether there is room for one more. */
const TIE = 0.001;

/** A cross-section's outline; see `Band`. */
export interface Contour {
  /** Null if bodies overlap, so that the rings do not give it. */
  area: number | null;
  lengths: number[];
  loops: number;
  islands: number;
  corners: number;
}

/** x, y, the unit direction, the length, and how much longer it gets for each millimetre that it moves inwards. */
const EDGE = 6;

/** Measures one section. `phase` shifts the probes, so that their errors cancel over a part's sections. */
export function measureContour(segments: number[], phase: number): Contour {
  const rings = chainRings(segments);
  const edges = new Float64Array((EDGE * rings.reduce((sum, ring) => sum + ring.length, 0)) / 2);
  let [area, length, islands, corners, end] = [0, 0, 0, 0, 0];
  for (const ring of rings) {
    const start = end;
    let ringArea = 0;
    for (let i = 0; i < ring.length; i += 2, end += EDGE) {
      const after = (i + 2) % ring.length;
      const dx = ring[after] - ring[i];
      const dy = ring[after + 1] - ring[i + 1];
      const size = Math.sqrt(dx * dx + dy * dy) || Number.MIN_VALUE;
      edges[end] = ring[i];
      edges[end + 1] = ring[i + 1];
      edges[end + 2] = dx / size;
      edges[end + 3] = dy / size;
      edges[end + 4] = size;
      length += size;
      ringArea += (ring[i] * dy - ring[i + 1] * dx) / 2;
    }
    corners += measureTurns(edges, start, end);
    area += ringArea;
    if (ringArea > 0) islands++;
  }

  const lengths = INSETS.map(() => 0);
  const stride = length / PROBES;
  let buried = 0;
  let along = stride * ((0.5 + phase * GOLDEN_RATIO) % 1);
  for (let at = 0; at < end; along -= edges[at + 4], at += EDGE) {
    for (; along < edges[at + 4]; along += stride) {
      const depth = probeDepth(edges, at, along);
      if (depth < 0) buried++;
      const reached = depth > TIE ? depth - TIE : depth;
      for (let i = 0; i < INSETS.length && INSETS[i] <= reached; i++) {
        lengths[i] += stride * (1 + (INSETS[i] * edges[at + 5]) / Math.max(edges[at + 4], stride / 8));
      }
    }
  }
  return {
    area: buried > 0 || area < 0 ? null : area,
    lengths,
    loops: rings.length,
    islands,
    corners: corners * (1 - buried / PROBES),
  };
}

/** Counts a ring's corners, and notes how its edges grow at the hollow ones. */
function measureTurns(edges: Float64Array, start: number, end: number): number {
  let corners = 0;
  for (let at = start, before = end - EDGE; at < end; before = at, at += EDGE) {
    const sine = edges[before + 2] * edges[at + 3] - edges[before + 3] * edges[at + 2];
    const turn = Math.atan2(sine, edges[before + 2] * edges[at + 2] + edges[before + 3] * edges[at + 3]);
    corners += Math.min(1, Math.max(0, Math.abs(turn) - GENTLE_TURN) / (Math.PI / 2 - GENTLE_TURN));
    if (turn >= 0) continue;
    edges[before + 5] -= turn / 2;
    edges[at + 5] -= turn / 2;
  }
  return corners;
}

/**
 * How far a point of the contour can move inwards before it meets the contour coming from elsewhere: the radius
 * of the largest inner circle that touches it. Negative if the point is buried in another body.
 */
function probeDepth(edges: Float64Array, own: number, along: number): number {
  const nx = -edges[own + 3];
  const ny = edges[own + 2];
  const px = edges[own] + along * ny;
  const py = edges[own + 1] - along * nx;
  let radius = INSETS[INSETS.length - 1] + 2 * TIE;
  let winding = 0;
  for (let at = 0; at < edges.length; at += EDGE) {
    if (at === own) continue;
    // The edge as seen from the point: u along the contour, v inwards.
    const u = (edges[at] - px) * ny - (edges[at + 1] - py) * nx;
    const v = (edges[at] - px) * nx + (edges[at + 1] - py) * ny;
    const du = edges[at + 2] * ny - edges[at + 3] * nx;
    const dv = edges[at + 2] * nx + edges[at + 3] * ny;
    const size = edges[at + 4];
    if (u < 0 !== u + du * size < 0 && v - (u * dv) / du < OUTSIDE) winding += du > 0 ? 1 : -1;
    if (v > 0 && u * u + v * v < 2 * v * radius) radius = (u * u + v * v) / (2 * v);
    const touching = (u * dv - v * du) / (1 - du);
    if (!(touching > 0 && touching < radius)) continue;
    const foot = (touching - v) * dv - u * du;
    if (foot > 0 && foot < size) radius = touching;
  }
  return winding > 0 ? -1 : radius;
}
