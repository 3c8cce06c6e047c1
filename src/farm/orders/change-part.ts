import { ConflictError, InputError } from '../../common/errors.js';
import { counted } from '../../common/text.js';
import type { ModelFacts } from '../../prepare/analyse.js';
import { checkCopies, checkPresets } from '../../prepare/wishes.js';
import { type Context, found, record } from '../context.js';
import { withdrawPart } from '../jobs/withdraw.js';
import { digest } from '../planning/lessons.js';
import type { PartWishes } from '../ports/order-desk.js';
import type { PartRecord } from '../records.js';
import { type Changes, describeChanges, liveOrder, withChanges } from './change-order.js';
import { copiesOnJobs, openOrders, partsOf, reviewOrder } from './counts.js';
import { keepGeometry, modelHold, type ReadItem, readItems, spaceOf } from './read-file.js';

/** Here `quantity` is the part's whole number of copies. */
export type PartChanges = Changes<Omit<PartWishes, 'quantity'>> & { quantity?: number };

function rewrite(context: Context, part: PartRecord, fields: Partial<PartRecord>, text: string, actor: string): void {
  context.store.transaction(() => {
    context.store.parts.update(part.id, fields);
    record(context, 'action', text, { actor, orderId: part.orderId });
    reviewOrder(context, part.orderId);
  });
}

function takeReading(context: Context, part: PartRecord, item: ReadItem, unit: PartChanges['unit']): void {
  const answered = unit !== undefined && (part.hold?.by ?? 'model') === 'model';
  withdrawPart(context, part.id, 'a part changed');
  context.store.parts.update(part.id, {
    facts: item.facts,
    geometryId: keepGeometry(context, item.geometry),
    bedsKey: item.bedsKey,
    wishes: withChanges(part.wishes, { unit }),
    hold: answered ? modelHold(item.facts) : part.hold,
  });
}

/** Changes what is asked of a part. Giving a unit reads the file again and answers the question about it. */
export async function changePart(context: Context, id: number, changes: PartChanges, actor: string): Promise<void> {
  const { store } = context;
  const { quantity, ...wished } = changes;
  const before = found(store.parts, id, 'part');
  const order = liveOrder(context, before.orderId);
  checkPresets(withChanges(before.wishes, wished), context.presets);
  if (quantity !== undefined) checkCopies(quantity, context.config);
  const reread = wished.unit !== undefined || wished.orient !== undefined;
  const items = reread
    ? await readItems(context, { ...before, wishes: withChanges(before.wishes, wished) }, order)
    : [];
  store.transaction(() => {
    // A file has one unit, so that reaches all its items.
    const sharesUnit = (other: PartRecord): boolean => wished.unit !== undefined && other.file === before.file;
    for (const each of partsOf(store, order.id)) {
      if (reread && (each.id === id || sharesUnit(each))) takeReading(context, each, items[each.item], wished.unit);
    }
    const part = found(store.parts, id, 'part');
    const fields: Partial<PartRecord> = { wishes: withChanges(part.wishes, wished), quantity };
    const { priority: _priority, due: _due, ...physical } = wished;
    const fewer = quantity !== undefined && quantity < part.quantity;
    if (fewer || Object.values(physical).some((value) => value !== undefined))
      withdrawPart(context, id, 'a part changed');
    const { pending, held } = copiesOnJobs(store, part);
    const least = part.done + part.dropped + pending + held;
    if (quantity !== undefined && quantity < least) {
      throw new ConflictError(`${part.file} already has ${counted(least, 'copy', 'copies')} done or under way.`);
    }
    rewrite(context, part, fields, `Changed ${part.file}: ${describeChanges(changes)}.`, actor);
  });
}

/** Lets a held part be printed as it is. If its model raises a question of its own, that one is asked next. */
export function releasePart(context: Context, id: number, actor: string): void {
  const part = found(context.store.parts, id, 'part');
  const hold = part.hold?.by === 'sheet' ? modelHold(part.facts) : null;
  rewrite(context, part, { hold, failures: 0, alone: false }, `Released ${part.file}.`, actor);
}

export function modelFactsOf(part: PartRecord): ModelFacts {
  if (part.facts.kind !== 'model') throw new InputError(`${part.file} is G-code, which has no model.`);
  return part.facts;
}

/** `index` counts in the part's poses, of which 0 is the present one. */
export async function choosePose(context: Context, id: number, index: number, actor: string): Promise<void> {
  const part = found(context.store.parts, id, 'part');
  const facts = modelFactsOf(part);
  const poses = [facts.orientation.pose, ...facts.orientation.runnersUp];
  const pose = poses[index];
  if (!pose) throw new InputError(`${part.file} has poses 0 to ${poses.length - 1}.`);
  const geometry = await context.workshop.geometry({ meshKey: facts.meshKey, pose });
  const orientation = { pose, runnersUp: poses.filter((other) => other !== pose), misfit: null };
  context.store.transaction(() => {
    if (found(context.store.parts, id, 'part').geometryId !== part.geometryId) {
      throw new ConflictError(`${part.file} has just been changed. Look again.`);
    }
    withdrawPart(context, id, 'a pose changed');
    const fields = { facts: { ...facts, orientation }, geometryId: keepGeometry(context, geometry), bedsKey: null };
    rewrite(context, part, fields, `Chose another pose for ${part.file}.`, actor);
  });
}

/** Poses again those of the given parts whose pose was chosen for other beds or aids than they would get now. */
export async function reposeParts(context: Context, partIds: Set<number>): Promise<void> {
  const { store } = context;
  for (const order of partIds.size > 0 ? openOrders(store) : []) {
    for (const part of partsOf(store, order.id)) {
      if (!partIds.has(part.id) || part.facts.kind !== 'model' || part.bedsKey === null) continue;
      const space = spaceOf(context, part.wishes, order);
      if (part.bedsKey === digest(space)) continue;
      const { orient, scheduling } = context.config;
      const { orientation, geometry } = await context.workshop.orient({
        meshKey: part.facts.meshKey,
        ...space,
        orient: { ...orient, mode: part.wishes.orient ?? orient.mode },
        strategy: scheduling.strategy,
      });
      if (store.parts.get(part.id)?.geometryId !== part.geometryId) continue;
      const facts = { ...part.facts, orientation };
      store.parts.update(part.id, { facts, geometryId: keepGeometry(context, geometry), bedsKey: digest(space) });
      context.changed();
    }
  }
}
