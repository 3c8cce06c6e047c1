import type { FarmConfig, PrinterConfig } from '../../config/schema.js';
import { configuredFilament } from '../../prepare/fleet.js';
import { createCalendar } from '../../schedule/calendar.js';
import { type Context, found } from '../context.js';
import { whyUnfit } from '../dispatch/gates.js';
import { openStation } from '../dispatch/station.js';
import { doubtJob } from '../jobs/endings.js';
import { isRunning, jobsOnBeds, unsettledCopies, waitingJobs } from '../jobs/queries.js';
import { withdraw } from '../jobs/withdraw.js';
import { setOrderState } from '../orders/change-order.js';
import { openOrders } from '../orders/counts.js';
import type { PrinterHost } from '../ports/printer-host.js';

/** Gives a printer's host, or null if it has none. */
export type Connect = (printer: PrinterConfig) => Promise<PrinterHost | null>;

const connection = ({ host, simulated }: PrinterConfig): string => JSON.stringify([host, simulated]);

/** Puts a farm file in force: printers come and go, and plates made for the old settings are given up. */
export async function applyConfig(context: Context, config: FarmConfig, connect: Connect): Promise<void> {
  const { stations, store } = context;
  const kept = new Map(
    config.printers.flatMap((printer) => {
      const station = stations.get(printer.id);
      return station && connection(station.printer) === connection(printer) ? [[printer.id, station] as const] : [];
    }),
  );
  const calendar = createCalendar(config.operators ?? null);
  // Whatever can fail comes before any station is closed, so that the last farm file then stays in force.
  const hosts = new Map<string, PrinterHost | null>();
  try {
    for (const printer of config.printers) if (!kept.has(printer.id)) hosts.set(printer.id, await connect(printer));
    store.transaction(() => {
      for (const printer of config.printers) enrol(context, printer, config);
    });
  } catch (error) {
    await Promise.all([...hosts.values()].map((host) => host?.close()));
    throw error;
  }
  await Promise.all([...stations].map(([id, station]) => (kept.has(id) ? undefined : station.close())));

  context.config = config;
  context.calendar = calendar;
  stations.clear();
  for (const printer of config.printers) {
    const station = kept.get(printer.id) ?? openStation(context, printer, hosts.get(printer.id) ?? null);
    station.printer = printer;
    stations.set(printer.id, station);
    station.poke();
  }
  store.transaction(() => {
    releaseStrays(context);
    if (!config.printers.some(({ simulated }) => simulated)) endSamples(context);
  });
  context.changed();
}

/** Only simulated printers may take the samples, so without any they would ask for attention for ever. */
function endSamples(context: Context): void {
  const open = openOrders(context.store).filter(({ sample }) => sample);
  for (const { id } of open) setOrderState(context, id, 'cancelled', 'farm file');
}

function enrol(context: Context, printer: PrinterConfig, config: FarmConfig): void {
  const { printers } = context.store;
  const { id } = printer;
  const filament = configuredFilament(printer, config);
  const loaded = { ...filament, configuredFilament: JSON.stringify(filament), spoolGrams: null };
  const unchecked = { bed: 'occupied', activityMark: null, address: addressOf(printer) } as const;
  const known = printers.get(id);
  if (!known) {
    const bedReason = 'It is new, and nobody has said that its bed is empty.';
    printers.insert({
      id,
      ...loaded,
      ...unchecked,
      bedReason,
      maintenance: false,
      paused: false,
      hold: null,
      failures: 0,
    });
    return;
  }
  // Editing the farm's default material loads nothing; only the printer's own keys say what is in it.
  const stated = printer.material !== undefined || printer.colour !== undefined;
  if (stated && known.configuredFilament !== loaded.configuredFilament) printers.update(id, loaded);
  if (known.address !== unchecked.address) printers.update(id, { ...unchecked, bedReason: 'Its address has changed.' });
}

function addressOf({ host, simulated }: PrinterConfig): string {
  if (!host) return simulated ? 'simulated' : 'none';
  const { origin, pathname } = new URL(host.url);
  return origin + pathname.replace(/\/+$/, '');
}

/** Deals with jobs whose printer has changed under them, or is gone. */
function releaseStrays(context: Context): void {
  const { stations, store } = context;
  for (const job of waitingJobs(store)) {
    const station = stations.get(job.printerId);
    const printer = found(store.printers, job.printerId, 'printer');
    const unfit = station ? whyUnfit(context, station, printer, job) : 'its printer left the farm file';
    if (unfit) withdraw(context, job.id, unfit);
  }
  for (const job of jobsOnBeds(store)) {
    if (stations.get(job.printerId)?.host) continue;
    if (isRunning(job)) doubtJob(context, job, 'Its printer has left the farm file.');
    else if (!job.asks && unsettledCopies(store, job.id).length > 0) {
      store.jobs.update(job.id, { asks: true, message: 'Its printer left the farm file before its bed was cleared.' });
    }
  }
  // Whatever happens to a printer while it is out of the farm file goes unseen.
  for (const printer of store.printers.select("WHERE bed = 'clear'")) {
    if (stations.has(printer.id)) continue;
    store.printers.update(printer.id, { bed: 'occupied', bedReason: 'It was out of the farm file for a while.' });
  }
}
