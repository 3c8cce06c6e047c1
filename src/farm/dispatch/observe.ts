import { messageOf } from '../../common/errors.js';
import { type Context, found, record } from '../context.js';
import { isRunning, jobsOnBed } from '../jobs/queries.js';
import type { HostStatus, Temperature } from '../ports/printer-host.js';
import type { Station } from './station.js';

/** A heater this close to its target draws little power. */
const WARM_WITHIN_DEGREES = 5;

/** Longer than a macro takes to load filament or clean the nozzle. */
const STREAMED_AFTER_MS = 5 * 60_000;

/** A print as seen while it ran. */
export interface SeenPrint {
  file: string;
  progress: number | null;
  /** When the progress last moved, or the print last resumed. */
  movedAt: number;
  stalled: boolean;
  warm: boolean;
  /** The host has been in sight ever since, and no other print has begun. */
  unbroken: boolean;
  /** Time spent printing, pauses left out; null unless it was seen from its start. */
  printedMs: number | null;
}

/** What the daemon has seen of a printer since it began to watch. Times are the steady clock's. */
export interface Sight {
  status: HostStatus;
  reported: boolean;
  reportedAt: number;
  /** When it last became able, or unable, to print. */
  workingSince: number;
  /** When its state last changed. */
  stateSince: number;
  /** It has been busy for so long that it gets no work. */
  stuck: boolean;
  /** Since when it has been busy with a hot nozzle, which is all that shows of a print sent by another program. */
  hotSince: number | null;
  print: SeenPrint | null;
  /** Grows whenever a print is seen to begin, ours or not. */
  printsSeen: number;
  /** A print has been seen, and the bed is not yet stored as occupied. */
  bedSpoilt: boolean;
  /** It has been out of sight since its waiting plate was last known to be unprinted. */
  missed: boolean;
  /** Since when the host has had nothing to say of a running job, by the job's id. */
  doubtSince: Map<number, number>;
}

export function createSight(now: number, hasHost: boolean): Sight {
  const message = hasHost ? 'Connecting.' : 'The farm file gives it no host.';
  return {
    status: { state: 'offline', message, file: null, progress: null, nozzle: null, bed: null },
    reported: !hasHost,
    reportedAt: now,
    workingSince: now,
    stateSince: now,
    stuck: false,
    hotSince: null,
    print: null,
    printsSeen: 0,
    bedSpoilt: false,
    missed: true,
    doubtSince: new Map(),
  };
}

export function isPrinting({ state }: HostStatus): boolean {
  return state === 'printing' || state === 'paused';
}

export function answers({ state }: HostStatus): boolean {
  return state !== 'offline' && state !== 'unauthorised';
}

export function isWorking(status: HostStatus): boolean {
  return isPrinting(status) || status.state === 'idle' || status.state === 'busy';
}

export function isHeating({ nozzle, bed }: HostStatus): boolean {
  const cold = (heater: Temperature | null): boolean => !!heater && heater.actual < heater.target - WARM_WITHIN_DEGREES;
  return cold(nozzle) || cold(bed);
}

/** Takes in a report from the host. Most only move a temperature or the progress, and touch no database. */
export function observe(context: Context, station: Station, status: HostStatus): void {
  const { sight } = station;
  const before = sight.status;
  const now = context.clock.steady();
  const wasWarm = sight.print?.warm;
  trackPrint(sight, status, now);
  trackStreamedPrint(sight, status, now);
  if (isWorking(status) !== isWorking(before)) sight.workingSince = now;
  if (status.state !== before.state) Object.assign(sight, { stateSince: now, stuck: false });
  if (!isWorking(status) || (isPrinting(status) && status.file === null)) sight.missed = true;
  const turned = !sight.reported || status.state !== before.state || status.file !== before.file;
  Object.assign(sight, { status, reported: true, reportedAt: now });
  context.refreshed();
  if (wasWarm !== sight.print?.warm || (isHeating(before) && !isHeating(status))) pokeGroup(context, station);
  if (!turned) return;
  if (isPrinting(status)) sight.bedSpoilt = true;
  if (isPrinting(status) && (!isPrinting(before) || status.file !== before.file)) sight.printsSeen++;
  try {
    storeSpoiltBed(context, station);
  } catch (error) {
    context.log.error({ printerId: station.printer.id }, `Could not store the bed's state: ${messageOf(error)}`);
  }
  station.poke();
  context.changed();
}

function trackPrint(sight: Sight, status: HostStatus, now: number): void {
  const before = sight.status;
  let { print } = sight;
  if (print?.printedMs != null && before.state === 'printing') print.printedMs += now - sight.reportedAt;
  if (print && !isWorking(status)) Object.assign(print, { unbroken: false, printedMs: null });
  if (!isPrinting(status)) return;
  const begun = !isPrinting(before) && isWorking(before);
  if (print && begun) print.unbroken = false;
  if (status.file !== null && status.file !== print?.file) {
    const printedMs = begun ? 0 : null;
    print = { file: status.file, progress: null, movedAt: now, stalled: false, warm: false, unbroken: true, printedMs };
    sight.print = print;
  }
  if (!print) return;
  const moved = status.progress !== null && status.progress !== print.progress;
  if (moved || before.state !== 'printing') Object.assign(print, { movedAt: now, stalled: false });
  if (moved) print.progress = status.progress;
  if (!isHeating(status) && (status.nozzle?.target ?? 0) > 0) print.warm = true;
}

function trackStreamedPrint(sight: Sight, status: HostStatus, now: number): void {
  if (sight.hotSince !== null && now - sight.hotSince > STREAMED_AFTER_MS) sight.bedSpoilt = true;
  const hot = status.state === 'busy' && (status.nozzle?.target ?? 0) > 0;
  sight.hotSince = hot ? (sight.hotSince ?? now) : null;
}

/** Has the printers that share this one's circuit look again whether they may heat. */
export function pokeGroup(context: Context, { printer }: Station): void {
  if (printer.group === undefined) return;
  for (const other of context.stations.values()) if (other.printer.group === printer.group) other.poke();
}

/** Marks the bed occupied if a print was seen on it. Until that is stored, `bedSpoilt` bars every start. */
export function storeSpoiltBed(context: Context, station: Station): void {
  if (!station.sight.bedSpoilt) return;
  const { id } = station.printer;
  if (!jobsOnBed(context.store, id).some(isRunning)) occupyBed(context, id, 'Someone started a print at the printer.');
  station.sight.bedSpoilt = false;
}

/** Says that a bed which was clear may not be any more. */
export function occupyBed(context: Context, printerId: string, reason: string): void {
  if (found(context.store.printers, printerId, 'printer').bed === 'occupied') return;
  context.store.transaction(() => {
    context.store.printers.update(printerId, { bed: 'occupied', bedReason: reason });
    record(context, 'bed-to-clear', `The bed of ${printerId} must be checked before its next plate. ${reason}`, {
      printerId,
    });
  });
}
