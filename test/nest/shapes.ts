import { stepBudget } from '../../src/common/budget.js';
import { createRandom, type Random } from '../../src/common/random.js';
import type { Bed, Layout, Placement, Shape } from '../../src/nest/types.js';
import { faultsOf } from './exact-check.js';

export const bedOf = (width: number, depth: number, more: Partial<Bed> = {}): Bed => ({
  ...{ shape: 'rectangle', width, depth, height: 200, margin: 0, border: 0, keepOut: [] },
  ...more,
});

export const searchOf = (steps: number, seed = 1) => ({ budget: stepBudget(steps), random: createRandom(seed) });

export function shapeOf(rings: number[][], clearance = 0): Shape {
  const cross = (ring: number[], i: number) =>
    ring[i] * ring[(i + 3) % ring.length] - ring[(i + 2) % ring.length] * ring[i + 1];
  const terms = rings.flatMap((ring) => ring.map((_, i) => (i % 2 === 0 ? cross(ring, i) / 2 : 0)));
  const area = terms.reduce((sum, term) => sum + term, 0);
  return { key: `${clearance} ${rings.join(' ')}`, outline: { rings, area }, clearance };
}

export const rectangle = (width: number, depth: number, clearance = 0) =>
  shapeOf([[0, 0, width, 0, width, depth, 0, depth]], clearance);

export function frame(side: number, wall: number) {
  const far = side - wall;
  return shapeOf([...rectangle(side, side).outline.rings, [wall, wall, wall, far, far, far, far, wall]]);
}

export const copies = (shape: Shape, count: number): Shape[] => Array(count).fill(shape);

/** A bar, a frame, a bracket or a star, at any angle and away from its origin. */
export function randomShape(random: Random, size: number): Shape {
  const between = (low: number, high: number) => low + random() * (high - low);
  const [a, b, wall] = [between(0.3, 1) * size, between(0.05, 1) * size, between(0.02, 0.04) * size];
  const corners = Math.floor(between(4, 12));
  const star = Array.from({ length: corners }, (_, i) => {
    const [radius, bearing] = [between(0.1, 0.5) * a, (2 * Math.PI * i) / corners];
    return [radius * Math.cos(bearing), radius * Math.sin(bearing)];
  });
  const families = [
    rectangle(a * 1.5, b / 4).outline.rings,
    frame(a, 2 * wall).outline.rings,
    [[0, 0, a, 0, a, wall, wall, wall, wall, b, 0, b]],
    [star.flat()],
  ];
  const [turn, shift] = [random() < 0.5 ? 0 : between(0, 7), between(-300, 300)];
  const rings = families[Math.floor(random() * families.length)].map((ring) =>
    ring.map((value, i) => shift + value * Math.cos(turn) + (i % 2 ? ring[i - 1] : -ring[i + 1]) * Math.sin(turn)),
  );
  return shapeOf(rings, random() < 0.3 ? between(0, 5) : 0);
}

/** Round or not, with or without a margin, a border and keep-out zones. */
export function randomBed(random: Random): Bed {
  const maybe = (most: number) => (random() < 0.3 ? 0 : random() * most);
  const width = 90 + random() * 60;
  const round = random() < 0.35;
  const depth = round ? width : 80 + random() * 60;
  const keepOut = Array.from({ length: Math.floor(random() * 3) }, () => {
    const size = { width: 1 + random() * 40, depth: 0.2 + random() * 15 };
    return { x: maybe(width - size.width), y: maybe(depth - size.depth), ...size };
  });
  return bedOf(width, depth, { shape: round ? 'round' : 'rectangle', margin: maybe(8), border: maybe(4), keepOut });
}

export function layoutFaults(layouts: Layout[], shapes: Shape[], bed: Bed, spacing: number) {
  const copiesOn = (layout: Layout) => layout.map(({ index, placement }) => ({ shape: shapes[index], placement }));
  return layouts.flatMap((layout) => faultsOf(copiesOn(layout), bed, spacing));
}

export const asLayout = (placements: Placement[]): Layout =>
  placements.map((placement, index) => ({ index, placement }));
