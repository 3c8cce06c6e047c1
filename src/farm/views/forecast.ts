import type { z } from 'zod';
import { NotFoundError } from '../../common/errors.js';
import { clearanceFor } from '../../estimate/profile.js';
import type { Shape } from '../../nest/types.js';
import { placedTransform } from '../../prepare/geometry.js';
import { objectLabel, type PlacedCopy } from '../../prepare/plate.js';
import { aidsFor } from '../../prepare/wishes.js';
import { type Context, found, stationOf } from '../context.js';
import { jobDetailView } from './jobs.js';

/** A copy with no placement did not fit this trial layout; the plate is composed afresh when its turn comes. */
export const forecastView = jobDetailView.pick({
  printerId: true,
  material: true,
  seconds: true,
  grams: true,
  coverage: true,
  bed: true,
  plate: true,
  outlines: true,
});

export type ForecastView = z.infer<typeof forecastView>;

/** Forecast plates are planned by area alone, so one is laid out only when somebody looks at it. */
async function layOut(
  context: Context,
  printerId: string,
  index: number,
): Promise<{ view: ForecastView; placed: PlacedCopy[] }> {
  const { store, slicer, config } = context;
  const { printer } = stationOf(context, printerId);
  const planned = context.schedule?.printers.find(({ id }) => id === printerId)?.plates[index];
  if (!planned) throw new NotFoundError(`${printerId} has no forecast plate ${index} now.`);
  const { bed } = slicer.machine(printer);
  const outlines = new Map<string, Shape['outline']>();
  const copies = planned.copies.map(({ partId }) => {
    const part = found(store.parts, Number(partId), 'part');
    const { facts, geometryId: key } = part;
    if (facts.kind !== 'model' || key === null) return { part, model: null };
    const outline = outlines.get(key) ?? found(store.geometries, key, 'geometry').value.outline;
    outlines.set(key, outline);
    const aids = aidsFor(part.wishes, facts.orientation.pose, config);
    const clearance = clearanceFor(aids, slicer.profile(printer, planned.process));
    return { part, model: { facts, aids, shape: { key: `${key}+${clearance}`, outline, clearance } } };
  });
  const shapes = copies.flatMap(({ model }) => model?.shape ?? []);
  const placements = await context.workshop.layOut({ shapes, bed, spacing: config.plates.spacing });
  const placed: PlacedCopy[] = [];
  const plate = copies.map(({ part: { id: partId, file, orderId, geometryId }, model }, position) => {
    const placement = placements[position] ?? null;
    if (model && placement) {
      const transform = placedTransform(model.facts.orientation.pose.transform, placement);
      placed.push({ ...model.aids, meshKey: model.facts.meshKey, transform, label: objectLabel(file, position) });
    }
    const orderName = found(store.orders, orderId, 'order').name;
    return { position, partId, file, orderId, orderName, result: 'pending' as const, outlineId: geometryId, placement };
  });
  const { seconds, grams, coverage, process } = planned;
  const rings = Object.fromEntries([...outlines].map(([key, outline]) => [key, outline.rings]));
  return {
    view: { printerId, material: process.material, seconds, grams, coverage, bed, plate, outlines: rings },
    placed,
  };
}

export async function forecastPlate(context: Context, printerId: string, index: number): Promise<ForecastView> {
  return (await layOut(context, printerId, index)).view;
}

export async function forecastModel(context: Context, printerId: string, index: number): Promise<Uint8Array> {
  const { placed } = await layOut(context, printerId, index);
  if (placed.length === 0) throw new NotFoundError('That plate is ready G-code, which has no model.');
  return context.workshop.plateStl(placed);
}
