import { createHash } from 'node:crypto';
import { measurePart } from '../estimate/features.js';
import type { Mesh } from '../mesh/mesh.js';
import { compose, rotation, type Transform, transformMesh, translation } from '../mesh/transform.js';
import { outlineOf } from '../nest/outline.js';
import type { Placement } from '../nest/types.js';
import type { PartGeometry } from '../schedule/types.js';

/** Equal for equal meshes. */
export function meshKey({ positions, indices }: Mesh): string {
  return createHash('sha256').update(positions).update(indices).digest('hex').slice(0, 32);
}

/** What the scheduler needs of a mesh, whose `meshKey` is `key`, in one pose. */
export function posedGeometry(mesh: Mesh, key: string, pose: { transform: Transform; height: number }): PartGeometry {
  const posed = transformMesh(mesh, pose.transform);
  return {
    key: createHash('sha256').update(`${key} ${pose.transform}`).digest('hex').slice(0, 32),
    outline: outlineOf(posed),
    height: pose.height,
    features: measurePart(posed),
  };
}

/** From a mesh's coordinates to the bed's. */
export function placedTransform(pose: Transform, { x, y, angle }: Placement): Transform {
  return compose(compose(pose, rotation([0, 0, 1], angle)), translation(x, y, 0));
}
