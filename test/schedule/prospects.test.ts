import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from '../../src/schedule/units.js';
import { block, farm, gcode, hoursTo, MONDAY, orderIn, PETG, part, plan, printer, shifts } from './support.js';

const prices = { PLA: 20, PETG: 30 };
const pair = ['a', 'b'].map((id) => printer(id, { hourlyCost: 2 }));

describe('held work', () => {
  it('has a cost and a provisional finish, and leaves the plan as it is', () => {
    const input = farm(pair, [part('p', 2, gcode(3))], { prices });
    const schedule = plan({ ...input, held: [part('held', 4, gcode(1, 100), { arrivedAt: MONDAY + 1 })] });
    expect(schedule.printers).toEqual(plan(input).printers);
    expect(orderIn(schedule, 'held')).toEqual({
      orderId: 'held',
      finishAt: null,
      provisionalAt: MONDAY + 5 * HOUR,
      late: false,
      cost: expect.closeTo(4 * (2 + 2)),
    });
  });

  it.each([
    [{}, 10],
    [{ priority: 1 }, 1],
    [{ due: MONDAY + DAY }, 1],
  ])('with %j takes its place in the queue', (terms, hours) => {
    const held = [part('held', 1, gcode(1), terms)];
    const schedule = plan(farm([printer('a')], [part('p', 3, gcode(3))], { held }));
    expect(hoursTo(orderIn(schedule, 'held').provisionalAt)).toBe(hours);
  });

  it('is forecast as it would be planned, in operator hours', () => {
    const work = [part('held', 60, block(30, 30, 40))];
    const input = farm(pair, [], { prices, operators: shifts(), layouts: 'next' });
    const [guess, real] = [{ held: work }, { demand: work }].map(
      (change) => plan({ ...input, ...change }, 0).orders[0],
    );
    expect(hoursTo(guess.provisionalAt) / hoursTo(real.finishAt)).toBeCloseTo(1, 1);
    expect(guess.cost / real.cost).toBeCloseTo(1, 1);
  });

  it.each([
    [1.9, true],
    [2, false],
  ])('that is due in %d hours and takes two is late: %s', (hours, late) => {
    const held = [part('held', 4, gcode(1), { due: MONDAY + hours * HOUR })];
    expect(plan(farm(pair, [], { held })).orders).toMatchObject([{ late }]);
  });

  it('takes the finish from the planned parts of its order, if they end later', () => {
    const held = [part('held', 1, gcode(1), { orderId: 'p' })];
    expect(plan(farm(pair, [part('p', 1, gcode(6))], { held })).orders).toMatchObject([
      { finishAt: null, provisionalAt: MONDAY + 6 * HOUR, cost: 14 },
    ]);
  });
});

describe('unplaced work', () => {
  it('is priced in its own filament, on the one printer that would be loaded with it', () => {
    const demand = [part('p', 3, gcode(1, 100), { process: PETG, due: MONDAY + 30 * DAY })];
    expect(plan(farm(pair, demand, { prices })).orders).toMatchObject([
      { finishAt: null, provisionalAt: MONDAY + 3 * HOUR, late: false, cost: expect.closeTo(3 * (2 + 3)) },
    ]);
  });

  it.each([
    ['is away', { unavailable: 'offline' }],
    ['has an empty spool', { loaded: { material: 'PLA', colour: null, grams: 0 } }],
  ])('has a provisional finish while its printer %s', (_, state) => {
    expect(plan(farm([printer('a', state)], [part('p', 2, gcode(1))])).orders).toMatchObject([
      { finishAt: null, provisionalAt: MONDAY + 2 * HOUR },
    ]);
  });

  it('has no finish, and misses any date, if a part fits no printer', () => {
    const terms = { orderId: 'o', due: MONDAY + 30 * DAY };
    const demand = [part('big', 1, block(400, 400, 1), terms), part('p', 1, gcode(1), { ...terms, process: PETG })];
    expect(plan(farm(pair, demand)).orders).toEqual([{ orderId: 'o', finishAt: null, late: true, cost: 2 }]);
  });
});
