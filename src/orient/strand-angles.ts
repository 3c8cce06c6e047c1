import type { Mesh } from '../mesh/mesh.js';
import type { Ceilings } from './ceilings.js';
import { LAYER, LONGEST_LEDGE } from './limits.js';

/** Strands are first tried along the grid and its diagonals, in degrees. */
export const GRID_ANGLES = [0, 90, 45, 135];
/** Then along this many directions of the ceilings' own edges, which finds the bridges that lie askew. */
const MOST_OWN_ANGLES = 6;

/** The directions, in whole degrees, of the long level edges round the loose triangles; the most length first. */
export function ownAngles({ triangles }: Ceilings, loose: Uint8Array, { positions, indices }: Mesh): number[] {
  const seen = new Uint8Array(indices.length / 3);
  const edges = new Map<number, { degrees: number; length: number }>();
  for (let spot = 0; spot < loose.length; spot++) {
    const triangle = triangles[spot];
    if (!loose[spot] || seen[triangle]) continue;
    seen[triangle] = 1;
    for (let side = 0; side < 3; side++) {
      const a = 3 * indices[3 * triangle + side];
      const b = 3 * indices[3 * triangle + ((side + 1) % 3)];
      const x = positions[b] - positions[a];
      const y = positions[b + 1] - positions[a + 1];
      const length = Math.sqrt(x * x + y * y);
      if (length < 2 * LONGEST_LEDGE || Math.abs(positions[b + 2] - positions[a + 2]) > LAYER) continue;
      // An edge that comes twice lies within the ceiling.
      if (edges.delete(b * positions.length + a)) continue;
      edges.set(a * positions.length + b, {
        degrees: Math.round((Math.atan2(y, x) * 180) / Math.PI + 180) % 180,
        length,
      });
    }
  }
  const totals = new Map<number, number>();
  for (const { degrees, length } of edges.values()) totals.set(degrees, (totals.get(degrees) ?? 0) + length);
  const askew = [...totals].filter(([degrees]) => !GRID_ANGLES.includes(degrees));
  return askew
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_OWN_ANGLES)
    .map(([degrees]) => degrees);
}
