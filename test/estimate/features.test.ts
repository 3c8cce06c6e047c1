import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src/common/random.js';
import { type Band, measurePart, type PartFeatures } from '../../src/estimate/features.js';
import { lengthAt } from '../../src/estimate/insets.js';
import { mergeMeshes } from '../../src/mesh/mesh.js';
import { box, circle, prism, tube } from '../../src/mesh/solids.js';
import { rotation, transformMesh } from '../../src/mesh/transform.js';
import { moved, table } from './shapes.js';

/** Sums a figure of the cross-sections over the height. */
const over = ({ bands }: PartFeatures, figure: (band: Band) => number) =>
  bands.reduce((sum, band, i) => sum + figure(band) * (band.top - (bands[i - 1]?.top ?? 0)), 0);
const volumeOf = (features: PartFeatures) => over(features, (band) => band.area);

describe('measurePart', () => {
  it('measures a box', () => {
    const features = measurePart(box(20, 10, 30));
    expect(features).toMatchObject({ height: 30, span: 15 });
    for (const band of features.bands) {
      expect(band).toMatchObject({ area: 200, loops: 1, islands: 1, corners: 4, support: 0 });
    }
    expect([features.bands[0].floor, features.bands.at(-1)!.roof]).toEqual([200, 200]);
    expect(over(features, (band) => lengthAt(band, 0)) / 30).toBeCloseTo(60);
    expect(over(features, (band) => lengthAt(band, 1)) / 30 / 52).toBeCloseTo(1, 1);
  });

  it('finds no room for inner walls in a thin tube, and no corners on it', () => {
    const band = measurePart(tube(circle(10), circle(9), 10)).bands[2];
    expect(band).toMatchObject({ loops: 2, islands: 1, corners: 0 });
    expect(lengthAt(band, 0.2) / (2 * Math.PI * 19)).toBeCloseTo(1, 1);
    expect(lengthAt(band, 0.6)).toBe(0);
  });

  it('finds the room under an overhang', () => {
    // 900 mm² of slab, less the post and the gap round it, over 12 mm.
    expect(over(measurePart(table()), (band) => band.support) / ((900 - 11.4 ** 2) * 12)).toBeCloseTo(1, 1);
  });

  it('supports a face that leans by 60° and not one that leans by 30°', () => {
    const leaning = (degrees: number) => {
      const mesh = box(10, 10, 10);
      for (let i = 0; i < mesh.positions.length; i += 3) {
        mesh.positions[i] += mesh.positions[i + 2] * Math.tan((degrees * Math.PI) / 180);
      }
      return over(measurePart(mesh), (band) => band.support);
    };
    expect(leaning(30)).toBe(0);
    expect(leaning(60)).toBeGreaterThan(600);
  });

  it('is not misled by missing triangles, reversed winding or distance from the origin', () => {
    const whole = prism(circle(10), 20);
    const indices = whole.indices.filter((_, i) => Math.floor(i / 3) % 17 !== 5);
    const variants = [
      { ...whole, indices },
      { ...whole, indices: whole.indices.toReversed() },
      moved(whole, 900, -700, 50),
    ];
    for (const mesh of variants) {
      const features = measurePart(mesh);
      expect(volumeOf(features) / (Math.PI * 2000)).toBeCloseTo(1, 1);
      expect(features.bands[3].loops).toBe(1);
    }
  });

  it('counts overlapping bodies once', () => {
    const features = measurePart(mergeMeshes([box(20, 20, 10), moved(box(20, 20, 10), 10, 5, 0)]));
    expect(volumeOf(features) / 6500).toBeCloseTo(1, 1);
    expect(over(features, (band) => band.lengths[0]) / 1100).toBeCloseTo(1, 1);
  });

  it('keeps the volume of a part in any pose', () => {
    const random = createRandom(4);
    for (let round = 0; round < 10; round++) {
      const turn = rotation([random() - 0.5, random() - 0.5, random() - 0.5], 6 * random());
      const features = measurePart(transformMesh(tube(circle(12), circle(7), 25), turn));
      expect(volumeOf(features) / (Math.PI * 95 * 25)).toBeCloseTo(1, 1);
    }
  });

  it('gives small, sound JSON for a soup of triangles, and nothing for a flat or empty mesh', () => {
    const random = createRandom(9);
    for (let round = 0; round < 20; round++) {
      const positions = Float32Array.from({ length: 90 }, () => Math.round(random() * 8) * 10 ** ((round % 5) - 2));
      const features = measurePart({ positions, indices: Uint32Array.from({ length: 300 }, () => random() * 30) });
      expect(JSON.parse(JSON.stringify(features))).toEqual(features);
      expect(JSON.stringify(features).length).toBeLessThan(4000);
    }
    expect(measurePart(box(10, 10, 0)).bands).toEqual([]);
    expect(measurePart(mergeMeshes([])).bands).toEqual([]);
  });
});
