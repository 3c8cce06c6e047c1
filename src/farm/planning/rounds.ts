import type { Calendar } from '../../schedule/calendar.js';
import { needsPerson } from '../../schedule/timeline.js';
import type { ScheduleInput } from '../../schedule/types.js';

/** Staffed time in which one round of the farm reaches every printer. */
const ROUND_MS = 3_600_000;

/** Follows which printers the operators see to. */
export interface Rounds {
  /** Marks a printer as passed over if it still waits a round after somebody saw to another. */
  mark(input: ScheduleInput, calendar: Calendar): void;
}

export function watchRounds(): Rounds {
  /** The printers that wait for a person, each with when one was first seen at another printer. */
  let waiting = new Map<string, number | null>();
  return {
    mark({ now, printers }, calendar) {
      const still = printers.filter((printer) => needsPerson(printer, now));
      const visited = printers.some((printer) => waiting.has(printer.id) && !needsPerson(printer, now));
      const passedAt = (id: string): number | null => waiting.get(id) ?? (visited && waiting.has(id) ? now : null);
      waiting = new Map(still.map(({ id }) => [id, passedAt(id)]));
      for (const printer of still) {
        const since = Math.min(now, waiting.get(printer.id) ?? now);
        const away = calendar.unstaffed(since, now).reduce((sum, { from, to }) => sum + to - from, 0);
        printer.passedOver = now - since - away > ROUND_MS;
      }
    },
  };
}
