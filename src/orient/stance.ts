import { boundsOf, type Mesh, type Vec3 } from '../mesh/mesh.js';
import { type Transform, transformMesh } from '../mesh/transform.js';
import { type Body, steppedArea } from './facets.js';
import { type Footing, measureFooting } from './footing.js';
import { measureOverhangs, type Overhangs } from './overhangs.js';
import { dot, minus } from './vectors.js';

/** A mesh turned and set on the middle of the bed. */
export interface Stance {
  transform: Transform;
  mesh: Mesh;
  size: Vec3;
}

/** Everything that a pose is judged by. */
export interface Measures extends Footing, Overhangs {
  height: number;
  /** Sloping surface, in mm², counted in full at 45°. */
  steppedArea: number;
}

/** Applies a turn, then shifts the mesh so that it rests on z = 0 with its box centred on the origin. */
export function stand(source: Mesh, turn: Transform): Stance {
  const mesh = transformMesh(source, turn);
  const { min, max } = boundsOf(mesh);
  const shift = [0 - (min[0] + max[0]) / 2, 0 - (min[1] + max[1]) / 2, 0 - min[2]];
  const { positions } = mesh;
  for (let i = 0; i < positions.length; i += 3) {
    positions[i] += shift[0];
    positions[i + 1] += shift[1];
    positions[i + 2] += shift[2];
  }
  const transform = turn.map((value, cell) => (cell % 4 === 3 ? shift[cell >> 2] : value + 0));
  return { transform, mesh, size: minus(max, min) };
}

/** Measures a stance of a body on the whole mesh. */
export function measureStance({ transform: m, mesh, size }: Stance, { centre, facets }: Body): Measures {
  const x = dot([m[0], m[1], m[2]], centre) + m[3];
  const y = dot([m[4], m[5], m[6]], centre) + m[7];
  const stepped = steppedArea(facets, m[8], m[9], m[10]);
  return { height: size[2], steppedArea: stepped, ...measureFooting(mesh, size[2], x, y), ...measureOverhangs(mesh) };
}
