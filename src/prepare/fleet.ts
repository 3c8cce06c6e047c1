import { isInputError } from '../common/errors.js';
import { sameWord } from '../common/text.js';
import type { FarmConfig, PrinterConfig } from '../config/schema.js';
import { type PrintProfile, type Process, processKey } from '../estimate/profile.js';
import type { OrderWishes } from '../farm/ports/order-desk.js';
import type { Slicer } from '../farm/ports/slicer.js';
import type { PrinterState, ScheduleInput } from '../schedule/types.js';
import { checkPresets, type Presets, processFor } from './wishes.js';

/** A printer as the farm file describes it: idle, with a clear bed and nothing learnt. */
export function idlePrinter(
  printer: PrinterConfig,
  options: { config: FarmConfig; slicer: Slicer; processes: readonly Process[]; now: number },
): PrinterState {
  const { bed, nozzle } = options.slicer.machine(printer);
  return {
    id: printer.id,
    bed,
    nozzle,
    tags: printer.tags,
    loaded: { ...configuredFilament(printer, options.config), grams: null },
    profiles: profilesFor(printer, options.slicer, options.processes),
    corrections: {},
    timeRatio: 1,
    hourlyCost: printer.hourlyCost,
    ejectSeconds: printer.eject ? printer.eject.minutes * 60 : null,
    unavailable: null,
    freeAt: options.now,
    bedClear: true,
    running: null,
    waiting: null,
  };
}

export function configuredFilament(
  printer: PrinterConfig,
  config: FarmConfig,
): { material: string; colour: string | null } {
  return { material: (printer.material ?? config.print.material).toUpperCase(), colour: printer.colour ?? null };
}

/** By `processKey`, for those of the processes that the printer can print. */
export function profilesFor(
  printer: PrinterConfig,
  slicer: Slicer,
  processes: readonly Process[],
): PrinterState['profiles'] {
  const profiles: Record<string, PrintProfile> = {};
  for (const process of processes) {
    if (printer.qualities && !printer.qualities.some((quality) => sameWord(quality, process.quality))) continue;
    try {
      profiles[processKey(process)] = slicer.profile(printer, process);
    } catch (error) {
      // This printer cannot print the process, and the scheduler says so if no other can.
      if (!isInputError(error)) throw error;
    }
  }
  return profiles;
}

/** Each process once. */
export function distinctProcesses(demand: readonly { process: Process }[]): Process[] {
  return [...new Map(demand.map(({ process }) => [processKey(process), process])).values()];
}

/** The share of a schedule's input that the farm file fixes. */
export function farmRules(config: FarmConfig): Pick<ScheduleInput, 'spacing' | 'maxHours' | 'operators' | 'prices'> {
  const prices = Object.entries(config.materials).map(([name, { pricePerKg }]) => [name.toUpperCase(), pricePerKg]);
  return { ...config.plates, operators: config.operators ?? null, prices: Object.fromEntries(prices) };
}

/** What the slicer finds wrong with a farm file, a line for each key. */
export function slicerProblems(config: FarmConfig, slicer: Slicer, presets: Presets): string[] {
  const problems: string[] = [];
  const attempt = (key: string, check: () => void): void => {
    try {
      check();
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(`${key}: ${error.message}`);
    }
  };
  attempt('print.material', () => checkPresets({ material: config.print.material }, presets));
  attempt('print.quality', () => checkPresets({ quality: config.print.quality }, presets));
  if (problems.length > 0) return problems;
  config.printers.forEach((printer, index) => {
    attempt(`printers[${index}] (printer ${printer.id})`, () => {
      const { bed } = slicer.machine(printer);
      if (2 * bed.margin >= Math.min(bed.width, bed.depth)) {
        problems.push(`printers[${index}].bed.margin (printer ${printer.id}): leaves no room on the bed`);
      }
      for (const quality of printer.qualities ?? [undefined]) {
        slicer.profile(printer, processFor({ material: printer.material, quality }, config));
      }
    });
  });
  return problems;
}

/** The printers that an order is tied to; all of them if its ties leave none, since the farm may yet change. */
export function printersFor({ printers, tags = [] }: OrderWishes, config: FarmConfig): PrinterConfig[] {
  const tied = config.printers.filter(
    (printer) => (printers?.includes(printer.id) ?? true) && tags.every((tag) => printer.tags.includes(tag)),
  );
  return tied.length > 0 ? tied : config.printers;
}
