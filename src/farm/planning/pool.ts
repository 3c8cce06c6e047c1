import { type DemandTerms, demandTerms } from '../../prepare/demand.js';
import type { PartGeometry } from '../../schedule/types.js';
import { type Context, found } from '../context.js';
import { allowedPrinters } from '../orders/read-file.js';
import type { OrderRecord, PartRecord } from '../records.js';

/** Parsed geometries by id. A plan reads the last one's and fills its own, so those out of use are let go. */
export type Geometries = Map<string, PartGeometry>;

/** What a part asks of the scheduler, or why it cannot ask yet. */
export function termsOf(
  context: Context,
  part: PartRecord,
  order: OrderRecord,
  geometryOf: (id: string) => PartGeometry = (id) => found(context.store.geometries, id, 'geometry').value,
): DemandTerms | { hold: string } {
  const { facts } = part;
  const work =
    facts.kind === 'gcode' ? facts : { geometry: geometryOf(part.geometryId ?? ''), pose: facts.orientation.pose };
  const terms = demandTerms(
    work,
    part.wishes,
    { ...order.wishes, printers: allowedPrinters(context, order) },
    context,
    {
      named: order.wishes.printers !== undefined,
    },
  );
  if ('hold' in terms) return terms;
  // Its last try before a hold is made alone, so that a plate-mate's fault is not taken for its own.
  const lastTry = part.failures > 0 && part.failures + 1 >= context.config.scheduling.partFailures;
  return { ...terms, alone: part.alone || lastTry };
}

/** Changes whenever a plate planned for this part could be wrong for it. */
export function revisionOf(part: PartRecord, order: OrderRecord): string {
  return JSON.stringify([part.wishes, part.geometryId, part.alone, order.wishes.printers, order.wishes.tags]);
}
