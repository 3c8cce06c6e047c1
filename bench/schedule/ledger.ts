import type { CommittedPlate, Demand, PrinterState, Schedule } from '../../src/schedule/types.js';

/** Puts a plate's copies back in the pool (1) or takes them out (-1). */
export function moveCopies(demand: ReadonlyMap<string, Demand>, { copies }: CommittedPlate, change: 1 | -1): void {
  for (const { partId } of copies) {
    const entry = demand.get(partId);
    if (entry) entry.copies += change;
  }
}

/** Does what the daemon does with a schedule: gives up plates and commits first ones. Returns how many were given up. */
export function commit(printers: PrinterState[], demand: ReadonlyMap<string, Demand>, schedule: Schedule): number {
  let givenUp = 0;
  printers.forEach((printer, place) => {
    const { waiting, plates } = schedule.printers[place];
    if (waiting) return;
    if (printer.waiting) {
      moveCopies(demand, printer.waiting, 1);
      printer.waiting = null;
      givenUp++;
    }
    if (plates.length === 0) return;
    const [{ seconds, grams, copies }] = plates;
    const named = copies.map(({ partId }) => ({ partId, orderId: demand.get(partId)?.orderId ?? '' }));
    printer.waiting = { seconds, grams, copies: named };
    moveCopies(demand, printer.waiting, -1);
  });
  return givenUp;
}
