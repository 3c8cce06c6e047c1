import { createRandom } from '../../src/common/random.js';
import { estimatePart } from '../../src/estimate/estimate.js';
import { clearanceFor, processKey } from '../../src/estimate/profile.js';
import type { Nester } from '../../src/nest/types.js';
import { createCalendar } from '../../src/schedule/calendar.js';
import type { Demand, PrinterState, ScheduleInput } from '../../src/schedule/types.js';
import { DAY, HOUR } from '../../src/schedule/units.js';
import { demandFor, QUALITY, START, type Work } from './stock.js';

export const DAYS = 30;
/** Orders start to arrive this long before the first day, so that the farm is busy from its first hour. */
const BACKLOG = 2 * DAY;
const MAX_PARTS = 5;
const QUANTITIES = [1, 1, 2, 2, 4, 4, 6, 10];
/** An order is due at 17:00 on a working day, this many days after it arrives. */
const LEAD_DAYS = { least: 3, most: 10 };

/** One copy alone on a printer, or null if the printer cannot take it. */
export function aloneOn(
  printer: PrinterState,
  { work, process }: Demand,
  input: ScheduleInput,
  nester: Nester,
): { seconds: number; grams: number } | null {
  const profile = printer.profiles[processKey(process)];
  if (work.kind !== 'model' || printer.loaded.material !== process.material) return null;
  const { key, outline, height, features } = work.geometry;
  const clearance = clearanceFor(work, profile);
  if (height > printer.bed.height || !nester.fits({ key: `${key}+${clearance}`, outline, clearance }, printer.bed))
    return null;
  const usage = estimatePart(features, work, profile);
  return usage.seconds <= input.maxHours * 3600 ? usage : null;
}

/**
 * Orders of one to five parts of one kit, at random times of day and week. For each material they add up to `load`
 * times what its printers could print round the clock. Parts that no printer of the material can take are not ordered.
 */
export function makeOrders(input: ScheduleInput, kits: Work[][], nester: Nester, load: number, seed: number): Demand[] {
  const random = createRandom(seed);
  const oneOf = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  const calendar = createCalendar(input.operators);
  const allParts = kits.flatMap((kit) => kit.map(() => kit));
  const demand: Demand[] = [];
  for (const material of new Set(input.printers.map(({ loaded }) => loaded.material))) {
    const printers = input.printers.filter(({ loaded }) => loaded.material === material);
    for (let wanted = (load * printers.length * DAYS * DAY) / 1000; wanted > 0; ) {
      const arrivedAt = Math.round(START - BACKLOG + random() * (DAYS * DAY + BACKLOG));
      const lead = (LEAD_DAYS.least + random() * (LEAD_DAYS.most - LEAD_DAYS.least)) * DAY;
      const due = calendar.staffedUntil(calendar.nextStaffed(arrivedAt + lead)) - HOUR;
      const terms = { orderId: `o${demand.length}`, process: { material, quality: QUALITY }, arrivedAt, due };
      const kit = oneOf(allParts);
      for (let parts = 1 + Math.floor(random() * MAX_PARTS); parts > 0; parts--) {
        const entry = demandFor(`part${demand.length}`, oneOf(kit), oneOf(QUANTITIES), terms);
        const times = printers.flatMap((printer) => aloneOn(printer, entry, input, nester)?.seconds ?? []);
        if (times.length === 0) continue;
        demand.push(entry);
        wanted -= (entry.copies * times.reduce((sum, time) => sum + time)) / times.length;
      }
    }
  }
  return demand.sort((a, b) => a.arrivedAt - b.arrivedAt);
}
