import type { Mesh } from '../src/mesh/mesh.js';
import { rotation, transformMesh } from '../src/mesh/transform.js';
import type { OrientMode, Pose } from '../src/orient/types.js';
import { timed } from './orientation-kit.js';
import { printTable } from './support/table.js';

/** A tumbled, lumpy ball with no flat face, about 100 mm across. */
function pebble(triangles: number): Mesh {
  const side = Math.round(Math.sqrt(triangles / 2));
  const positions = new Float32Array(3 * side * (side + 1));
  const indices = new Uint32Array(6 * side * side);
  for (let vertex = 0; vertex < side * (side + 1); vertex++) {
    const polar = (Math.PI * Math.floor(vertex / side)) / side;
    const around = (2 * Math.PI * vertex) / side;
    const radius = 45 + 5 * Math.sin(5 * polar) * Math.sin(4 * around);
    const ring = radius * Math.sin(polar);
    positions.set([ring * Math.cos(around), ring * Math.sin(around), -0.7 * radius * Math.cos(polar)], 3 * vertex);
    const next = vertex % side === side - 1 ? vertex + 1 - side : vertex + 1;
    if (vertex < side * side) indices.set([vertex, next, next + side, vertex, next + side, vertex + side], 6 * vertex);
  }
  return transformMesh({ positions, indices }, rotation([1, 2, 3], 1));
}

/** Prints how time and memory grow with the number of triangles. */
export function printLarge(poseOf: (mesh: Mesh, mode: OrientMode) => Pose): void {
  const rows = [50_000, 500_000, 5_000_000].map((triangles) => {
    const mesh = pebble(triangles);
    const seconds = (['never', 'always'] as const).map((mode) =>
      (timed(() => poseOf(mesh, mode))[1] / 1000).toFixed(2),
    );
    const peak = Math.round(process.resourceUsage().maxRSS / 1024);
    return [triangles.toLocaleString('en'), ...seconds, peak];
  });
  printTable('Dense meshes', ['Triangles', 'CPU s, `never`', 'CPU s, `always`', 'Peak MB of the process'], rows);
}
