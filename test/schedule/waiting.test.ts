import { describe, expect, it } from 'vitest';
import type { Demand, PrinterState, ScheduleInput } from '../../src/schedule/types.js';
import { DAY, HOUR, MINUTE } from '../../src/schedule/units.js';
import { block, commit, farm, gcode, MONDAY, orderIn, part, partsOn, plan, printer, shifts } from './support.js';

const brick = block(30, 30, 40);
const busy = (id: string, hours = 2) => printer(id, { bedClear: false, freeAt: MONDAY + hours * HOUR });

/** A live farm whose first plates have been committed. */
function live(printers: PrinterState[], demand: Demand[], changes: Partial<ScheduleInput> = {}) {
  const input = farm(printers, demand, { layouts: 'next', ...changes });
  return commit(input, plan(input));
}
const keptIn = (input: ScheduleInput) => plan(input).printers.map(({ waiting }) => waiting !== null);
const adding = (input: ScheduleInput, ...demand: Demand[]) => ({ ...input, demand: [...input.demand, ...demand] });

describe('a waiting plate', () => {
  it('stays when ordinary work arrives, which is only forecast', () => {
    const input = adding(
      live([busy('a'), busy('b')], [part('bulk', 80, brick)]),
      part('more', 5, brick, { arrivedAt: MONDAY + 1 }),
    );
    const { printers } = plan(input);
    expect(printers.map(({ waiting }) => waiting !== null)).toEqual([true, true]);
    expect(printers[0].plates[0].copies[0].placement).toBeNull();
  });

  it.each([
    { unavailable: 'offline' },
    { loaded: { material: 'PETG', colour: null, grams: null } },
    { loaded: { material: 'PLA', colour: null, grams: 1 } },
  ])('goes to another printer after %j', (change) => {
    const input = live([busy('a'), busy('b', 30)], [part('p', 2, brick)]);
    input.printers[0] = { ...input.printers[0], ...change };
    const [a, b] = plan(input).printers;
    expect(a).toMatchObject({ waiting: null, plates: [] });
    expect(b.plates[0].copies).toHaveLength(2);
  });

  it('is not made again as it was when its slice needs more filament than the spool has', () => {
    const input = live([busy('a')], [part('p', 10, brick)]);
    const { waiting, loaded } = input.printers[0];
    input.printers[0] = {
      ...input.printers[0],
      loaded: { ...loaded, grams: waiting!.grams * 1.1 },
      waiting: { ...waiting!, grams: waiting!.grams * 1.3 },
    };
    const [a] = plan(input).printers;
    expect(a.waiting).toBeNull();
    expect(a.plates[0].copies).toHaveLength(8);
  });

  it.each([{ priority: 1 }, { due: MONDAY + 5 * HOUR }])(
    'gives way to work with %j, on the first free printer only',
    (urgency) => {
      const input = adding(
        live([busy('a', 6), busy('b', 2)], [part('bulk', 80, brick)]),
        part('urgent', 1, brick, urgency),
      );
      const schedule = plan(input, 0);
      expect(schedule.printers.map(({ waiting }) => waiting !== null)).toEqual([true, false]);
      expect(partsOn(schedule.printers[1].plates[0])).toContain('urgent');
      expect(orderIn(schedule, 'urgent').late).toBe(false);
      expect(keptIn(commit(input, schedule))).toEqual([true, true]);
    },
  );

  it.each([MONDAY + 9 * DAY, MONDAY - HOUR])('stays for a date that is met, or missed, either way', (due) => {
    expect(keptIn(adding(live([busy('a')], [part('bulk', 40, brick)]), part('dated', 1, brick, { due })))).toEqual([
      true,
    ]);
  });

  it('moves from a busy printer to one that has become idle', () => {
    const input = live([busy('a', 10)], [part('p', 1, gcode(2))]);
    const [a, b] = plan({ ...input, printers: [...input.printers, printer('b')] }).printers;
    expect(a).toMatchObject({ waiting: null, plates: [] });
    expect(b.plates[0].startAt).toBe(MONDAY);
  });

  it('is split with a printer that has come back', () => {
    const input = live([busy('a', 0)], [part('p', 10, brick)]);
    const { printers } = plan({ ...input, printers: [...input.printers, printer('b')] });
    expect(printers.map(({ plates }) => plates[0].copies.length)).toEqual([5, 5]);
  });

  it('is filled with newer work, unless it is about to start', () => {
    const late = part('second', 5, brick, { arrivedAt: MONDAY + MINUTE });
    const [refilled] = plan(adding(live([busy('a')], [part('first', 1, brick)]), late)).printers;
    expect(refilled.plates.map(partsOn)).toEqual([['first', 'second']]);
    expect(keptIn(adding(live([printer('a')], [part('first', 1, brick)]), late))).toEqual([true]);
  });

  it('is made again when its start has moved so that it would end just after the operators leave', () => {
    const input = live([busy('a', 0)], [part('p', 80, brick)], { operators: shifts(), maxHours: 16 });
    expect(input.printers[0].waiting!.seconds / 3600).toBeLessThan(9);
    expect(keptIn({ ...input, now: MONDAY + 10 * MINUTE })).toEqual([true]);
    const [a] = plan({ ...input, now: MONDAY + 4 * HOUR }).printers;
    expect(a.waiting).toBeNull();
    expect(a.plates[0].endAt).toBeLessThan(MONDAY + 10 * HOUR);
  });
});
