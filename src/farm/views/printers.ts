import { z } from 'zod';
import { type Context, found } from '../context.js';
import { whyNotNow, whyUnavailable } from '../dispatch/gates.js';
import type { Station } from '../dispatch/station.js';
import { isRunning, jobsOnBed, waitingJob } from '../jobs/queries.js';
import { secondsLeft } from '../jobs/time-left.js';
import { timeRatioOf } from '../planning/lessons.js';
import { withoutAddresses } from './addresses.js';
import { jobView, viewJob } from './jobs.js';
import { createPaceKeeper } from './pace.js';

const temperature = z.object({ actual: z.number(), target: z.number() }).nullable();

export const printerView = z.object({
  id: z.string(),
  state: z.enum(['offline', 'unauthorised', 'disconnected', 'error', 'busy', 'idle', 'printing', 'paused']),
  message: z.string().nullable().describe("The host's explanation of its state"),
  bed: z.enum(['clear', 'occupied']),
  bedReason: z.string().nullable().describe('Why it is occupied, if not by one of our jobs'),
  hostType: z.enum(['octoprint', 'moonraker']).nullable(),
  simulated: z.boolean(),
  model: z.string(),
  size: z.object({ width: z.number(), depth: z.number(), height: z.number() }),
  nozzle: z.number(),
  tags: z.array(z.string()),
  filament: z.object({ material: z.string(), colour: z.string().nullable(), grams: z.number().nullable() }),
  maintenance: z.boolean(),
  dispatchPaused: z.boolean(),
  hold: z.string().nullable(),
  unavailable: z.string().nullable().describe('Why it gets no new work'),
  troubles: z.array(z.string()),
  file: z.string().nullable().describe('What its host is printing, ours or not'),
  progress: z.number().nullable().describe('0 to 1'),
  secondsLeft: z.number().nullable().describe("For someone else's print, a guess from its pace so far"),
  stalled: z.boolean(),
  temperatures: z.object({ nozzle: temperature, bed: temperature }),
  job: jobView.nullable().describe('The job on its bed'),
  next: jobView.nullable().describe('The plate that is being sliced, or waits'),
  nextWaitsFor: z.string().nullable(),
});

export type PrinterView = z.infer<typeof printerView>;

/** These change with every report. An object that has all its keys already is much quicker to copy and fill in. */
const LIVE_FIELDS = {
  message: null,
  troubles: null,
  progress: null,
  secondsLeft: null,
  stalled: null,
  temperatures: null,
};

/** Reading the database for each of 500 printers at every look would keep the daemon busy. */
export type PrinterViewCache = WeakMap<Station, { version: number; build(): PrinterView }>;

const secondsLeftByPace = createPaceKeeper();

export function viewPrinter(context: Context, station: Station, cache: PrinterViewCache): PrinterView {
  const version = context.version();
  let entry = cache.get(station);
  if (entry?.version !== version) {
    entry = { version, build: prepareView(context, station) };
    cache.set(station, entry);
  }
  return entry.build();
}

function prepareView(context: Context, station: Station): () => PrinterView {
  const { store } = context;
  const { printer, sight } = station;
  const stored = found(store.printers, printer.id, 'printer');
  const { name, bed, nozzle } = context.slicer.machine(printer);
  const onBed = jobsOnBed(store, printer.id);
  const job = onBed.at(-1);
  const next = waitingJob(store, printer.id);
  const timeRatio = timeRatioOf(store, printer);
  const steady: Omit<PrinterView, keyof typeof LIVE_FIELDS> = {
    id: printer.id,
    state: sight.status.state,
    bed: stored.bed,
    bedReason: withoutAddresses(stored.bedReason),
    hostType: printer.host?.type ?? printer.simulated?.type ?? null,
    simulated: printer.simulated !== undefined,
    model: name,
    size: { width: bed.width, depth: bed.depth, height: bed.height },
    nozzle,
    tags: printer.tags,
    filament: { material: stored.material, colour: stored.colour, grams: stored.spoolGrams },
    maintenance: stored.maintenance,
    dispatchPaused: stored.paused,
    hold: withoutAddresses(stored.hold),
    unavailable: withoutAddresses(whyUnavailable(station, stored, onBed)),
    file: sight.status.file,
    job: job ? viewJob(context, job.id) : null,
    next: next ? viewJob(context, next.id) : null,
    nextWaitsFor: next?.state === 'ready' ? withoutAddresses(whyNotNow(context, station, next)) : null,
    ...LIVE_FIELDS,
  };
  const timeLeft = (): number | null => {
    const left =
      job && isRunning(job) ? secondsLeft(job, sight, timeRatio, context.clock.now()) : secondsLeftByPace(sight);
    return left === null ? null : Math.round(left);
  };
  return () => ({
    ...steady,
    message: withoutAddresses(sight.status.message),
    troubles: [...station.troubles.values()].map((text) => withoutAddresses(text)),
    progress: sight.status.progress,
    secondsLeft: timeLeft(),
    stalled: sight.status.state === 'printing' && (sight.print?.stalled ?? false),
    temperatures: { nozzle: sight.status.nozzle, bed: sight.status.bed },
  });
}
