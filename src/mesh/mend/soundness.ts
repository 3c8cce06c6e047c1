import { InputError } from '../../common/errors.js';
import { boundsOf, type Mesh } from '../mesh.js';
import { areaNormal } from '../triangle.js';

/** A thousand kilometres: beyond any model in any unit, but usual for bytes that are not coordinates. */
const LARGEST_COORDINATE = 1e9;
/** A model thinner than this share of its size is flat but for rounding. */
const FLAT_SHARE = 1e-5;
/** The rounding of a 32-bit coordinate as a share of its value, with room for three axes. */
const FLOAT_ROUNDING = 4e-7;

/** Refuses coordinates that are not numbers, or that no model has. */
export function checkCoordinates({ positions }: Mesh): void {
  for (let i = 0; i < positions.length; i++) {
    if (Math.abs(positions[i]) <= LARGEST_COORDINATE) continue;
    const what = Number.isNaN(positions[i]) ? 'not numbers (NaN)' : 'impossibly large';
    throw new InputError(`The model is damaged: some of its coordinates are ${what}. Export or download it again.`);
  }
}

/** Refuses a mesh that lies on a line or in a plane, however that is tilted. */
export function checkThickness(mesh: Mesh): void {
  const { positions, indices } = mesh;
  const normal = new Float64Array(3);
  const facing = new Float64Array(3);
  let largest = 0;
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const area = areaNormal(mesh, triangle, normal);
    largest = Math.max(largest, area);
    // Normals are summed on one side, so that the rounding of small triangles averages out.
    const side = facing[0] * normal[0] + facing[1] * normal[1] + facing[2] * normal[2] < 0 ? -1 : 1;
    for (let axis = 0; axis < 3; axis++) facing[axis] += side * normal[axis];
  }
  if (largest === 0)
    throw new InputError('The model has no surface: its triangles have no area. Export it again as a solid.');
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < positions.length; at += 3) {
    const height = positions[at] * facing[0] + positions[at + 1] * facing[1] + positions[at + 2] * facing[2];
    if (height < low) low = height;
    if (height > high) high = height;
  }
  const { min, max } = boundsOf(mesh);
  const size = Math.hypot(...max.map((value, axis) => value - min[axis]));
  const rounding = FLOAT_ROUNDING * Math.max(...[...min, ...max].map(Math.abs));
  if ((high - low) / Math.hypot(...facing) > FLAT_SHARE * size + rounding) return;
  throw new InputError('The model is flat: it has no thickness to print. Extrude it into a solid and export it again.');
}
