import { createHash } from 'node:crypto';
import type { FarmConfig, PrinterConfig } from '../../config/schema.js';
import { learnCorrection, learnTimeRatio } from '../../estimate/learn.js';
import { type Process, processKey, type Usage } from '../../estimate/profile.js';
import type { Store } from '../../store/store.js';
import { hasRealPrinter } from '../context.js';

/** Enough to outvote an odd plate, few enough to follow a change to the machine. */
const SAMPLES_KEPT = 20;

type SliceSample = { estimated: Usage; sliced: Usage };
type TimeSample = { slicedSeconds: number; realSeconds: number };

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** Each plan asks for these of every printer. A new farm file brings new objects. */
const fingerprints = new WeakMap<PrinterConfig, { config: FarmConfig; value: string }>();
const slicingKinds = new WeakMap<PrinterConfig, string>();

/** Changes whenever the farm file changes in a way that could make a plate wrong for this printer. */
export function fingerprintOf(printer: PrinterConfig, config: FarmConfig): string {
  const known = fingerprints.get(printer);
  if (known?.config === config) return known.value;
  const { host, hourlyCost: _cost, group: _group, ...settings } = printer;
  const value = digest([settings, host?.type, host?.url, config.plates, config.print, hasRealPrinter(config)]);
  fingerprints.set(printer, { config, value });
  return value;
}

/** Printers that slice alike learn together. */
function sliceLesson(printer: PrinterConfig, process: Process): string {
  const kind = slicingKinds.get(printer) ?? digest([printer.model, printer.nozzle, printer.slicer]);
  slicingKinds.set(printer, kind);
  return `sliced/${kind}/${processKey(process)}`;
}

function learnt<Sample, Value>(store: Store, lesson: string, learn: (samples: Sample[]) => Value): Value {
  return store.memo('setting', lesson, 'learnt', () => learn(store.setting<Sample[]>(lesson) ?? []));
}

function remember(store: Store, lesson: string, sample: SliceSample | TimeSample): void {
  store.setSetting(lesson, [...(store.setting<unknown[]>(lesson) ?? []), sample].slice(-SAMPLES_KEPT));
}

export function rememberSlice(store: Store, printer: PrinterConfig, process: Process, sample: SliceSample): void {
  remember(store, sliceLesson(printer, process), sample);
}

export function rememberPrint(store: Store, printerId: string, sample: TimeSample): void {
  remember(store, `printed/${printerId}`, sample);
}

/** Sliced over estimated usage, by `processKey`. */
export function correctionsOf(store: Store, printer: PrinterConfig, processes: Process[]): Record<string, Usage> {
  const corrections = processes.map((process): [string, Usage] => [
    processKey(process),
    learnt(store, sliceLesson(printer, process), learnCorrection),
  ]);
  return Object.fromEntries(corrections);
}

/** Real over sliced time. A simulated printer's is known. */
export function timeRatioOf(store: Store, printer: PrinterConfig): number {
  if (printer.simulated) return 1 / printer.simulated.speed;
  return learnt(store, `printed/${printer.id}`, learnTimeRatio);
}
