import { expect, it } from 'vitest';
import { packingArea } from '../../src/nest/bed.js';
import { bedOf } from './shapes.js';

it('is what lies inside the margin or the border, whichever is wider', () => {
  expect(packingArea(bedOf(300, 240, { margin: 10, border: 3 }))).toBe(280 * 220);
  expect(packingArea(bedOf(300, 240, { margin: 1, border: 5 }))).toBe(290 * 230);
  expect(packingArea(bedOf(200, 200, { shape: 'round', margin: 10 }))).toBeCloseTo(Math.PI * 90 ** 2);
  expect(packingArea(bedOf(100, 100, { margin: 60 }))).toBe(0);
});

it('takes off zones once, and only where they reach into it', () => {
  const keepOut = [
    { x: 0, y: 0, width: 100, depth: 4 },
    { x: 0, y: 20, width: 30, depth: 10 },
    { x: 20, y: 25, width: 20, depth: 10 },
  ];
  expect(packingArea(bedOf(100, 100, { margin: 10, keepOut }))).toBe(6400 - 200 - 200 + 50);
  const half = bedOf(200, 200, { shape: 'round', keepOut: [{ x: 0, y: 0, width: 100, depth: 200 }] });
  expect(packingArea(half) / (Math.PI * 100 ** 2)).toBeCloseTo(0.5, 3);
});
