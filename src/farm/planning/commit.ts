import { sameWord } from '../../common/text.js';
import { processKey } from '../../estimate/profile.js';
import { placedTransform } from '../../prepare/geometry.js';
import { objectLabel, rawEstimate } from '../../prepare/plate.js';
import type { Demand, PlannedPlate, PrinterState, Schedule } from '../../schedule/types.js';
import { type Context, found } from '../context.js';
import { waitingJob } from '../jobs/queries.js';
import { withdraw } from '../jobs/withdraw.js';
import { countsOf } from '../orders/counts.js';
import type { CopyLayout, PartRecord } from '../records.js';
import { flagLateOrders, forecastsOf } from './forecasts.js';
import { fingerprintOf } from './lessons.js';
import { revisionOf } from './pool.js';
import type { Snapshot } from './snapshot.js';

/**
 * Acts on a plan: gives up the waiting plates that it drops, and turns each printer's next plate into a job.
 * The farm moved on while the plan was made, so every plate is checked against it again, and left out if it no longer
 * fits; whatever moved has asked for another plan.
 */
export function commitPlan(context: Context, snapshot: Snapshot, schedule: Schedule): void {
  const { store } = context;
  const demand = new Map(snapshot.input.demand.map((entry) => [entry.partId, entry]));
  const states = new Map(snapshot.input.printers.map((printer) => [printer.id, printer]));
  const plans = new Map(schedule.printers.map((plan) => [plan.id, { ...plan }]));
  const orders = forecastsOf(context, snapshot, schedule.orders);
  store.transaction(() => {
    for (const { id, waiting } of plans.values()) {
      const waitingId = snapshot.printers.get(id)?.waitingId;
      const unavailable = states.get(id)?.unavailable;
      if (waiting || !waitingId) continue;
      withdraw(context, waitingId, unavailable ? `its printer is ${unavailable}` : 'a better plan was found');
    }
    for (const plan of plans.values()) {
      const [next, ...later] = plan.plates;
      const state = states.get(plan.id);
      if (plan.waiting || !next || !state || !commitPlate(context, snapshot, demand, state, next)) continue;
      Object.assign(plan, { waiting: { startAt: next.startAt, endAt: next.endAt }, plates: later });
    }
    flagLateOrders(context, orders);
  });
  context.schedule = { ...schedule, orders, printers: [...plans.values()] };
}

function commitPlate(
  context: Context,
  snapshot: Snapshot,
  demand: Map<string, Demand>,
  state: PrinterState,
  plate: PlannedPlate,
): boolean {
  const { store } = context;
  const printer = context.stations.get(state.id)?.printer;
  const { material, colour } = found(store.printers, state.id, 'printer');
  const fingerprint = printer && fingerprintOf(printer, context.config);
  if (!printer || !fingerprint || fingerprint !== snapshot.printers.get(state.id)?.fingerprint) return false;
  if (waitingJob(store, state.id) || !sameWord(material, plate.process.material)) return false;
  const parts = sameWord(colour, state.loaded.colour) ? partsStillWanted(context, snapshot, plate) : null;
  if (!parts) return false;
  const works = plate.copies.flatMap(({ partId }) => demand.get(partId)?.work ?? []);
  const estimated = rawEstimate(works, state.profiles[processKey(plate.process)]);
  const { bed, objectLabels } = context.slicer.machine(printer);
  const sliced = estimated === null;
  const job = store.jobs.insert({
    printerId: state.id,
    state: sliced ? 'ready' : 'slicing',
    plate: {
      process: plate.process,
      colour,
      bed,
      coverage: plate.coverage,
      estimated,
      fingerprint,
      ejects: !sliced && printer.eject !== undefined,
      labelled: !sliced && objectLabels !== 'none',
    },
    gcode: sliced ? parts[0].source : null,
    seconds: plate.seconds,
    grams: plate.grams,
    createdAt: context.clock.now(),
    ...{ hostFile: null, revoke: false, asks: false, message: null, usedSeconds: null, usedGrams: null, cost: null },
    ...{ startedAt: null, endedAt: null, clearedAt: null },
  });
  const total = plate.copies.reduce((sum, copy) => sum + copy.seconds, 0);
  plate.copies.forEach(({ placement, seconds }, position) => {
    const { id: partId, facts, file } = parts[position];
    const work = works[position];
    let layout: CopyLayout | null = null;
    if (facts.kind === 'model' && work.kind === 'model') {
      if (!placement) throw new Error(`The next plate of ${state.id} was not laid out`);
      const transform = placedTransform(facts.orientation.pose.transform, placement);
      const { supports, brim, geometry } = work;
      const label = objectLabel(file, position);
      layout = { meshKey: facts.meshKey, geometryId: geometry.key, placement, transform, label, supports, brim };
    }
    const share = total > 0 ? seconds / total : 1 / plate.copies.length;
    store.copies.insert({ jobId: job.id, position, partId, layout, share, result: 'pending' });
  });
  context.stations.get(state.id)?.poke();
  return true;
}

/** The part of each copy, or null if any has changed or has too few copies waiting. */
function partsStillWanted({ store }: Context, snapshot: Snapshot, plate: PlannedPlate): PartRecord[] | null {
  const pool = new Map<string, { part: PartRecord; left: number }>();
  const parts: PartRecord[] = [];
  for (const { partId } of plate.copies) {
    let entry = pool.get(partId);
    if (!entry) {
      const part = found(store.parts, Number(partId), 'part');
      const order = found(store.orders, part.orderId, 'order');
      if (revisionOf(part, order) !== snapshot.revisions.get(partId)) return null;
      entry = { part, left: countsOf(store, part, order).waiting };
      pool.set(partId, entry);
    }
    if (entry.left-- <= 0) return null;
    parts.push(entry.part);
  }
  return parts;
}
