import { counted, filamentName } from '../../common/text.js';
import type { FilamentChange } from '../../schedule/types.js';
import type { Context } from '../context.js';
import { isRunning, jobsOnBed } from '../jobs/queries.js';
import type { TaskView } from './attention.js';
import type { OrderView } from './orders.js';

/** The proposed changes of filament, most pressing first, each saying when it can be made. */
export function filamentTasks({ store, schedule }: Context, orders: OrderView[]): TaskView[] {
  const changes = schedule?.filamentChanges ?? [];
  if (changes.length === 0) return [];
  const dueOf = ({ due }: OrderView): number => (due === null ? Number.MAX_SAFE_INTEGER : Date.parse(due));
  const ranked = orders.toSorted((a, b) => b.priority - a.priority || dueOf(a) - dueOf(b) || a.id - b.id);
  const ranks = new Map(ranked.flatMap(({ parts }, rank) => parts.map(({ id }) => [String(id), rank] as const)));
  const rankOf = ({ partIds }: FilamentChange): number =>
    partIds.reduce((best, id) => Math.min(best, ranks.get(id) ?? best), ranked.length);
  const earlier = new Map<string, string>();
  return changes
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map(({ printerId, material, colour, partIds }) => {
      const filament = filamentName({ material, colour });
      const before = earlier.get(printerId);
      earlier.set(printerId, filament);
      const afterPrint = jobsOnBed(store, printerId).some(isRunning) ? ', once its print has ended' : '';
      const when = before ? `, once the work in ${before} is printed` : afterPrint;
      const text = `Load ${filament} in ${printerId} to free ${counted(partIds.length, 'part')}${when}.`;
      return { kind: 'filament', printerId, filament: { material, colour }, text };
    });
}
