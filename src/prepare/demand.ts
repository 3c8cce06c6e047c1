import type { FarmConfig } from '../config/schema.js';
import type { OrderWishes, PartWishes } from '../farm/ports/order-desk.js';
import type { Slicer } from '../farm/ports/slicer.js';
import { matchPrinters } from '../gcode/ready/match.js';
import { materialFor } from '../gcode/ready/material.js';
import type { ReadyGcode } from '../gcode/ready/read-ready.js';
import type { Pose } from '../orient/types.js';
import type { Demand, PartGeometry } from '../schedule/types.js';
import type { AnalysedItem } from './analyse.js';
import { aidsFor, processFor } from './wishes.js';

export type PartWork = { geometry: PartGeometry; pose: Pose } | { ready: ReadyGcode };

export type DemandTerms = Omit<Demand, 'partId' | 'orderId' | 'copies' | 'arrivedAt'>;

/** Says so where a quantity multiplies a file's own copies: a project called `clip_x4` may hold the four already. */
export function multiplyingNotes(
  file: string,
  { quantity = 1 }: PartWishes,
  items: { facts: AnalysedItem['facts'] }[],
): string[] {
  const own = items.reduce((most, { facts }) => Math.max(most, facts.kind === 'model' ? facts.copies : 1), 1);
  if (own === 1 || quantity <= 1) return [];
  return [`${file} holds ${own} copies of a part and is wanted ${quantity} times, which makes ${own * quantity}.`];
}

/** A part's own priority, or else its order's. */
export function priorityOf(wishes: PartWishes, order: OrderWishes): number {
  return wishes.priority ?? order.priority ?? 0;
}

/**
 * What a part asks of the scheduler, or why it cannot ask yet. `named` says whether a person chose the order's
 * printers, and so vouches that ready G-code was made for them.
 */
export function demandTerms(
  work: PartWork,
  wishes: PartWishes,
  order: OrderWishes,
  farm: { config: FarmConfig; slicer: Slicer },
  { named } = { named: order.printers !== undefined },
): DemandTerms | { hold: string } {
  const terms = {
    colour: wishes.colour ?? null,
    nozzle: wishes.nozzle ?? null,
    tags: order.tags ?? [],
    printers: order.printers ?? null,
    priority: priorityOf(wishes, order),
    due: wishes.due ?? order.due ?? null,
  };
  if ('geometry' in work) {
    const aids = aidsFor(wishes, work.pose, farm.config);
    const process = processFor(wishes, farm.config);
    return { ...terms, process, work: { kind: 'model', geometry: work.geometry, ...aids } };
  }
  const { ready } = work;
  const loaded = farm.config.printers.flatMap(({ material }) => material ?? []);
  const needed = materialFor(ready, { asked: wishes.material, usual: farm.config.print.material, loaded });
  const allowed = farm.config.printers.filter(({ id }) => named || (terms.printers?.includes(id) ?? true));
  const machines = allowed.map((printer) => ({ ...printer, machine: farm.slicer.machine(printer) }));
  const { printers, hold } = matchPrinters(ready, machines, named ? terms.printers : null);
  // Both questions are asked at once, so that one visit answers them.
  if ('hold' in needed) return { hold: hold === null ? needed.hold : `${needed.hold} ${hold}` };
  if (hold !== null) return { hold };
  return {
    ...terms,
    printers,
    process: processFor(needed, farm.config),
    work: { kind: 'gcode', seconds: ready.seconds, grams: ready.grams ?? 0 },
  };
}
