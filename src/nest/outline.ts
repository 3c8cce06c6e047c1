import { InputError } from '../common/errors.js';
import type { Mesh } from '../mesh/mesh.js';
import { type Box, boxOf, clipRing, signedArea, simplifyRing } from './polygon.js';
import { type ScanGrid, scanEdges } from './scan.js';
import { silhouetteOf } from './silhouette.js';
import { traceRings } from './trace.js';
import type { Outline, Ring } from './types.js';

/** In mm. The shadow is grown by this much and then simplified by this much, so it never shrinks. */
const FINEST_TOLERANCE = 0.05;
/** Larger parts get a coarser tolerance, which bounds the number of rows. */
const TOLERANCES_ACROSS = 6000;
/** Rows are a little thinner than the tolerance, so that simplifying removes their steps. */
const ROW_SHARE = 0.8;
/** Holes smaller than a square of this many tolerances (1.5 mm) can hold nothing and are filled. */
const SMALLEST_HOLE = 30;
/** Keeps the JSON of a lattice or a scan to some tens of kilobytes: the tolerance doubles until it holds. */
const MOST_CORNERS = 2500;
/** Coordinates are whole micrometres. */
const PER_MM = 1000;

/** What a posed mesh covers, seen from above. It holds all of the shadow and has the same bounding box. */
export function outlineOf(posedMesh: Mesh): Outline {
  const edges = silhouetteOf(posedMesh);
  if (edges.length === 0) return { rings: [], area: 0 };
  const exact = boxOf(edges);
  const size = Math.max(exact.right - exact.left, exact.top - exact.bottom);
  if (!Number.isFinite(size)) {
    throw new InputError('The model has a corner whose position is not a number. Export it again.');
  }
  const [left, right] = roundOutwards(exact.left, exact.right);
  const [bottom, top] = roundOutwards(exact.bottom, exact.top);
  for (let tolerance = Math.max(FINEST_TOLERANCE, size / TOLERANCES_ACROSS); ; tolerance *= 2) {
    const rings = ringsAround(edges, { left, bottom, right, top }, tolerance);
    if (rings.reduce((sum, ring) => sum + ring.length / 2, 0) > MOST_CORNERS) continue;
    return { rings, area: round(rings.reduce((sum, ring) => sum + signedArea(ring), 0)) };
  }
}

function ringsAround(edges: Float32Array, box: Box, tolerance: number): Ring[] {
  const radius = tolerance + 2 / PER_MM;
  const rowHeight = tolerance * ROW_SHARE;
  const rows = Math.ceil((box.top - box.bottom + 2 * radius) / rowHeight);
  const grid: ScanGrid = { bottom: box.bottom - radius, rowHeight, rows, radius };
  return traceRings(scanEdges(edges, grid), grid)
    .filter((ring) => {
      const area = signedArea(ring);
      return area > 0 || -area > (SMALLEST_HOLE * tolerance) ** 2;
    })
    .map((ring) => clipRing(simplifyRing(ring, tolerance), box).map(round))
    .map((ring) => simplifyRing(ring, 0.1 / PER_MM))
    .filter((ring) => ring.length >= 6);
}

function round(value: number): number {
  return Math.round(value * PER_MM) / PER_MM + 0;
}

/** The result is never empty, so that a wall of no thickness still has an outline. */
function roundOutwards(low: number, high: number): [number, number] {
  const from = Math.floor(low * PER_MM);
  return [from / PER_MM, Math.max(from + 1, Math.ceil(high * PER_MM)) / PER_MM];
}
