import { farmSchema } from '../../src/config/schema.js';
import { type Mesh, mergeMeshes } from '../../src/mesh/mesh.js';
import { box, type Point, prism } from '../../src/mesh/solids.js';
import { rotation, transformMesh, translation } from '../../src/mesh/transform.js';
import { weld } from '../../src/mesh/weld.js';
import type { Bed } from '../../src/nest/types.js';
import { orientPart } from '../../src/orient/orient.js';
import type { OrientOptions } from '../../src/orient/types.js';

export const { weights } = farmSchema.parse({}).orient;

export const orient = (mesh: Mesh, options: Partial<OrientOptions> = {}) =>
  orientPart(mesh, { mode: 'auto', strategy: 'best', weights, beds: [], ...options });

export const bed = (width: number, depth: number, height: number, more: Partial<Bed> = {}): Bed => ({
  ...{ shape: 'rectangle', margin: 0, border: 0, keepOut: [] },
  ...{ width, depth, height },
  ...more,
});

export const moved = (mesh: Mesh, x: number, y: number, z: number) => transformMesh(mesh, translation(x, y, z));
export const turned = (mesh: Mesh, axis: number[], degrees: number) =>
  transformMesh(mesh, rotation(axis, (degrees * Math.PI) / 180));
export const tumbled = (mesh: Mesh) => turned(mesh, [3, 1, 2], 67);

/** A prism whose polygon is seen from the front, as x and z. */
export const profile = (corners: Point[], depth: number) => turned(prism(corners, depth), [1, 0, 0], 90);

/** A post 10 mm thick with an arm that sticks out at a height of 20 mm. */
export const gallows = (arm: number) => mergeMeshes([box(10, 20, 20), moved(box(10 + arm, 20, 4), 0, 0, 20)]);

/** Two piers with a deck across the gap. */
export const bridge = (gap: number) =>
  mergeMeshes([box(8, 20, 15), moved(box(8, 20, 15), 8 + gap, 0, 0), moved(box(16 + gap, 20, 3), 0, 0, 15)]);

/** A solid of revolution about the vertical, from its radius and height at each ring, bottom first. */
export function lathe(rings: Point[], sides = 48): Mesh {
  const at = ([radius, z]: Point, side: number) => {
    const angle = (2 * Math.PI * (side % sides)) / sides;
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  const corners = rings.slice(1).flatMap((upper, ring) =>
    Array.from({ length: sides }, (_, side) => {
      const [a, b, c, d] = [at(rings[ring], side), at(rings[ring], side + 1), at(upper, side + 1), at(upper, side)];
      return [...a, ...b, ...c, ...a, ...c, ...d];
    }).flat(),
  );
  return weld(Float32Array.from(corners));
}

/** An ellipsoid's rings, from the lower pole, or from the equator for a dome. */
export function ballRings(radius: number, halfHeight = radius, from = 0): Point[] {
  return Array.from({ length: 25 - from }, (_, ring): Point => {
    const angle = (Math.PI * (ring + from)) / 24;
    return [ring + from === 24 ? 0 : radius * Math.sin(angle), -halfHeight * Math.cos(angle)];
  });
}

/** Loose triangles that share no vertex. */
export const unwelded = ({ positions, indices }: Mesh): Mesh => ({
  positions: Float32Array.from([...indices].flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)])),
  indices: indices.map((_, corner) => corner),
});
