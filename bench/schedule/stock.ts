import { createSlicer } from '../../adapters/slicers/index.js';
import { type FarmConfig, farmSchema } from '../../src/config/schema.js';
import { analyseFile } from '../../src/prepare/analyse.js';
import { farmRules, idlePrinter } from '../../src/prepare/fleet.js';
import { spaceFor } from '../../src/prepare/space.js';
import { aidsFor } from '../../src/prepare/wishes.js';
import type { Demand, ScheduleInput } from '../../src/schedule/types.js';

/** Monday 4 January 2027, 08:00 UTC. */
export const START = Date.UTC(2027, 0, 4, 8);
export const QUALITY = 'standard';

export type Work = Extract<Demand['work'], { kind: 'model' }>;

const slicer = createSlicer();

/** A farm file's printers, idle and with the slicer's real profiles, and no demand yet. */
export function idleFarm(file: unknown): { config: FarmConfig; input: ScheduleInput } {
  const config = farmSchema.parse(file);
  const materials = new Set(config.printers.map(({ material }) => material ?? config.print.material));
  const processes = [...materials].map((material) => ({ material, quality: QUALITY }));
  const printers = config.printers.map((printer) => idlePrinter(printer, { config, slicer, processes, now: START }));
  return {
    config,
    input: { ...farmRules(config), now: START, strategy: 'best', printers, demand: [], layouts: 'next' },
  };
}

/** Real model files, posed as the product poses them. */
export async function loadParts(files: readonly string[], config: FarmConfig): Promise<Work[]> {
  const space = spaceFor(config.printers, {}, { config, slicer });
  const parts: Work[] = [];
  for (const path of files) {
    const { orient, limits } = config;
    for (const item of await analyseFile({ path, name: path, orient, strategy: 'best', limits, ...space }))
      if ('geometry' in item)
        parts.push({ kind: 'model', geometry: item.geometry, ...aidsFor({}, item.facts.orientation.pose, config) });
  }
  return parts;
}

/** Plain demand for a part. */
export function demandFor(partId: string, work: Work, copies: number, terms: Partial<Demand> = {}): Demand {
  const anywhere = { colour: null, nozzle: null, tags: [], printers: null };
  const process = { material: 'PLA', quality: QUALITY };
  return {
    partId,
    orderId: partId,
    copies,
    work,
    process,
    ...anywhere,
    priority: 0,
    due: null,
    arrivedAt: START,
    ...terms,
  };
}

/** Printers of four makes and sizes and three materials, in a pattern that repeats every twelve. */
export function mixedFarm(count: number, maxHours: number): unknown {
  const makes = [
    { model: 'creality_ender3', hourlyCost: 0.3 },
    { model: 'prusa_i3_mk3', hourlyCost: 0.5 },
    { model: 'creality_cr10', hourlyCost: 0.6 },
    { model: 'ultimaker2_plus', hourlyCost: 0.8 },
  ];
  const materials = ['PLA', 'PLA', 'PLA', 'PLA', 'PLA', 'PLA', 'PLA', 'PETG', 'PETG', 'PETG', 'ABS', 'ABS'];
  return {
    printers: Array.from({ length: count }, (_, i) => ({ id: `p${i}`, ...makes[i % 4], material: materials[i % 12] })),
    plates: { maxHours },
    operators: { timezone: 'UTC', hours: ['Mon-Fri 08:00-18:00'], changeoverMinutes: 5 },
  };
}

/** What a call gives, and the processor time that it took, in seconds. */
export function timed<Result>(call: () => Result): { result: Result; seconds: number } {
  const began = processorMilliseconds();
  const result = call();
  return { result, seconds: (processorMilliseconds() - began) / 1000 };
}

/** A clock that other load on the machine does not move. */
export function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
