import { describe, expect, it } from 'vitest';
import { estimatePart, estimatePlate } from '../../src/estimate/estimate.js';
import { measurePart } from '../../src/estimate/features.js';
import { box, circle, prism, tube } from '../../src/mesh/solids.js';
import { BARE, moved, profileWith, SUPPORTED, table } from './shapes.js';

const cube = measurePart(box(30, 30, 30));
const pin = measurePart(prism(circle(3), 40));
const overhang = measurePart(table());

describe('estimatePart', () => {
  it('weighs a solid part as its volume does', () => {
    expect(estimatePart(cube, BARE, profileWith({ infillDensity: 1 })).grams / (27 * 1.25)).toBeCloseTo(1, 1);
  });

  it('weighs a hollow part as its walls and skins do', () => {
    const shell = 30 ** 3 - 28.4 ** 3;
    expect(estimatePart(cube, BARE, profileWith({ infillDensity: 0 })).grams / (shell * 0.00125)).toBeCloseTo(1, 1);
  });

  it.each([
    ['thinner layers', profileWith({ layerHeight: 0.1 })],
    ['more walls', profileWith({ walls: 4 })],
    ['more skin', profileWith({ topLayers: 8 })],
    ['more infill', profileWith({ infillDensity: 0.5 })],
    ['lower speed', profileWith({}, 30)],
    ['lower acceleration', profileWith({}, 50, 300)],
    ['lower jerk', profileWith({ jerk: 2 })],
    ['slower retractions', profileWith({ retractionSeconds: 2 })],
    ['no combing', profileWith({ combing: 'off' })],
  ])('takes longer with %s', (_, profile) => {
    const usual = estimatePart(overhang, SUPPORTED, profileWith());
    expect(estimatePart(overhang, SUPPORTED, profile).seconds).toBeGreaterThan(usual.seconds);
  });

  it('charges for supports only where something overhangs, and for a brim by its area', () => {
    const profile = profileWith();
    expect(estimatePart(cube, SUPPORTED, profile)).toEqual(estimatePart(cube, BARE, profile));
    expect(
      estimatePart(overhang, SUPPORTED, profile).grams - estimatePart(overhang, BARE, profile).grams,
    ).toBeGreaterThan(1.5);
    const brim = estimatePart(cube, { ...BARE, brim: true }, profile).grams - estimatePart(cube, BARE, profile).grams;
    expect(brim).toBeCloseTo((4 * 120 + Math.PI * 16) * 0.2 * 0.00125, 2);
  });

  it('slows a small layer to the minimum time, but not below the minimum speed', () => {
    const seconds = (minLayerSeconds: number, minSpeed: number) =>
      estimatePart(pin, BARE, profileWith({ minLayerSeconds, minSpeed })).seconds;
    expect(seconds(10, 1)).toBeGreaterThanOrEqual(200 * 10);
    expect(seconds(10, 1)).toBeLessThan(200 * 12.5);
    expect(seconds(10, 10)).toBeLessThan(200 * 6);
    expect(seconds(60, 10)).toBeCloseTo(seconds(10, 10));
  });

  it('gives a wall of exactly two lines the same time wherever it lies', () => {
    const square = (half: number) => [-1, 1].flatMap((y) => [y, -y].map((x) => [x * half, y * half] as const));
    const shell = tube(square(35), square(34.2), 8);
    const [first, ...others] = [0, 7.3, 110, 201.7].map(
      (shift) => estimatePart(measurePart(moved(shell, shift, shift, 0)), BARE, profileWith()).seconds,
    );
    expect(first).toBeGreaterThan(0);
    for (const seconds of others) expect(seconds / first).toBeCloseTo(1, 2);
  });

  it('stays finite with no walls, no skin, no jerk or no shape', () => {
    const profile = profileWith({ walls: 0, topLayers: 0, bottomLayers: 0, jerk: 0, minSpeed: 0, minLayerSeconds: 5 });
    for (const features of [cube, pin, overhang, measurePart(box(0.1, 0.1, 0.01))]) {
      expect(
        Object.values(estimatePart(features, { supports: true, brim: true }, profile)).every(Number.isFinite),
      ).toBe(true);
    }
    expect(estimatePart(measurePart(box(9, 9, 0)), BARE, profile)).toEqual({ seconds: 0, grams: 0 });
  });
});

describe('estimatePlate', () => {
  const profile = profileWith({ minLayerSeconds: 10, minSpeed: 1 });
  const entry = (features: typeof cube, copies: number) => ({ features, aids: BARE, copies });

  it('lets parts share the minimum layer time', () => {
    const alone = estimatePart(pin, BARE, profile);
    const four = estimatePlate([entry(pin, 4)], profile);
    expect(four.seconds).toBeGreaterThanOrEqual(alone.seconds);
    expect(four.seconds).toBeLessThan(1.15 * alone.seconds);
    expect(four.grams).toBeCloseTo(4 * alone.grams);
  });

  it('adds a little travel between large parts', () => {
    const ratio = estimatePlate([entry(cube, 4)], profile).seconds / (4 * estimatePart(cube, BARE, profile).seconds);
    expect(ratio).toBeGreaterThan(1);
    expect(ratio).toBeLessThan(1.1);
  });

  it('gives shares that add up, however the copies are listed', () => {
    const { seconds, shares } = estimatePlate([entry(cube, 1), entry(pin, 2), entry(overhang, 0)], profile);
    expect(shares[0] + 2 * shares[1]).toBeCloseTo(seconds);
    expect(shares.every((share) => share > 0 && Number.isFinite(share))).toBe(true);
    expect(estimatePlate([entry(pin, 1), entry(cube, 1), entry(pin, 1)], profile).seconds).toBeCloseTo(seconds);
  });

  it('is nothing for an empty plate', () => {
    expect(estimatePlate([], profile)).toEqual({ seconds: 0, grams: 0, shares: [] });
  });
});
