import type { PrinterConfig } from '../config/schema.js';
import type { Usage } from '../estimate/profile.js';
import type { Mesh } from '../mesh/mesh.js';
import { placedTransform } from '../prepare/geometry.js';
import { objectLabel, type PlacedCopy } from '../prepare/plate.js';
import type { PlannedPlate, PrinterState, Schedule, ScheduleInput } from '../schedule/types.js';
import type { PlanOptions, PlanPart } from './types.js';

/** A planned plate with all that is needed to slice and write it. */
export interface PlateWork {
  id: string;
  printer: PrinterConfig;
  state: PrinterState;
  planned: PlannedPlate;
  /** The part of each copy. */
  parts: PlanPart[];
  /** Empty for ready G-code. */
  placed: PlacedCopy[];
  meshOf(key: string): Mesh;
  /** Set once it is sliced. */
  sliced?: Usage & { path: string };
}

export function platesOf(
  schedule: Schedule,
  input: ScheduleInput,
  all: PlanPart[],
  { config }: PlanOptions,
): PlateWork[] {
  const byId = new Map(all.map((part) => [part.demand.partId, part]));
  const meshes = new Map(all.flatMap(({ model }) => (model ? [[model.facts.meshKey, model.mesh]] : [])));
  const meshOf = (key: string): Mesh => meshes.get(key) as Mesh;
  return config.printers.flatMap((printer, index) =>
    (schedule.printers.find(({ id }) => id === printer.id)?.plates ?? []).map((planned, place) => {
      const parts = planned.copies.map(({ partId }) => byId.get(partId) as PlanPart);
      const placed = planned.copies.flatMap(({ placement }, position): PlacedCopy[] => {
        const { model, demand, path } = parts[position];
        if (!model || !placement || demand.work.kind !== 'model') return [];
        const { meshKey, orientation } = model.facts;
        const { supports, brim } = demand.work;
        const transform = placedTransform(orientation.pose.transform, placement);
        return [{ meshKey, transform, label: objectLabel(path, position), supports, brim }];
      });
      return {
        id: `${printer.id}-${place + 1}`,
        printer,
        state: input.printers[index],
        planned,
        parts,
        placed,
        meshOf,
      };
    }),
  );
}
