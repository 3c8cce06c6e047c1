import { describe, expect, it } from 'vitest';
import { stepBudget } from '../../src/common/budget.js';
import { createRandom } from '../../src/common/random.js';
import { processKey } from '../../src/estimate/profile.js';
import type { Nester } from '../../src/nest/types.js';
import { planFarm } from '../../src/schedule/plan-farm.js';
import { HOUR } from '../../src/schedule/units.js';
import {
  bed,
  block,
  farm,
  finishOf,
  gcode,
  hoursTo,
  MONDAY,
  nesters,
  PLA,
  part,
  partsOn,
  plan,
  platesOf,
  printer,
} from './support.js';

/** The build times of the paper's Table 1, in hours. */
const TABLE_1 = [
  5.25, 3.75, 0.78, 0.62, 0.68, 3.63, 1.06, 0.65, 0.88, 0.43, 1.77, 6.82, 2.1, 0.62, 0.18, 0.08, 0.2, 0.13, 0.85,
];

const endsOf = (schedule: ReturnType<typeof plan>) =>
  schedule.printers.map(({ plates }) => hoursTo(plates.at(-1)?.endAt ?? MONDAY));

describe('the paper strategy', () => {
  it("gives 15.28 h and 15.20 h for Table 1's times on two printers", () => {
    const demand = TABLE_1.map((hours, i) => part(`${i + 1}`, 1, gcode(hours)));
    const [longer, shorter] = endsOf(plan(farm([printer('a'), printer('b')], demand, { strategy: 'paper' }))).sort(
      (a, b) => b - a,
    );
    expect(longer).toBeCloseTo(15.28, 6);
    expect(shorter).toBeCloseTo(15.2, 6);
  });

  it('starts from what is running and what is waiting', () => {
    const waiting = { seconds: 2 * 3600, grams: 1, copies: [{ partId: 'old', orderId: 'old' }] };
    const printers = [printer('busy', { freeAt: MONDAY + 2 * HOUR, bedClear: false, waiting }), printer('idle')];
    const schedule = plan(farm(printers, [part('old', 0, gcode(2)), part('new', 6, gcode(1))], { strategy: 'paper' }));
    expect(schedule.printers.map(({ plates }) => plates.length)).toEqual([1, 5]);
    expect(endsOf(schedule)).toEqual([5, 5]);
  });

  it('opens further plates for room and for the time cap', () => {
    const onOne = (work: ReturnType<typeof block>, maxHours: number) =>
      platesOf(plan(farm([printer('a')], [part('p', 6, work)], { strategy: 'paper', maxHours })));
    expect(onOne(block(100, 100, 2), 1000).map(({ copies }) => copies.length)).toEqual([4, 2]);
    const [{ seconds }] = onOne(block(30, 30, 30), 1000);
    expect(onOne(block(30, 30, 30), (0.55 * seconds) / 3600).map(({ copies }) => copies.length)).toEqual([3, 3]);
  });
});

describe('the best strategy', () => {
  it('beats LPT where LPT is known to be poor', () => {
    const demand = [part('long', 2, block(40, 40, 30)), part('short', 3, block(40, 40, 18.5))];
    const input = farm([printer('a'), printer('b')], demand);
    expect(finishOf(plan(input))).toBeLessThan(0.92 * finishOf(plan({ ...input, strategy: 'paper' })));
  });

  it('moves wide parts off a small bed that LPT would overflow, and stays balanced', () => {
    const demand = [part('wide', 6, block(75, 75, 3)), part('tall', 12, block(20, 20, 30))];
    const input = farm([printer('large', { bed: bed(260, 200) }), printer('small', { bed: bed(130, 130) })], demand);
    expect(platesOf(plan({ ...input, strategy: 'paper' })).length).toBeGreaterThan(2);
    const schedule = plan(input, 1e6);
    expect(schedule.printers.map(({ plates }) => plates.length)).toEqual([1, 1]);
    const [large, small] = endsOf(schedule);
    expect(Math.abs(large - small) / large).toBeLessThan(0.05);
  });

  it('leaves the large printer to the parts that only it can take', () => {
    const demand = [
      part('small', 4, block(60, 60, 20), { arrivedAt: MONDAY - 5 * HOUR }),
      part('large', 1, block(200, 200, 10)),
    ];
    const schedule = plan(farm([printer('large'), printer('small', { bed: bed(150, 150) })], demand));
    expect(schedule.printers.map(({ plates }) => plates.flatMap(partsOn))).toEqual([['large'], ['small']]);
  });

  it.each([{ timeRatio: 2 }, { corrections: { [processKey(PLA)]: { seconds: 2, grams: 1 } } }])(
    'gives a printer half the work if it has %j',
    (slow) => {
      const schedule = plan(farm([printer('fast'), printer('slow', slow)], [part('p', 12, block(30, 30, 20))]));
      expect(platesOf(schedule).map(({ copies }) => copies.length)).toEqual([8, 4]);
    },
  );

  it("takes the plates of a single printer from the nester's own search, with the whole budget", () => {
    // This nester can fill a plate only through its search, so no other route can reach two plates.
    const budget = stepBudget(100_000);
    let left = 0;
    const nester: Nester = {
      ...nesters.best,
      packOne: () => null,
      openPlate(onBed) {
        const plate = nesters.best.openPlate(onBed);
        return { ...plate, add: (shape) => plate.placements().length === 0 && plate.add(shape) };
      },
      packAll(shapes, onBed, search) {
        left = 1 - budget.used();
        return nesters.best.packAll(shapes, onBed, search);
      },
    };
    const input = farm([printer('a')], [part('p', 8, block(100, 100, 2))], { maxHours: 1000 });
    const schedule = planFarm(input, { nester, search: { budget, random: createRandom(1) } });
    expect(platesOf(schedule).map(({ copies }) => copies.length)).toEqual([4, 4]);
    expect(left).toBeGreaterThan(0.9);
  });

  it.each([
    [5, 0.0625],
    [21, 1],
  ])('lets a fruitless search for fewer plates of %i copies take %f of the budget', (copies, share) => {
    const budget = stepBudget(1e8);
    const nester: Nester = {
      ...nesters.best,
      packOne: () => null,
      packAll(shapes, onBed, search) {
        while (search.budget.used() < 1) search.budget.spend(10_000);
        return nesters.best.packAll(shapes, onBed, search);
      },
    };
    const input = farm([printer('a')], [part('p', copies, block(75, 75, 2))], { maxHours: 1000 });
    planFarm(input, { nester, search: { budget, random: createRandom(1) } });
    expect(budget.used()).toBeCloseTo(share, 2);
  });

  it('stops long before its budget is used when it cannot gain', () => {
    const budget = stepBudget(5e6);
    const input = farm([printer('a'), printer('b')], [part('p', 2, block(30, 30, 20))]);
    expect(
      platesOf(planFarm(input, { nester: nesters.best, search: { budget, random: createRandom(1) } })),
    ).toHaveLength(2);
    expect(budget.used()).toBeLessThan(0.01);
  });
});
