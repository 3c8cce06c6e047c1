import { expect, it } from 'vitest';
import { createRandom } from '../../src/common/random.js';
import { boundsOf, type Mesh, mergeMeshes } from '../../src/mesh/mesh.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh } from '../../src/mesh/transform.js';
import { createNester } from '../../src/nest/nester.js';
import { placedTransform, posedGeometry } from '../../src/prepare/geometry.js';
import { moved, orient, turned } from '../orient/shapes.js';
import { placedRings, signedDistance } from './exact-check.js';
import { bedOf, layoutFaults, searchOf } from './shapes.js';

/** The matrix times its transpose, and its determinant: the identity and 1 for a turn, and for nothing else. */
function rigidityOf(m: readonly number[]) {
  const rows = [0, 4, 8].map((at) => m.slice(at, at + 3));
  const products = rows.flatMap((a) => rows.map((b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]));
  const [a, b, c] = rows;
  const terms = a.map((value, i) => value * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]));
  return [...products, terms[0] + terms[1] + terms[2]];
}

it.each([1, 2, 3, 4])(
  'takes tumbled meshes to their outlines on the bed, never mirrored or scaled: seed %i',
  (seed) => {
    const random = createRandom(seed);
    const bed = bedOf(130, 130, { shape: seed % 2 ? 'round' : 'rectangle', margin: 4 });
    const length = () => 15 + 35 * random();
    // Three arms of different lengths differ from their mirror image.
    const corner = (): Mesh => mergeMeshes([box(length(), 8, 8), box(8, length(), 8), box(8, 8, length())]);
    const parts = Array.from({ length: 4 }, (_, i) => {
      const mesh = moved(turned(corner(), [random(), random(), random()], 360 * random()), 200 * random(), -50, 9);
      const { pose } = orient(mesh, { beds: [bed] });
      const { key, outline } = posedGeometry(mesh, String(i), pose);
      return Array(4).fill({ mesh, pose, shape: { key, outline, clearance: 0 } });
    }).flat();
    const shapes = parts.map(({ shape }) => shape);
    const layouts = createNester({ spacing: 1, strategy: 'best' }).packAll(shapes, bed, searchOf(50_000, seed));
    expect(layouts.flat()).toHaveLength(parts.length);
    expect(layoutFaults(layouts, shapes, bed, 1)).toEqual([]);

    for (const { index, placement } of layouts.flat()) {
      const { mesh, pose, shape } = parts[index];
      const transform = placedTransform(pose.transform, placement);
      expect(rigidityOf(transform)).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1, 1].map((value) => expect.closeTo(value, 6)));
      const placed = transformMesh(mesh, transform);
      expect(boundsOf(placed).min[2]).toBeCloseTo(0, 3);
      const rings = placedRings(shape.outline.rings, placement);
      for (let at = 0; at < placed.positions.length; at += 3) {
        expect(signedDistance([placed.positions[at], placed.positions[at + 1]], rings)).toBeLessThan(1e-3);
      }
    }
  },
);
