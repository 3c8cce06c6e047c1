import { describe, expect, it } from 'vitest';
import { circle } from '../../src/mesh/solids.js';
import { createCatalogue } from '../../src/nest/catalogue.js';
import { createNester } from '../../src/nest/nester.js';
import type { Bed, Placement, Shape } from '../../src/nest/types.js';
import { extentOf, placedRings } from './exact-check.js';
import { asLayout, bedOf, copies, frame, layoutFaults, rectangle, searchOf, shapeOf } from './shapes.js';

const best = createNester({ spacing: 1.5, strategy: 'best' });
const paper = createNester({ spacing: 1.5, strategy: 'paper' });
const farmBed = bedOf(300, 240, { margin: 10, border: 3, keepOut: [{ x: 0, y: 0, width: 200, depth: 3 }] });

const extent = (shapes: Shape[], placements: Placement[]) =>
  extentOf(placements.flatMap((placement, i) => placedRings(shapes[i].outline.rings, placement)));

function expectOnOnePlate(shapes: Shape[], bed: Bed, nester = best, steps = 0) {
  const placements = nester.packOne(shapes, bed, searchOf(steps));
  expect(placements).toHaveLength(shapes.length);
  expect(layoutFaults([asLayout(placements!)], shapes, bed, 1.5)).toEqual([]);
  return placements!;
}

describe('what fits', () => {
  it('takes a part exactly as large as the packing area, and none larger', () => {
    expectOnOnePlate([rectangle(280, 220)], farmBed);
    expectOnOnePlate([rectangle(220, 280)], farmBed, paper);
    expectOnOnePlate([rectangle(100.01, 80.1)], bedOf(100.01, 80.1));
    expect(best.fits(rectangle(280.01, 220), farmBed)).toBe(false);
    expect(best.fits(rectangle(280, 220.01), farmBed)).toBe(false);
  });

  it('lets a brim use the margin, but not the border', () => {
    const bed = { ...farmBed, keepOut: [] };
    expectOnOnePlate([rectangle(280, 220, 7)], bed);
    expectOnOnePlate([rectangle(278, 218, 8)], bed);
    expect(best.fits(rectangle(280, 220, 8), bed)).toBe(false);
  });

  it('finds the one angle at which a long part fits', () => {
    // A bar of this length and width, at this angle, touches all four sides.
    const [length, width, angle] = [330, 12, 0.6543];
    const across = (a: number, b: number) => a * Math.cos(angle) + b * Math.sin(angle) + 20.002;
    const bed = bedOf(across(length, width), across(width, length), { margin: 10 });
    const [placement] = expectOnOnePlate([rectangle(length, width)], bed);
    expect(Math.abs(Math.tan(placement.angle))).toBeCloseTo(Math.tan(angle), 3);
    expect(best.fits(rectangle(length + 0.1, width), bed)).toBe(false);
    expect(paper.fits(rectangle(length, width), bed)).toBe(false);
  });

  it('takes the other diagonal when a clip bars one', () => {
    for (const x of [0, 270]) {
      expectOnOnePlate([rectangle(335, 10)], { ...farmBed, keepOut: [{ x, y: 0, width: 30, depth: 30 }] });
    }
  });

  it.each([
    [300, 8, 9],
    [285, 20, 6],
    [320, 6, 6],
  ])('lays oblique bars of %d × %d mm at the angle that holds %d, with no search', (length, width, count) => {
    expectOnOnePlate(copies(rectangle(length, width), count), bedOf(300, 240, { margin: 10 }));
  });

  it('leans oblique bars of different lengths the same way', () => {
    const bed = bedOf(300, 240, { margin: 10 });
    const bars = [330, 315, 300, 295, 290, 285].map((length) => rectangle(length, 8));
    expectOnOnePlate(bars.slice(0, 4), bed);
    const layouts = best.packAll(bars, bed, searchOf(3e6));
    expect([layouts.length, layoutFaults(layouts, bars, bed, 1.5)]).toEqual([1, []]);
  });

  it('judges a round bed by its circle', () => {
    const bed = bedOf(200, 200, { shape: 'round', margin: 5 });
    expectOnOnePlate([rectangle(133, 133)], bed);
    expectOnOnePlate([shapeOf([circle(94.5).flat()])], bed);
    expect(best.fits(rectangle(135, 135), bed)).toBe(false);
  });

  it('leaves out what is absurdly large or empty, and places the rest', () => {
    const shapes = [rectangle(1e7, 1e7), rectangle(10, 10), shapeOf([]), rectangle(5, 5, 1e6)];
    const layouts = best.packAll(shapes, farmBed, searchOf(1000));
    expect(layouts.map((layout) => layout.map(({ index }) => index))).toEqual([[1]]);
    expect(best.packOne(shapes, farmBed, searchOf(1000))).toBeNull();
    expect(best.fits(shapes[1], bedOf(100, 100, { margin: 60 }))).toBe(false);
  });

  it('packs nothing on to no plates', () => {
    expect(best.packAll([], farmBed, searchOf(1000))).toEqual([]);
    expect(best.packOne([], farmBed, searchOf(1000))).toEqual([]);
  });

  it('keeps to the angles that a shape allows', () => {
    const upright = { ...rectangle(20, 250), key: 'upright', angles: [0, Math.PI] };
    expect(best.fits(upright, farmBed)).toBe(false);
    expect(best.fits(upright, bedOf(100, 260))).toBe(true);
  });
});

describe('the greedy fill', () => {
  it.each([best, paper])('puts parts in through-holes', (nester) => {
    const shapes = [rectangle(30, 30), frame(100, 10), frame(70, 10)];
    expectOnOnePlate(shapes, bedOf(100, 100), nester);
  });

  it('wastes no room between rectangles', () => {
    expectOnOnePlate(copies(rectangle(20, 20), 25), bedOf(106, 106));
  });

  it('takes the largest first, and the quarter turn with the lowest centre of mass', () => {
    const tee = shapeOf([[20, 0, 30, 0, 30, 40, 50, 40, 50, 50, 0, 50, 0, 40, 20, 40]]);
    const [small, large] = expectOnOnePlate([rectangle(5, 5), tee], bedOf(200, 200), paper);
    expect(large.angle).toBe(Math.PI);
    expect(small.x).toBeGreaterThan(large.x);
  });

  it('squares up a part that was drawn at a slant', () => {
    const slanted = placedRings(rectangle(98, 18).outline.rings, { x: 0, y: 0, angle: 0.4 });
    expectOnOnePlate(copies(shapeOf([slanted.flat(2)]), 5), bedOf(100, 100));
  });

  it.each([farmBed, bedOf(240, 240, { shape: 'round' })])('centres a part-filled $shape bed', (bed) => {
    const shapes = [rectangle(40.3, 31.1), rectangle(20, 12, 4), frame(25, 3)];
    const { left, right, front, back } = extent(shapes, expectOnOnePlate(shapes, bed));
    expect((left + right) / 2).toBeCloseTo(bed.width / 2);
    expect((front + back) / 2).toBeCloseTo(bed.depth / 2);
  });

  it('gathers in the middle what would hug a round rim behind a clip', () => {
    const bed = bedOf(260, 260, { shape: 'round', margin: 5, keepOut: [{ x: 0, y: 110, width: 25, depth: 60 }] });
    const shapes = [...copies(rectangle(20, 15), 20), ...copies(rectangle(40, 30), 8)];
    const { left, right, front, back } = extent(shapes, expectOnOnePlate(shapes, bed));
    expect(Math.hypot((left + right) / 2 - 130, (front + back) / 2 - 130)).toBeLessThan(5);
    expect(right - left).toBeLessThan(190);
  });

  it('stops beside a zone in the middle', () => {
    const bed = bedOf(200, 200, { keepOut: [{ x: 95, y: 95, width: 10, depth: 10 }] });
    const [{ x, y }] = expectOnOnePlate([rectangle(20, 20)], bed);
    expect(Math.hypot(x - 100, y - 100)).toBeLessThan(45);
  });
});

describe('the search', () => {
  // Four bars round a square: no row-by-row fill finds this.
  const pinwheel = [...copies(rectangle(58, 38), 4), rectangle(16, 16)];
  const bed = bedOf(100, 100);

  it('fits a plate that the greedy fill cannot', () => {
    expect(best.packOne(pinwheel, bed, searchOf(0))).toBeNull();
    expectOnOnePlate(pinwheel, bed, best, 3e6);
  });

  it('saves plates, and lays out equal plates once', () => {
    const shapes = pinwheel.flatMap((shape) => copies(shape, 12));
    const layouts = best.packAll(shapes, bed, searchOf(3e6));
    expect(paper.packAll(shapes, bed, searchOf(3e6)).length).toBeGreaterThan(12);
    expect(layouts).toHaveLength(12);
    expect(layoutFaults(layouts, shapes, bed, 1.5)).toEqual([]);
  });

  it('stops by itself when it cannot gain', () => {
    const [atTheBound, hopeless] = [searchOf(1e9), searchOf(1e9)];
    expect(best.packAll(copies(rectangle(80, 80), 5), bed, atTheBound)).toHaveLength(5);
    expect(atTheBound.budget.used()).toBe(0);
    expect(best.packAll(copies(rectangle(55, 55), 3), bed, hopeless)).toHaveLength(3);
    expect(best.packOne(copies(rectangle(55, 55), 2), bed, hopeless)).toBeNull();
    expect(hopeless.budget.used()).toBeLessThan(0.01);
  });

  it('shares out loads better than first fit', () => {
    const loads = [5, 4, 4, 3, 2, 2];
    const shapes = loads.map((load) => rectangle(load + 10, 10));
    expect(best.packAll(shapes, bed, searchOf(0), { loads, max: 10 })).toHaveLength(3);
    expect(best.packAll(shapes, bed, searchOf(1e6), { loads, max: 10 })).toHaveLength(2);
  });

  it('gives a copy that is over the load limit a plate to itself', () => {
    const layouts = best.packAll(copies(rectangle(9, 9), 3), bed, searchOf(1e5), { loads: [1, 50, 1], max: 10 });
    expect(layouts.map((layout) => layout.map(({ index }) => index)).sort()).toEqual([[0, 2], [1]]);
  });
});

it('keeps its caches within their allowance', () => {
  const catalogue = createCatalogue({ spacing: 1, anyAngle: true, maxBytes: 200_000 });
  for (let size = 1; size < 200; size++) {
    expect(catalogue.stageOf(bedOf(200 + size, 200)).kindOf(rectangle(size, 30)).mainTurns.length).toBeGreaterThan(0);
    expect(catalogue.bytes()).toBeLessThan(250_000);
  }
});
