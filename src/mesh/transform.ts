import type { Mesh } from './mesh.js';

/** A row-major 3×4 matrix: twelve numbers, the shift in the last column. */
export type Transform = readonly number[];

export const IDENTITY: Transform = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export function translation(x: number, y: number, z: number): Transform {
  return [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z];
}

export function scaling(factor: number): Transform {
  return [factor, 0, 0, 0, 0, factor, 0, 0, 0, 0, factor, 0];
}

/** A turn about an axis through the origin, anticlockwise seen from the axis's tip. */
export function rotation(axis: readonly number[], radians: number): Transform {
  const length = Math.hypot(...axis);
  const [x, y, z] = axis.map((value) => value / length);
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  const rest = 1 - cos;
  return [
    [cos + x * x * rest, x * y * rest - z * sin, x * z * rest + y * sin, 0],
    [y * x * rest + z * sin, cos + y * y * rest, y * z * rest - x * sin, 0],
    [z * x * rest - y * sin, z * y * rest + x * sin, cos + z * z * rest, 0],
  ].flat();
}

/** The transform that does `first` and then `second`. */
export function compose(first: Transform, second: Transform): Transform {
  return IDENTITY.map((_, cell) => {
    const column = cell % 4;
    const row = cell - column;
    const turned =
      second[row] * first[column] + second[row + 1] * first[4 + column] + second[row + 2] * first[8 + column];
    return column === 3 ? turned + second[row + 3] : turned;
  });
}

/** A moved copy of the mesh; the triangles are shared. */
export function transformMesh({ positions, indices }: Mesh, m: Transform): Mesh {
  const moved = new Float32Array(positions.length);
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i];
    const y = positions[i + 1];
    const z = positions[i + 2];
    moved[i] = m[0] * x + m[1] * y + m[2] * z + m[3];
    moved[i + 1] = m[4] * x + m[5] * y + m[6] * z + m[7];
    moved[i + 2] = m[8] * x + m[9] * y + m[10] * z + m[11];
  }
  return { positions: moved, indices };
}
