import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src/common/random.js';
import { createNester } from '../../src/nest/nester.js';
import { faultsOf } from './exact-check.js';
import { asLayout, bedOf, copies, frame, layoutFaults, randomBed, randomShape, rectangle, searchOf } from './shapes.js';

function jobOf(seed: number, kinds: number) {
  const random = createRandom(seed);
  const bed = randomBed(random);
  const spacing = random() < 0.2 ? 0 : random() * 4;
  const shapes = Array.from({ length: kinds }, () =>
    copies(randomShape(random, 25 + random() ** 2 * 80), 1 + Math.floor(random() * 4)),
  ).flat();
  return { bed, spacing, shapes, loads: shapes.map(() => 1 + Math.floor(random() * 3)) };
}

const forSeeds = (numRuns: number, check: (seed: number) => void) =>
  fc.assert(fc.property(fc.noBias(fc.noShrink(fc.integer())), check), { seed: 7, numRuns });

describe('the exact check', () => {
  const bed = bedOf(100, 100, { margin: 5, keepOut: [{ x: 80, y: 80, width: 5, depth: 5 }] });
  const at = (shape: ReturnType<typeof frame>, x: number, y: number) => ({ shape, placement: { x, y, angle: 0 } });

  it('finds each kind of fault', () => {
    const square = rectangle(10, 10);
    const close = ['1 is too close to 0'];
    expect(faultsOf([at(square, 10, 10), at(square, 20.9, 10)], bed, 1)).toEqual(close);
    expect(faultsOf([at(square, 10, 10), at(square, 10, 10)], bed, 0)).toEqual(close);
    expect(faultsOf([at(rectangle(40, 40), 10, 10), at(square, 20, 20)], bed, 1)).toEqual(close);
    expect(faultsOf([at(rectangle(60, 2), 10, 20), at(rectangle(2, 60), 20, 10)], bed, 1)).toEqual(close);
    expect(faultsOf([at(square, 4.9, 10)], bed, 1)).toEqual(['0 leaves the packing area']);
    expect(faultsOf([at(square, 78, 78)], bed, 1)).toEqual(['0 is in a keep-out zone']);
  });

  it('passes a part in a hole', () => {
    expect(faultsOf([at(frame(40, 5), 10, 10), at(rectangle(10, 10), 16, 16)], bed, 1)).toEqual([]);
  });
});

describe.each([
  { strategy: 'paper', steps: 0, runs: 40 },
  { strategy: 'best', steps: 0, runs: 40 },
  { strategy: 'best', steps: 80_000, runs: 25 },
] as const)('packAll, $strategy, $steps steps', ({ strategy, steps, runs }) => {
  it('places each copy that fits once, apart, on the bed and within the load', () => {
    forSeeds(runs, (seed) => {
      const { bed, spacing, shapes, loads } = jobOf(seed, 7);
      const nester = createNester({ spacing, strategy });
      const max = seed % 3 === 0 ? 14 : Infinity;
      const layouts = nester.packAll(shapes, bed, searchOf(steps, seed), max < Infinity ? { loads, max } : undefined);
      expect(layoutFaults(layouts, shapes, bed, spacing)).toEqual([]);
      const placed = layouts.flat().map(({ index }) => index);
      expect(placed.sort((a, b) => a - b)).toEqual([...shapes.keys()].filter((i) => nester.fits(shapes[i], bed)));
      for (const layout of layouts) {
        expect(layout.length).toBeGreaterThan(0);
        expect(layout.reduce((sum, { index }) => sum + loads[index], 0)).toBeLessThanOrEqual(max);
      }
    });
  });
});

describe('one plate', () => {
  it('stays sound as copies are added, and is unchanged by one that is refused', () => {
    forSeeds(40, (seed) => {
      const { bed, spacing, shapes } = jobOf(seed, 8);
      const plate = createNester({ spacing, strategy: 'best' }).openPlate(bed);
      const added = shapes.filter((shape) => {
        const before = plate.placements();
        if (plate.add(shape)) return true;
        expect(plate.placements()).toEqual(before);
        return false;
      });
      expect(plate.placements()).toHaveLength(added.length);
      expect(layoutFaults([asLayout(plate.placements())], added, bed, spacing)).toEqual([]);
    });
  });

  it('is sound when the search has squeezed in more than the greedy fill could', () => {
    let squeezed = 0;
    forSeeds(20, (seed) => {
      const { bed, spacing, shapes } = jobOf(seed, 14);
      const nester = createNester({ spacing, strategy: 'best' });
      const fitting = shapes.filter((shape) => nester.fits(shape, bed));
      let count = 1;
      while (count < fitting.length && nester.packOne(fitting.slice(0, count), bed, searchOf(0))) count++;
      const placements = nester.packOne(fitting.slice(0, count), bed, searchOf(200_000, seed));
      if (placements === null) return;
      squeezed++;
      expect(placements).toHaveLength(count);
      expect(layoutFaults([asLayout(placements)], fitting, bed, spacing)).toEqual([]);
    });
    expect(squeezed).toBeGreaterThanOrEqual(5);
  });
});

it('repeats a layout from its seed, whatever the nester remembers or has had to forget', () => {
  forSeeds(4, (seed) => {
    const { bed, spacing, shapes } = jobOf(seed, 9);
    const kept = createNester({ spacing, strategy: 'best' });
    const forgetful = createNester({ spacing, strategy: 'best', cacheBytes: 500_000 });
    const [first, ...others] = [kept, kept, forgetful].map((one) => one.packAll(shapes, bed, searchOf(50_000, seed)));
    expect(others).toEqual([first, first]);
  });
});
