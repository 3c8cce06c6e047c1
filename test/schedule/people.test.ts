import { describe, expect, it } from 'vitest';
import { HOUR } from '../../src/schedule/units.js';
import { block, commit, farm, gcode, MONDAY, orderIn, part, partsOn, plan, printer } from './support.js';

const brick = block(30, 30, 40);
const uncleared = (id, changes = {}) => printer(id, { bedClear: false, ...changes });
const busy = (id, hours, changes = {}) => uncleared(id, { freeAt: MONDAY + hours * HOUR, ...changes });
const live = (printers, demand) => farm(printers, demand, { layouts: 'next' });
const holding = (partId, hours) => ({
  waiting: { seconds: hours * 3600, grams: 10, copies: [{ partId, orderId: partId }] },
});
const firsts = (schedule) =>
  schedule.printers.map(({ waiting, plates }) => (waiting ? 'kept' : plates.map(partsOn)[0]));
const isSettled = (input, schedule) => {
  const next = commit(input, schedule);
  return plan(next).printers.every(({ waiting, plates }, i) => (next.printers[i].waiting ? waiting : !plates.length));
};

describe('a printer that waits for a person', () => {
  it.each([
    ['is as fast', uncleared('a', holding('p', 2)), 1],
    ['is faster', uncleared('a', holding('p', 2)), 2],
    ['is paused near its end', busy('a', 0.1, { paused: true, ...holding('p', 2) }), 1],
  ])('and %s hands its plate to one that can start now, for good', (_, holder, timeRatio) => {
    const input = live([holder, printer('b', { timeRatio })], [part('p', 0, gcode(2))]);
    const schedule = plan(input);
    expect(firsts(schedule)).toEqual([undefined, ['p']]);
    expect(isSettled(input, schedule)).toBe(true);
  });

  it('keeps what the other cannot take', () => {
    const demand = [part('tied', 1, brick, { printers: ['a'] }), part('free', 1, brick)];
    const input = live([uncleared('a'), printer('b', { timeRatio: 4 })], demand);
    const schedule = plan(input);
    expect(firsts(schedule)).toEqual([['tied'], ['free']]);
    expect(isSettled(input, schedule)).toBe(true);
  });

  it('keeps a plate that would be late on the other', () => {
    const demand = [part('p', 0, gcode(2), { due: MONDAY + 3 * HOUR })];
    const schedule = plan(live([uncleared('a', holding('p', 2)), printer('b', { timeRatio: 2 })], demand));
    expect(firsts(schedule)).toEqual(['kept', undefined]);
  });

  it('gets only the work that no other can take, once it is passed over', () => {
    const demand = [part('p', 0, gcode(2)), part('tied', 1, gcode(1), { printers: ['a'] })];
    const input = live([uncleared('a', { passedOver: true, ...holding('p', 2) }), busy('b', 5)], demand);
    const schedule = plan(input);
    expect(firsts(schedule)).toEqual([['tied'], ['p']]);
    expect(isSettled(input, schedule)).toBe(true);
  });
});

it.each([{ priority: 1 }, { due: MONDAY + 6 * HOUR }])(
  'work that gets %j on a waiting plate overtakes a plate that would start sooner',
  (urgency) => {
    const printers = [busy('a', 10, holding('raised', 2)), busy('b', 1, holding('usual', 12))];
    const demandWith = (changes) => [part('raised', 0, gcode(2), changes), part('usual', 0, gcode(12))];
    expect(firsts(plan(live(printers, demandWith({}))))).toEqual(['kept', 'kept']);
    const input = live(printers, demandWith(urgency));
    const schedule = plan(input);
    expect(orderIn(schedule, 'raised')).toMatchObject({ finishAt: MONDAY + 3 * HOUR, late: false });
    expect(isSettled(input, schedule)).toBe(true);
  },
);

it('each of several urgent orders in a row goes on a next plate while ordinary plates wait', () => {
  const printers = Array.from({ length: 10 }, (_, index) => uncleared(`p${index}`));
  let input = live(printers, [part('usual', 300, block(60, 60, 20))]);
  for (const [index, side] of [30, 34, 26, 60, 50, 40].entries()) {
    input = commit(input, plan(input, 0));
    const id = `urgent${index}`;
    input.demand.push(part(id, 1, block(side, side, 10), { priority: 1, arrivedAt: MONDAY + index + 1 }));
    input.now += 5000;
    expect(firsts(plan(input, 0)).flat()).toContain(id);
  }
});
