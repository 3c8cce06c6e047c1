export type Vec3 = [x: number, y: number, z: number];

/** Triangles that share vertices, wound anticlockwise seen from outside. It need not be watertight. */
export interface Mesh {
  /** x, y, z of each vertex, in millimetres. */
  positions: Float32Array;
  /** Three vertex numbers a triangle. */
  indices: Uint32Array;
}

export interface Bounds {
  min: Vec3;
  max: Vec3;
}

export function boundsOf({ positions }: Mesh): Bounds {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[i + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

/** Width, depth and height of the bounding box. */
export function sizeOf(mesh: Mesh): Vec3 {
  const { min, max } = boundsOf(mesh);
  return [max[0] - min[0], max[1] - min[1], max[2] - min[2]];
}

/** Joins meshes into one without changing any triangle. */
export function mergeMeshes(meshes: readonly Mesh[]): Mesh {
  const positions = new Float32Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0));
  const indices = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.indices.length, 0));
  let vertices = 0;
  let corners = 0;
  for (const mesh of meshes) {
    positions.set(mesh.positions, 3 * vertices);
    for (const index of mesh.indices) indices[corners++] = index + vertices;
    vertices += mesh.positions.length / 3;
  }
  return { positions, indices };
}
