import { checkPresets } from '../../prepare/wishes.js';
import { type Context, found, record, stationOf } from '../context.js';
import { FARM_PAUSED, whyUnfit } from '../dispatch/gates.js';
import { occupyBed } from '../dispatch/observe.js';
import { waitingJob } from '../jobs/queries.js';
import { withdraw } from '../jobs/withdraw.js';
import type { PrinterRecord } from '../records.js';

export interface FilamentLoad {
  material: string;
  colour?: string | null;
  /** What is on the spool; absent or null if nobody knows. */
  grams?: number | null;
}

function change(context: Context, id: string, changes: Partial<PrinterRecord>, text: string, actor: string): void {
  const station = stationOf(context, id);
  context.store.transaction(() => {
    context.store.printers.update(id, changes);
    record(context, 'action', text, { actor, printerId: id });
    const waiting = waitingJob(context.store, id);
    const unfit = waiting && whyUnfit(context, station, found(context.store.printers, id, 'printer'), waiting);
    if (waiting && unfit) withdraw(context, waiting.id, unfit);
  });
  station.poke();
}

export function loadFilament(context: Context, id: string, load: FilamentLoad, actor: string): void {
  checkPresets(load, context.presets);
  const { colour = null, grams = null } = load;
  const material = load.material.toUpperCase();
  const what = [grams === null ? null : `${grams} g of`, colour, material].filter((word) => word !== null).join(' ');
  change(context, id, { material, colour, spoolGrams: grams }, `Loaded ${what} in ${id}.`, actor);
}

/** Tools and test prints get left on beds, so the bed must be cleared again after maintenance. */
export function setMaintenance(context: Context, id: string, maintenance: boolean, actor: string): void {
  stationOf(context, id);
  if (found(context.store.printers, id, 'printer').maintenance === maintenance) return;
  context.store.transaction(() => {
    change(context, id, { maintenance }, `${maintenance ? 'Began' : 'Ended'} maintenance on ${id}.`, actor);
    if (!maintenance) occupyBed(context, id, 'It was in maintenance.');
  });
}

export function releasePrinter(context: Context, id: string, actor: string): void {
  change(context, id, { hold: null, failures: 0 }, `Released ${id}.`, actor);
}

/** Stops or allows new starts on one printer or, with no id, on all. Running prints go on. */
export function setDispatch(context: Context, id: string | null, paused: boolean, actor: string): void {
  const text = `${paused ? 'Paused' : 'Resumed'} dispatch for ${id ?? 'the whole farm'}.`;
  if (id !== null) {
    change(context, id, { paused }, text, actor);
    return;
  }
  context.store.transaction(() => {
    context.store.setSetting(FARM_PAUSED, paused);
    record(context, 'action', text, { actor });
  });
  for (const station of context.stations.values()) station.poke();
}
