import { stepBudget } from '../../src/common/budget.js';
import { createRandom } from '../../src/common/random.js';
import { measurePart } from '../../src/estimate/features.js';
import { type PrintProfile, processKey } from '../../src/estimate/profile.js';
import { box } from '../../src/mesh/solids.js';
import { createNester } from '../../src/nest/nester.js';
import { outlineOf } from '../../src/nest/outline.js';
import { planFarm } from '../../src/schedule/plan-farm.js';
import type * as Types from '../../src/schedule/types.js';
import { HOUR } from '../../src/schedule/units.js';

/** Monday 4 January 2027, 08:00 UTC. */
export const MONDAY = Date.UTC(2027, 0, 4, 8);
export const PLA = { material: 'PLA', quality: 'standard' };
export const PETG = { material: 'PETG', quality: 'standard' };
export const FINE = { material: 'PLA', quality: 'fine' };
export const SPACING = 2;

const each = (value: number) => ({
  ...{ outerWall: value, innerWall: value, skin: value, infill: value },
  ...{ support: value, firstLayer: value, travel: 3 * value },
});

export const PROFILE: PrintProfile = {
  ...{ layerHeight: 0.2, firstLayerHeight: 0.2, lineWidth: 0.4, walls: 2, topLayers: 4, bottomLayers: 4 },
  ...{ infillDensity: 0.2, supportDensity: 0.15, brimWidth: 4, speed: each(45), acceleration: each(1000), jerk: 8 },
  ...{ minLayerSeconds: 5, minSpeed: 10, retractionSeconds: 0.3, filamentDiameter: 1.75, filamentDensity: 1.24 },
  reach: { supports: 2, brim: 4 },
};

export function shifts(changes: Partial<Types.OperatorRules> = {}): Types.OperatorRules {
  return {
    timezone: 'UTC',
    hours: ['Mon-Sun 08:00-18:00'],
    daysOff: [],
    changeoverMinutes: 5,
    printUnattended: true,
    ...changes,
  };
}

export function bed(width: number, depth: number, height = 200) {
  return { shape: 'rectangle' as const, width, depth, height, margin: 5, border: 0, keepOut: [] };
}

export function printer(id: string, changes: Partial<Types.PrinterState> = {}): Types.PrinterState {
  return {
    ...{ id, bed: bed(220, 220), nozzle: 0.4, tags: [], loaded: { material: 'PLA', colour: null, grams: null } },
    profiles: Object.fromEntries([PLA, PETG, FINE].map((process) => [processKey(process), PROFILE])),
    ...{ corrections: {}, timeRatio: 1, hourlyCost: 0, ejectSeconds: null, unavailable: null },
    ...{ freeAt: 0, bedClear: true, running: null, waiting: null },
    ...changes,
  };
}

const geometries = new Map<string, Types.PartGeometry>();

/** A box to print. */
export function block(width: number, depth: number, height: number): Types.Demand['work'] {
  const key = `${width}x${depth}x${height}`;
  if (!geometries.has(key)) {
    const mesh = box(width, depth, height);
    geometries.set(key, { key, outline: outlineOf(mesh), height, features: measurePart(mesh) });
  }
  return { kind: 'model', geometry: geometries.get(key)!, supports: false, brim: false };
}

/** Ready G-code. */
export function gcode(hours: number, grams = 10): Types.Demand['work'] {
  return { kind: 'gcode', seconds: hours * 3600, grams };
}

/** A part that is an order of its own unless `orderId` says otherwise. */
export function part(
  partId: string,
  copies: number,
  work: Types.Demand['work'],
  changes: Partial<Types.Demand> = {},
): Types.Demand {
  return {
    ...{ partId, orderId: partId, copies, work, process: PLA, colour: null, nozzle: null, tags: [], printers: null },
    ...{ priority: 0, due: null, arrivedAt: MONDAY },
    ...changes,
  };
}

export function farm(
  printers: Types.PrinterState[],
  demand: Types.Demand[],
  changes: Partial<Types.ScheduleInput> = {},
): Types.ScheduleInput {
  return {
    ...{ now: MONDAY, strategy: 'best', printers, demand, spacing: SPACING, maxHours: 24, operators: null },
    ...{ prices: {}, layouts: 'all' },
    ...changes,
  };
}

export const nesters = {
  best: createNester({ spacing: SPACING, strategy: 'best' }),
  paper: createNester({ spacing: SPACING, strategy: 'paper' }),
};

export function plan(input: Types.ScheduleInput, steps = 200_000, seed = 1): Types.Schedule {
  return planFarm(input, {
    nester: nesters[input.strategy],
    search: { budget: stepBudget(steps), random: createRandom(seed) },
  });
}

/** The input after the daemon has acted on a schedule: plates are given up, and each first plate is committed. */
export function commit(input: Types.ScheduleInput, schedule: Types.Schedule): Types.ScheduleInput {
  const demand = new Map(input.demand.map((entry) => [entry.partId, { ...entry }]));
  const printers = input.printers.map((state, i) => {
    const { waiting, plates } = schedule.printers[i];
    if (waiting) return state;
    for (const { partId } of state.waiting?.copies ?? []) demand.get(partId)!.copies++;
    if (plates.length === 0) return { ...state, waiting: null };
    const copies = plates[0].copies.map(({ partId }) => ({ partId, orderId: demand.get(partId)!.orderId }));
    for (const { partId } of copies) demand.get(partId)!.copies--;
    return { ...state, waiting: { seconds: plates[0].seconds, grams: plates[0].grams, copies } };
  });
  return { ...input, printers, demand: [...demand.values()] };
}

export const platesOf = (schedule: Types.Schedule) => schedule.printers.flatMap(({ plates }) => plates);
export const partsOn = (plate: Types.PlannedPlate) => [...new Set(plate.copies.map(({ partId }) => partId))].sort();
export const hoursTo = (time: number | null) => (time! - MONDAY) / HOUR;
export const finishOf = (schedule: Types.Schedule) =>
  hoursTo(Math.max(...schedule.orders.map((order) => order.finishAt!)));
export const orderIn = (schedule: Types.Schedule, id: string) => schedule.orders.find(({ orderId }) => orderId === id)!;
