import type { Process } from '../../estimate/profile.js';
import { distinctProcesses, farmRules, idlePrinter } from '../../prepare/fleet.js';
import type { CommittedPlate, PartGeometry, PrinterState, ScheduleInput } from '../../schedule/types.js';
import { type Context, found } from '../context.js';
import { whyUnavailable } from '../dispatch/gates.js';
import { isPrinting, isWorking } from '../dispatch/observe.js';
import type { Station } from '../dispatch/station.js';
import { isRunning, jobsOnBed, waitingJob } from '../jobs/queries.js';
import { secondsLeft } from '../jobs/time-left.js';
import type { JobRecord } from '../records.js';
import { correctionsOf, fingerprintOf, timeRatioOf } from './lessons.js';
import { floorsOf, gramsLeft } from './overruns.js';
import type { Geometries } from './pool.js';
import { takeDemand, type Wanted } from './wanted.js';

/** The farm at one moment: the scheduler's input, and what is needed to tell later whether that still holds. */
export interface Snapshot extends Pick<Wanted, 'revisions' | 'unsized'> {
  input: ScheduleInput;
  geometries: Geometries;
  /** The ids of the orders whose batch window is open. */
  batching: ReadonlySet<number>;
  /** By printer id. */
  printers: Map<string, { fingerprint: string; waitingId: number | null }>;
  /** When a printer that has just stopped working will lose its waiting plate, in milliseconds from now. */
  graceEndsIn: number | null;
}

/** Orders in `batching` have only just arrived, and get no new plate. */
export function takeSnapshot(context: Context, batching: Set<number>, known: Geometries): Snapshot {
  const { config } = context;
  const now = context.clock.now();
  const geometries: Geometries = new Map();
  const geometryOf = (id: string): PartGeometry => {
    const geometry = geometries.get(id) ?? known.get(id) ?? found(context.store.geometries, id, 'geometry').value;
    geometries.set(id, geometry);
    return geometry;
  };
  const { demand, held, revisions, unsized } = takeDemand(context, batching, geometryOf);
  const { strategy } = config.scheduling;
  const input = { now, strategy, layouts: 'next' as const, demand, held, ...farmRules(config) };
  const snapshot: Snapshot = {
    input: { ...input, printers: [], proposed: context.schedule?.filamentChanges },
    geometries,
    revisions,
    batching,
    unsized,
    printers: new Map(),
    graceEndsIn: null,
  };
  const processes = distinctProcesses([...demand, ...held]);
  for (const station of context.stations.values()) addPrinter(context, station, processes, snapshot);
  return snapshot;
}

function addPrinter(context: Context, station: Station, processes: Process[], snapshot: Snapshot): void {
  const { store, config, slicer } = context;
  const { printer, sight } = station;
  const { now } = snapshot.input;
  const stored = found(store.printers, printer.id, 'printer');
  const onBed = jobsOnBed(store, printer.id);
  const running = onBed.find(isRunning);
  const waiting = waitingJob(store, printer.id);
  let unavailable = whyUnavailable(station, stored, onBed);
  // A blip in the network should not cost a slice.
  const graceLeft = sight.workingSince + config.scheduling.graceSeconds * 1000 - context.clock.steady();
  const byChoice = stored.maintenance || stored.paused || stored.hold !== null;
  if (waiting && !byChoice && !isWorking(sight.status) && graceLeft > 0) {
    unavailable = null;
    snapshot.graceEndsIn = Math.min(snapshot.graceEndsIn ?? Infinity, graceLeft);
  }
  const timeRatio = timeRatioOf(store, printer);
  const fingerprint = fingerprintOf(printer, config);
  const state: PrinterState = {
    ...idlePrinter(printer, { config, slicer, processes, now }),
    loaded: { material: stored.material, colour: stored.colour, grams: gramsLeft(store, printer.id) },
    corrections: correctionsOf(store, printer, processes),
    floors: floorsOf(store, { id: printer.id, fingerprint }, snapshot.revisions),
    timeRatio,
    unavailable,
    freeAt: now + (running ? secondsLeft(running, sight, timeRatio, now) * 1000 : 0),
    bedClear: running ? running.plate.ejects : stored.bed === 'clear' && !isPrinting(sight.status),
    paused: sight.status.state === 'paused',
    running: running ? committed(context, running) : null,
    waiting: waiting ? committed(context, waiting) : null,
  };
  snapshot.input.printers.push(state);
  snapshot.printers.set(printer.id, { fingerprint, waitingId: waiting?.id ?? null });
}

function committed({ store }: Context, { id, printerId, seconds, grams }: JobRecord): CommittedPlate {
  const sql = `SELECT CAST(partId AS TEXT) AS partId, CAST(orderId AS TEXT) AS orderId
    FROM copies JOIN parts ON parts.id = partId WHERE jobId = ? AND result = 'pending' ORDER BY position`;
  const copies = store.memo('printer', printerId, `copies ${id}`, () => store.prepare(sql).all(id));
  return { seconds, grams, copies: copies as CommittedPlate['copies'] };
}
