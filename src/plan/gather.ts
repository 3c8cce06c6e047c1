import { basename, join, resolve } from 'node:path';
import { isInputError } from '../common/errors.js';
import type { FileRequest, OrderRequest } from '../farm/ports/order-desk.js';
import { collectOrder } from '../intake/collect.js';
import { analyseFile } from '../prepare/analyse.js';
import { demandTerms, multiplyingNotes } from '../prepare/demand.js';
import { printersFor } from '../prepare/fleet.js';
import { spaceFor } from '../prepare/space.js';
import { checkCopies, checkPresets, intakeSettings } from '../prepare/wishes.js';
import type { PlanOptions, PlanPart, UnplacedEntry } from './types.js';

export interface Gathered {
  parts: PlanPart[];
  unplaced: UnplacedEntry[];
  notes: string[];
}

/** Reads and poses everything under the given paths. Each path is an order. */
export async function gatherParts(options: PlanOptions): Promise<Gathered> {
  const { config, presets } = options;
  const gathered: Gathered = { parts: [], unplaced: [], notes: [] };
  for (const [index, given] of options.paths.entries()) {
    const path = resolve(given);
    const { request, refused } = await collectOrder(path, {
      key: `order-${index + 1}`,
      scratchFolder: join(resolve(options.out), 'unpacked', String(index + 1)),
      ...intakeSettings(config, presets),
    });
    gathered.notes.push(...request.notes);
    for (const { file, reason } of refused) {
      gathered.unplaced.push({ file: file === basename(path) ? path : join(path, file), reason });
    }
    for (const file of request.files) {
      try {
        await gatherFile(file, request, options, gathered);
      } catch (error) {
        if (!isInputError(error)) throw error;
        gathered.unplaced.push({ file: file.path, reason: error.message });
      }
    }
  }
  // The items of one project mostly have the same remarks.
  return { ...gathered, notes: [...new Set(gathered.notes)] };
}

async function gatherFile(file: FileRequest, order: OrderRequest, options: PlanOptions, into: Gathered): Promise<void> {
  const { config, strategy } = options;
  checkPresets(file, options.presets);
  const items = await analyseFile({
    path: file.path,
    name: file.file,
    unit: file.unit ?? options.unit,
    orient: { ...config.orient, mode: file.orient ?? options.orient },
    strategy,
    ...spaceFor(printersFor(order, config), file, options),
    limits: config.limits,
  });
  into.notes.push(...multiplyingNotes(file.file, file, items));
  const allAlike = new Set(items.map(({ facts }) => (facts.kind === 'model' ? facts.notes.join() : ''))).size === 1;
  for (const item of items) {
    const model = 'mesh' in item ? item : undefined;
    const copies = (file.quantity ?? 1) * (model?.facts.copies ?? 1) * options.copies;
    checkCopies(copies, config);
    if (copies === 0) continue;
    const where = model?.facts.name && !allAlike ? `${file.file}, "${model.facts.name}"` : file.file;
    into.notes.push(...(model?.facts.notes ?? []).map((note) => `${where}: ${note}`));
    const work = 'mesh' in item ? { geometry: item.geometry, pose: item.facts.orientation.pose } : item.facts;
    const hold = file.hold ?? model?.facts.hold?.reason ?? model?.facts.orientation.misfit;
    const terms = hold ? { hold } : demandTerms(work, file, order, options);
    if ('hold' in terms) {
      const item = model?.facts.name ? `"${model.facts.name}": ` : '';
      into.unplaced.push({ file: file.path, reason: item + terms.hold, copies });
      continue;
    }
    const demand = {
      ...terms,
      partId: String(into.parts.length),
      orderId: order.key,
      copies,
      arrivedAt: options.start,
    };
    into.parts.push({ path: file.path, demand, model });
  }
}
