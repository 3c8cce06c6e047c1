import type { Ending, Print } from '../printer.js';
import { strangersGcode } from '../scan-gcode.js';
import { HOST_STOPPED, type Scene } from '../scene.js';

interface Prints {
  success: number;
  failure: number;
  last: { success: boolean; date: number; printTime?: number };
}

/** What OctoPrint knows of its printer and files, in the shapes that it gives out. */
export interface OctoPrintState {
  /** Print records by file name. */
  prints: Map<string, Prints>;
  /** The file that stays selected after its print. */
  selected: Pick<Print, 'file' | 'progress' | 'realSeconds'> | null;
  printsStarted: number;
  /** True while a print ends in a way that OctoPrint neither records nor announces. */
  blind: boolean;
  isConnected(): boolean;
  isReady(): boolean;
  state(): { text: string; error: string; flags: Record<string, boolean> };
  job(): object;
  temperatures(): object;
}

const HALT_MESSAGE = 'Thermal Runaway, system stopped! Heater_ID: 0';

/** Follows the printer as OctoPrint does, with the faults that lie between the two. */
export function createState({ printer, faults, files }: Scene): OctoPrintState {
  const changed = (): boolean => printer.events.emit('changed');

  function record({ file, realSeconds }: Print, outcome: Ending): void {
    const success = outcome === 'finished';
    const before = octoPrint.prints.get(file) ?? { success: 0, failure: 0 };
    const last = { success, date: Date.now() / 1000, ...(success ? { printTime: realSeconds } : {}) };
    if (!files.has(file)) return;
    octoPrint.prints.set(file, { success: before.success + +success, failure: before.failure + +!success, last });
  }

  /** OctoPrint feeds the printer line by line, so the print dies with the link. */
  function disconnect(silently: boolean): void {
    octoPrint.blind = silently || Boolean(printer.print?.paused);
    printer.end('failed');
    octoPrint.blind = false;
    octoPrint.selected = null;
    changed();
  }

  printer.events.on('begun', (print) => {
    octoPrint.selected = print;
    octoPrint.printsStarted++;
  });
  printer.events.on('ended', (print, outcome) => {
    if (!octoPrint.blind) void faults.healed('record-late').then(() => record(print, outcome));
  });
  faults.on([...HOST_STOPPED, 'host-restart'], () => disconnect(true));
  faults.on(['printer-off', 'firmware-halt'], () => disconnect(false), changed);
  faults.on(['busy', 'null-fields'], changed, changed);
  faults.on(['old-complete'], () => {
    if (!octoPrint.isReady()) return;
    const file = 'last_week.gcode';
    files.set(file, strangersGcode());
    octoPrint.prints.set(file, { success: 1, failure: 0, last: { success: true, date: 0 } });
    octoPrint.selected = { file, progress: 1, realSeconds: 1 };
    changed();
  });

  function text(): string {
    if (faults.has('printer-off')) return 'Offline';
    if (faults.has('firmware-halt')) return 'Offline after error';
    if (printer.print) return printer.print.paused ? 'Paused' : 'Printing';
    return faults.has('busy') ? 'Transferring file to SD' : 'Operational';
  }

  const octoPrint: OctoPrintState = {
    prints: new Map(),
    selected: null,
    printsStarted: 0,
    blind: false,
    isConnected: () => !faults.has('printer-off', 'firmware-halt', ...HOST_STOPPED),
    isReady: () => octoPrint.isConnected() && text() === 'Operational',
    state: () => {
      const operational = octoPrint.isConnected();
      const error = text().endsWith('error');
      const [ready, paused] = [octoPrint.isReady(), text() === 'Paused'];
      const printing = operational && !ready && !paused;
      const flags = { operational, ready, printing, paused, error, closedOrError: !operational };
      return { text: text(), error: error ? HALT_MESSAGE : '', flags };
    },
    job: () => {
      const shown = faults.has('null-fields') ? null : octoPrint.selected;
      const name = shown?.file ?? null;
      return {
        job: { file: { name, path: name, origin: shown && 'local' } },
        progress: { completion: shown && shown.progress * 100, printTime: shown && Math.round(shown.realSeconds) },
      };
    },
    temperatures: () => ({ tool0: printer.nozzle, bed: printer.bed }),
  };
  return octoPrint;
}
