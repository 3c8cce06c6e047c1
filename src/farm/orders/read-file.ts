import { printersFor } from '../../prepare/fleet.js';
import { type Space, spaceFor } from '../../prepare/space.js';
import { checkCopies, checkPresets } from '../../prepare/wishes.js';
import { type Context, hasRealPrinter } from '../context.js';
import { digest } from '../planning/lessons.js';
import type { OrderWishes, PartWishes } from '../ports/order-desk.js';
import type { StoredItem } from '../ports/workshop.js';
import type { PartHold, PartRecord } from '../records.js';

type Ties = { wishes: OrderWishes; sample: boolean };

/** Samples stay on the simulated printers, and real work stays off them once there is a real one. */
export function allowedPrinters(context: Context, { wishes, sample }: Ties): string[] | undefined {
  const { config } = context;
  if (!sample && (!hasRealPrinter(config) || config.printers.every(({ simulated }) => !simulated))) {
    return wishes.printers;
  }
  const ids = config.printers.filter(({ simulated }) => !!simulated === sample).map(({ id }) => id);
  return ids.filter((id) => wishes.printers?.includes(id) ?? true);
}

/** What the pose of a part of this order must suit. */
export function spaceOf(context: Context, wishes: PartWishes, order: Ties): Space {
  const printers = printersFor({ ...order.wishes, printers: allowedPrinters(context, order) }, context.config);
  return spaceFor(printers, wishes, context);
}

export interface ReadItem extends Pick<PartRecord, 'item' | 'facts' | 'bedsKey' | 'quantity'> {
  geometry: StoredItem['geometry'];
}

/** Reads and poses a file of the file store. One that cannot be used is an `InputError`. */
export async function readItems(
  context: Context,
  { file, source, wishes }: Pick<PartRecord, 'file' | 'source' | 'wishes'>,
  order: Ties,
): Promise<ReadItem[]> {
  const { config } = context;
  checkPresets(wishes, context.presets);
  const space = spaceOf(context, wishes, order);
  const items = await context.workshop.analyse({
    path: context.files.path(source),
    name: file,
    unit: wishes.unit,
    orient: { ...config.orient, mode: wishes.orient ?? config.orient.mode },
    strategy: config.scheduling.strategy,
    ...space,
    limits: config.limits,
  });
  return items.map((stored, item) => {
    const quantity = quantityOf(wishes, stored.facts);
    checkCopies(quantity, config);
    return { ...stored, item, quantity, bedsKey: digest(space) };
  });
}

export function quantityOf(wishes: PartWishes, facts: PartRecord['facts']): number {
  return (wishes.quantity ?? 1) * (facts.kind === 'model' ? facts.copies : 1);
}

/** The question that a model file raises, if any. */
export function modelHold(facts: PartRecord['facts']): PartHold | null {
  return facts.kind === 'model' && facts.hold ? { by: 'model', reason: facts.hold.reason } : null;
}

/** Stores a posed geometry, once, and gives its id. */
export function keepGeometry({ store }: Context, geometry: StoredItem['geometry']): string | null {
  if (!geometry) return null;
  store
    .prepare('INSERT OR IGNORE INTO geometries (id, value) VALUES (?, ?)')
    .run(geometry.key, JSON.stringify(geometry));
  return geometry.key;
}
