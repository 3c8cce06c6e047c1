import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from '../../src/schedule/units.js';
import {
  block,
  farm,
  gcode,
  hoursTo,
  MONDAY,
  orderIn,
  PETG,
  part,
  partsOn,
  plan,
  platesOf,
  printer,
} from './support.js';

const brick = block(30, 30, 40);
const sequence = (demand: ReturnType<typeof part>[]) => platesOf(plan(farm([printer('a')], demand))).flatMap(partsOn);

describe('goals', () => {
  it('goes by priority, then by date, then by age', () => {
    const demand = [
      part('new', 1, gcode(3)),
      part('old', 1, gcode(1), { arrivedAt: MONDAY - DAY }),
      part('dated', 1, gcode(1), { due: MONDAY + 3 * HOUR }),
      part('urgent', 1, gcode(1), { priority: 1 }),
    ];
    expect(sequence(demand)).toEqual(['urgent', 'dated', 'old', 'new']);
  });

  it('spreads urgent work over the printers and does not hold it up with other work', () => {
    const demand = [part('bulk', 40, brick), part('urgent', 4, brick, { priority: 1 })];
    const schedule = plan(farm([printer('a'), printer('b')], demand));
    expect(schedule.printers.map(({ plates }) => plates[0].copies.map(({ partId }) => partId))).toEqual(
      Array(2).fill(['urgent', 'urgent']),
    );
  });

  it('ends a plate in time for a due date', () => {
    const schedule = plan(
      farm([printer('a')], [part('bulk', 15, brick), part('dated', 2, brick, { due: MONDAY + 6 * HOUR })]),
    );
    expect(orderIn(schedule, 'dated')).toMatchObject({ late: false });
    expect(hoursTo(orderIn(schedule, 'bulk').finishAt)).toBeGreaterThan(10);
  });

  it('does not let an order that is late anyway make others late', () => {
    const dated = (id: string, hours: number, due: number) => part(id, 1, gcode(hours), { due: MONDAY + due * HOUR });
    const schedule = plan(farm([printer('a')], [dated('hopeless', 9, 2), dated('b', 2, 3), dated('c', 2, 5)]));
    expect(schedule.orders.filter(({ late }) => late).map(({ orderId }) => orderId)).toEqual(['hopeless']);
  });

  it('lets old work overtake any priority in the end', () => {
    const first = (days: number) =>
      sequence([
        part('urgent', 1, gcode(1), { priority: 10 }),
        part('old', 1, gcode(1), { arrivedAt: MONDAY - days * DAY }),
      ])[0];
    expect([first(3), first(25)]).toEqual(['urgent', 'old']);
  });

  it('lets a due date pass work that is old, but not work that is very old', () => {
    const first = (days: number) =>
      sequence([
        part('dated', 1, gcode(1), { due: MONDAY + 2 * HOUR }),
        part('old', 1, gcode(5), { arrivedAt: MONDAY - days * DAY }),
      ])[0];
    expect([first(8), first(15)]).toEqual(['dated', 'old']);
  });

  it("keeps an order's parts together", () => {
    const demand = [4, 3, 2, 1].map((hours) => part(`${hours}`, 1, gcode(hours), { orderId: `order${hours % 2}` }));
    expect(
      sequence(demand)
        .map((id) => Number(id) % 2)
        .join(''),
    ).toMatch(/^(0011|1100)$/);
  });

  it('finishes one of two large orders that arrive together about halfway', () => {
    const demand = ['a', 'b'].flatMap((orderId) => [
      part(`${orderId}1`, 60, brick, { orderId }),
      part(`${orderId}2`, 30, block(40, 40, 20), { orderId }),
    ]);
    const finishes = plan(farm([printer('a')], demand), 0).orders.map(({ finishAt }) => hoursTo(finishAt));
    expect(Math.min(...finishes)).toBeLessThan(0.7 * Math.max(...finishes));
  });

  it('uses no more plates than the finish needs', () => {
    const schedule = plan(
      farm(
        [...'abcd'].map((id) => printer(id)),
        [part('long', 1, block(80, 80, 80)), part('small', 6, block(20, 20, 10))],
      ),
    );
    expect(platesOf(schedule).map(partsOn).sort()).toEqual([['long'], ['small']]);
  });

  it('takes the cheaper printer, unless the other is sooner', () => {
    const chosen = (cheap: object) =>
      plan(
        farm(
          [printer('dear', { hourlyCost: 5 }), printer('cheap', { hourlyCost: 1, ...cheap })],
          [part('p', 1, brick)],
        ),
      ).printers.find(({ plates }) => plates.length > 0)!.id;
    expect([chosen({}), chosen({ freeAt: MONDAY + HOUR })]).toEqual(['cheap', 'dear']);
  });
});

describe('forecasts', () => {
  it('count running, waiting and planned copies, in real time', () => {
    const committed = { seconds: 3600, grams: 100, copies: [{ partId: 'p', orderId: 'p' }] };
    const state = {
      hourlyCost: 2,
      timeRatio: 1.5,
      freeAt: MONDAY + HOUR,
      bedClear: false,
      running: committed,
      waiting: committed,
    };
    const demand = [part('p', 1, gcode(1, 100), { due: MONDAY + 3.9 * HOUR })];
    const [order] = plan(farm([printer('a', state)], demand, { prices: { PLA: 20 } })).orders;
    expect(order).toEqual({ orderId: 'p', finishAt: MONDAY + 4 * HOUR, late: true, cost: expect.closeTo(3 * (3 + 2)) });
  });

  it("share a plate's cost among its orders", () => {
    const schedule = plan(farm([printer('a', { hourlyCost: 1 })], [part('one', 1, brick), part('three', 3, brick)]));
    const hours = platesOf(schedule)[0].seconds / 3600;
    expect(orderIn(schedule, 'one').cost).toBeCloseTo(hours / 4);
    expect(orderIn(schedule, 'three').cost).toBeCloseTo((3 * hours) / 4);
  });

  it('flag a dated order that cannot be placed', () => {
    const schedule = plan(farm([printer('a')], [part('p', 1, brick, { process: PETG, due: MONDAY + DAY })]));
    expect(schedule.orders).toMatchObject([{ finishAt: null, late: true }]);
  });
});
