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

/** Changes whenever the farm file changes in a way that could make a plate wrong for this printer. */
export function fingerprintOf(printer: PrinterConfig, config: FarmConfig): string {
  const { host, hourlyCost: _cost, group: _group, ...settings } = printer;
  return digest([settings, host?.type, host?.url, config.plates, config.print, hasRealPrinter(config)]);
}

/** Printers that slice alike learn together. */
function sliceLesson({ model, nozzle, slicer }: PrinterConfig, process: Process): string {
  return `sliced/${digest([model, nozzle, slicer])}/${processKey(process)}`;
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
  const learnt = processes.map((process): [string, Usage] => [
    processKey(process),
    learnCorrection(store.setting<SliceSample[]>(sliceLesson(printer, process)) ?? []),
  ]);
  return Object.fromEntries(learnt);
}

/** Real over sliced time. A simulated printer's is known. */
export function timeRatioOf(store: Store, printer: PrinterConfig): number {
  if (printer.simulated) return 1 / printer.simulated.speed;
  return learnTimeRatio(store.setting<TimeSample[]>(`printed/${printer.id}`) ?? []);
}
