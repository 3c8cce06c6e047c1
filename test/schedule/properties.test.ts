import { describe, expect, it } from 'vitest';
import { clearanceFor, processKey } from '../../src/estimate/profile.js';
import { createCalendar } from '../../src/schedule/calendar.js';
import type { Demand, PlannedPlate, PrinterState, Schedule, ScheduleInput } from '../../src/schedule/types.js';
import { HOUR } from '../../src/schedule/units.js';
import { randomFarm } from './random-farm.js';
import { commit, PROFILE, part, plan, SPACING } from './support.js';

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.SEEDS ?? 80) }, (_, i) => FIRST_SEED + i);
const stepsFor = (seed: number) => (seed % 3 === 0 ? 0 : 60_000);

function expectFit(wanted: Demand, state: PrinterState) {
  expect(state.unavailable).toBeNull();
  expect(state.loaded.material.toUpperCase()).toBe(wanted.process.material);
  if (wanted.colour) expect(state.loaded.colour?.toLowerCase()).toBe(wanted.colour);
  expect(wanted.nozzle ?? state.nozzle).toBe(state.nozzle);
  expect(state.tags).toEqual(expect.arrayContaining(wanted.tags));
  expect(wanted.printers ?? [state.id]).toContain(state.id);
  if (wanted.work.kind === 'gcode') return;
  expect(state.profiles).toHaveProperty([processKey(wanted.process)]);
  expect(wanted.work.geometry.height).toBeLessThanOrEqual(state.bed.height);
}

/** Every part is a box, so two are apart if the direction of some edge separates them. */
function expectLayout(plate: PlannedPlate, wanted: Demand[], { bed }: PrinterState) {
  const boxes = plate.copies.flatMap(({ placement }, i) => {
    const { work } = wanted[i];
    if (work.kind === 'gcode') return [];
    const { x, y, angle } = placement!;
    const [width, depth] = work.geometry.key.split('x').map(Number);
    const corners = [0, width].flatMap((u) =>
      [0, depth].map((v) => [
        x + u * Math.cos(angle) - v * Math.sin(angle),
        y + u * Math.sin(angle) + v * Math.cos(angle),
      ]),
    );
    return { corners, angle, clearance: clearanceFor(work, PROFILE) };
  });
  const inset = Math.min(
    ...boxes.flatMap(({ corners }) => corners.flatMap(([x, y]) => [x, y, bed.width - x, bed.depth - y])),
  );
  expect(inset).toBeGreaterThan(bed.margin - 0.01);
  const clashes = boxes.filter((a, i) =>
    boxes.slice(0, i).some((b) => {
      const gaps = [a.angle, b.angle].flatMap((base) =>
        [0, 1, 2, 3].map((quarter) => {
          const angle = base + (quarter * Math.PI) / 2;
          const along = ([x, y]: number[]) => x * Math.cos(angle) + y * Math.sin(angle);
          return Math.min(...a.corners.map(along)) - Math.max(...b.corners.map(along));
        }),
      );
      return Math.max(...gaps) < (SPACING + a.clearance + b.clearance) / Math.SQRT2 - 0.01;
    }),
  );
  expect(clashes).toEqual([]);
}

function expectSound(input: ScheduleInput, schedule: Schedule) {
  const calendar = createCalendar(input.operators);
  const byPart = new Map(input.demand.map((entry) => [entry.partId, entry]));
  const left = new Map(input.demand.map(({ partId, copies }) => [partId, copies]));
  const count = (partId: string, copies: number) => left.set(partId, left.get(partId)! + copies);
  for (const { partId, copies, reason } of schedule.unplaced) {
    count(partId, -copies);
    expect(reason).not.toMatch(/undefined|NaN|Infinity|^$/);
    expect(schedule.orders.find(({ orderId }) => orderId === byPart.get(partId)!.orderId)!.finishAt).toBeNull();
  }
  input.printers.forEach((state, i) => {
    const { waiting, plates } = schedule.printers[i];
    for (const { partId } of state.waiting?.copies ?? [])
      waiting ? expectFit(byPart.get(partId)!, state) : count(partId, 1);
    let grams = waiting ? state.waiting!.grams : 0;
    plates.forEach((plate, place) => {
      const wanted = plate.copies.map(({ partId }) => byPart.get(partId)!);
      for (const { partId } of wanted) count(partId, -1);
      for (const entry of new Set(wanted)) expectFit(entry, state);
      expect(new Set([plate, ...wanted].map(({ process }) => processKey(process))).size).toBe(1);
      if (wanted.some(({ alone, work }) => alone || work.kind === 'gcode')) expect(wanted).toHaveLength(1);
      if (input.layouts === 'all' || (place === 0 && !waiting)) expectLayout(plate, wanted, state);
      expect(plate.seconds * 1000).toBeLessThanOrEqual(input.maxHours * HOUR + 1);
      expect(plate.endAt - plate.startAt).toBeCloseTo(plate.seconds * state.timeRatio * 1000, 0);
      grams += plate.grams;
    });
    expect(grams).toBeLessThanOrEqual(state.loaded.grams ?? Infinity);
    let [free, clear] = [Math.max(input.now, state.freeAt), state.bedClear];
    for (const { startAt, endAt } of waiting ? [waiting, ...plates] : plates) {
      const changeover = (input.operators?.changeoverMinutes ?? 0) * 60_000;
      expect(startAt).toBeGreaterThanOrEqual(clear ? free : calendar.nextStaffed(free) + changeover);
      if (!clear) expect(calendar.isStaffed(startAt)).toBe(true);
      if (input.operators?.printUnattended === false) expect(calendar.unstaffed(startAt, endAt)).toEqual([]);
      [free, clear] = [endAt + (state.ejectSeconds ?? 0) * 1000, state.ejectSeconds !== null];
    }
  });
  expect([...left].filter(([, copies]) => copies !== 0)).toEqual([]);
}

describe('random farms', () => {
  it.each(seeds)('seed %i: every copy is planned once or reported, within every rule, as things change', (seed) => {
    const input = randomFarm(seed);
    const schedule = plan(input, stepsFor(seed), seed);
    expectSound(input, schedule);

    const later = commit(input, schedule);
    const [first] = later.printers;
    const changes = [
      { unavailable: 'offline' },
      { loaded: { material: 'PETG', colour: null, grams: 50 } },
      { freeAt: 0 },
      {},
    ];
    later.printers[0] = { ...first, ...changes[seed % changes.length] };
    later.now += (seed % 5) * 3 * HOUR;
    later.demand.push(part('new', 3, input.demand[0].work, { priority: seed % 2 ? 9 : 0, arrivedAt: later.now }));
    expectSound(later, plan(later, stepsFor(seed), seed));
  });

  it.each(seeds)('seed %i: replanning with nothing changed keeps every waiting plate', (seed) => {
    const input: ScheduleInput = { ...randomFarm(seed), layouts: 'next' };
    const committed = commit(input, plan(input, stepsFor(seed), seed));
    const again = plan(committed, stepsFor(seed), seed + 1);
    const kept = again.printers.map(({ waiting }) => waiting !== null);
    expect(kept).toEqual(committed.printers.map(({ waiting }) => waiting !== null));
  });

  it('gives the same plan for the same seed and leaves its input alone', () => {
    for (const seed of seeds.slice(0, 5)) {
      const input = randomFarm(seed);
      const copy = structuredClone(input);
      expect(plan(input, 0)).toEqual(plan(input, 0));
      expect(input).toEqual(copy);
    }
  });
});
