import type { Bounds, Mesh } from '../mesh.js';
import { signedVolume } from '../triangle.js';
import { hashOf } from '../weld.js';
import { distanceBetween, nextCorner, OPEN } from './edges.js';
import type { Shells } from './shells.js';

/** A closed shell, or the open shells that hang together. */
export interface Body extends Bounds {
  triangles: Uint32Array;
  /** Negative if it faces inwards. */
  volume: number;
  /** Whether it is closed enough to have an inside. */
  isSolid: boolean;
}

/** A body has an inside while its rims' length squared is at most this many times its area: a box without a lid. */
const WIDEST_OPENING = 4;
/** A mesh in more pieces than this is not sorted into bodies, which keeps memory bounded. */
const MOST_BODIES = 200_000;

export function findBodies(mesh: Mesh, twins: Int32Array, shells: Shells): Body[] {
  const { shellOf, areas } = shells;
  const bodyOf = groupShells(mesh, twins, shells);
  const count = bodyOf.reduce((most, body) => Math.max(most, body + 1), 0);
  if (count > MOST_BODIES) return [];
  const area = new Float64Array(count);
  const rimLength = new Float64Array(count);
  const starts = new Uint32Array(count + 1);
  for (let shell = 0; shell < areas.length; shell++) area[bodyOf[shell]] += areas[shell];
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] !== OPEN) continue;
    const length = distanceBetween(mesh.positions, mesh.indices[edge], mesh.indices[nextCorner(edge)]);
    rimLength[bodyOf[shellOf[Math.floor(edge / 3)]]] += length;
  }
  for (let triangle = 0; triangle < shellOf.length; triangle++) starts[bodyOf[shellOf[triangle]] + 1]++;
  for (let body = 0; body < count; body++) starts[body + 1] += starts[body];
  const sorted = new Uint32Array(shellOf.length);
  const free = starts.slice();
  for (let triangle = 0; triangle < shellOf.length; triangle++) sorted[free[bodyOf[shellOf[triangle]]]++] = triangle;
  return Array.from({ length: count }, (_, body) => {
    const triangles = sorted.subarray(starts[body], starts[body + 1]);
    const { min, max } = boundsOfTriangles(mesh, triangles);
    const volume = signedVolume(
      mesh,
      min.map((low, axis) => (low + max[axis]) / 2),
      triangles,
    );
    return { triangles, min, max, volume, isSolid: rimLength[body] ** 2 <= WIDEST_OPENING * area[body] };
  });
}

/** Numbers the bodies: open shells that meet at a vertex get the same number. */
function groupShells({ positions, indices }: Mesh, twins: Int32Array, { shellOf, areas }: Shells): Int32Array {
  // In a closed shell every edge without a twin is also run the other way, so these sums cancel.
  const imbalance = new Int32Array(areas.length);
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] >= 0) continue;
    const from = indices[edge];
    const to = indices[nextCorner(edge)];
    imbalance[shellOf[Math.floor(edge / 3)]] += hashOf(from, to, 0) - hashOf(to, from, 0);
  }
  const parent = imbalance.map((_, shell) => shell);
  const rootOf = (shell: number): number => {
    let at = shell;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  };
  const shellAt = new Int32Array(positions.length / 3).fill(-1);
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] >= 0) continue;
    const shell = shellOf[Math.floor(edge / 3)];
    if (imbalance[shell] === 0) continue;
    if (shellAt[indices[edge]] >= 0) parent[rootOf(shell)] = rootOf(shellAt[indices[edge]]);
    shellAt[indices[edge]] = shell;
  }
  let bodies = 0;
  const numbers = parent.map((above, shell) => (above === shell ? bodies++ : -1));
  return numbers.map((_, shell) => numbers[rootOf(shell)]);
}

function boundsOfTriangles({ positions, indices }: Mesh, triangles: Uint32Array): Bounds {
  const bounds: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < triangles.length; i++) {
      for (let corner = 3 * triangles[i]; corner < 3 * triangles[i] + 3; corner++) {
        const value = positions[3 * indices[corner] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
    }
    bounds.min[axis] = low;
    bounds.max[axis] = high;
  }
  return bounds;
}
