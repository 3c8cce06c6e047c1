import { sameWord } from '../../common/text.js';
import { type Context, found } from '../context.js';
import { isRunning, jobsOnBed } from '../jobs/queries.js';
import { fingerprintOf, timeRatioOf } from '../planning/lessons.js';
import type { JobRecord, PrinterRecord } from '../records.js';
import { isHeating, isPrinting, isWorking } from './observe.js';
import type { Station } from './station.js';

/** A printer that reports no temperatures is taken to be warm after this long. */
const HEATING_AT_MOST_MS = 20 * 60_000;

export const FARM_PAUSED = 'dispatchPaused';

/** Why a printer should be given no work now; null if it can take some. */
export function whyUnavailable(station: Station, printer: PrinterRecord, onBed: readonly JobRecord[]): string | null {
  const { status } = station.sight;
  if (printer.maintenance) return 'in maintenance';
  if (printer.hold) return 'held';
  if (printer.paused) return 'paused';
  if (!isWorking(status)) return status.state === 'error' ? 'in error' : status.state;
  if (station.sight.stuck) return 'busy';
  if (isPrinting(status) && !onBed.some(isRunning)) return "taken by someone else's print";
  if (onBed.some((job) => job.state === 'unknown')) return 'waiting for a decision on its last job';
  if (station.sight.print?.stalled && status.state === 'printing') return 'stalled';
  return null;
}

/** Why a waiting plate can never be started as it is; null if it still suits its printer. */
export function whyUnfit(context: Context, station: Station, printer: PrinterRecord, job: JobRecord): string | null {
  const { process, colour, fingerprint } = job.plate;
  if (fingerprint !== fingerprintOf(station.printer, context.config)) return 'the farm file changed';
  if (!sameWord(process.material, printer.material) || !sameWord(colour, printer.colour)) return 'the filament changed';
  if (job.state === 'ready' && printer.spoolGrams !== null && job.grams > printer.spoolGrams) {
    return 'it needs more filament than is on the spool';
  }
  return null;
}

/** Why a sliced plate may not start at this moment; null if it may. Asked again after every wait. */
export function whyNotNow(context: Context, station: Station, job: JobRecord): string | null {
  const { store } = context;
  const printer = found(store.printers, job.printerId, 'printer');
  const onBed = jobsOnBed(store, printer.id);
  const unavailable = whyUnavailable(station, printer, onBed);
  if (station.closed) return 'The printer has left the farm.';
  if (unavailable) return `The printer is ${unavailable}.`;
  if (station.sight.status.state !== 'idle') return 'The printer is busy.';
  if (printer.bed !== 'clear' || station.sight.bedSpoilt || onBed.length > 0) return 'The bed must be cleared.';
  if (store.setting<boolean>(FARM_PAUSED)) return 'Dispatch is paused for the whole farm.';
  const unfit = whyUnfit(context, station, printer, job);
  if (unfit) return `The plate will be made again: ${unfit}.`;
  return whyUnattended(context, station, job) ?? whyNoPower(context, station);
}

function whyUnattended(context: Context, station: Station, job: JobRecord): string | null {
  if (context.config.operators?.printUnattended !== false) return null;
  const { calendar } = context;
  const now = context.clock.now();
  const end = now + job.seconds * 1000 * timeRatioOf(context.store, station.printer);
  if (calendar.isStaffed(now) && end <= calendar.staffedUntil(now)) return null;
  return 'It would print while nobody is in.';
}

function whyNoPower(context: Context, station: Station): string | null {
  const { group } = station.printer;
  if (group === undefined) return null;
  const mates = [...context.stations.values()].filter((other) => other !== station && other.printer.group === group);
  const heating = mates.filter((other) => drawsPower(context, other)).length;
  return heating < context.config.groups[group].maxHeating ? null : `Other printers of ${group} are heating up.`;
}

/** A start counts from the moment that it is intended, before any heater reports. */
function drawsPower(context: Context, { printer, sight }: Station): boolean {
  if (isHeating(sight.status)) return true;
  return jobsOnBed(context.store, printer.id).some((job) => {
    const warm = sight.print?.file === job.hostFile && sight.print.warm;
    const recent = Math.abs(context.clock.now() - (job.startedAt ?? 0)) < HEATING_AT_MOST_MS;
    return job.state === 'starting' || ((isRunning(job) || job.state === 'unknown') && recent && !warm);
  });
}
