import type { PrintProfile } from '../../src/estimate/profile.js';
import { type Mesh, mergeMeshes } from '../../src/mesh/mesh.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh, translation } from '../../src/mesh/transform.js';

export const BARE = { supports: false, brim: false };
export const SUPPORTED = { supports: true, brim: false };

export const moved = (mesh: Mesh, x: number, y: number, z: number): Mesh => transformMesh(mesh, translation(x, y, z));

/** A 30 mm slab, 3 mm thick, on a 10 mm post that is 12 mm high. The two bodies overlap by a millimetre. */
export const table = (): Mesh => mergeMeshes([moved(box(10, 10, 13), 10, 10, 0), moved(box(30, 30, 3), 0, 0, 12)]);

const each = (value: number): PrintProfile['speed'] => ({
  outerWall: value,
  innerWall: value,
  skin: value,
  infill: value,
  support: value,
  firstLayer: value,
  travel: value,
});

export function profileWith(changes: Partial<PrintProfile> = {}, speed = 50, acceleration = 1000): PrintProfile {
  return {
    layerHeight: 0.2,
    firstLayerHeight: 0.2,
    lineWidth: 0.4,
    walls: 2,
    topLayers: 4,
    bottomLayers: 4,
    infillDensity: 0.2,
    supportDensity: 0.15,
    brimWidth: 4,
    speed: each(speed),
    acceleration: each(acceleration),
    jerk: 10,
    minLayerSeconds: 0,
    minSpeed: 10,
    retractionSeconds: 0.2,
    filamentDiameter: 1.75,
    filamentDensity: 1.25,
    reach: { supports: 1, brim: 4 },
    ...changes,
  };
}
