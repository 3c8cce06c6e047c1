import { isDeepStrictEqual } from 'node:util';
import type { Ending, Print, PrinterModel, Starter } from './printer.js';
import type { Gcode } from './scan-gcode.js';

export type Objects = Record<string, Record<string, unknown>>;
/** The wanted fields of each object; null for all of them. */
export type Wanted = Record<string, string[] | null>;

/** Klipper's view of a printer. The simulated Moonraker and the stand-in behind the real one both use it. */
export interface Klipper {
  state: 'ready' | 'startup' | 'shutdown';
  /** Set by a pause, even one while idle. */
  pauseFlag: boolean;
  runningMacro: boolean;
  /** The print that `print_stats` shows, which lingers after its end. */
  shown: { print: Print; state: string; message: string } | null;
  objects(): Objects;
  /** Throws as Klipper refuses. `gcode` is undefined for a missing file. */
  startFile(file: string, gcode: Gcode | undefined, by: Starter): void;
  /** Runs any other command; unknown ones do nothing. */
  run(command: string): void;
  shutDown(message: string): void;
  /** Ends the print and forgets everything, as a restart does. */
  reset(state: Klipper['state']): void;
}

const STATES: Record<Ending, string> = {
  finished: 'complete',
  cancelled: 'cancelled',
  failed: 'error',
  replaced: 'standby',
};
const TRAVEL = { axis_minimum: [-5, -8, -2, 0], axis_maximum: [235, 235, 250, 0] };

/** Makes a Klipper that is ready. */
export function createKlipper(printer: PrinterModel): Klipper {
  let stateMessage = '';

  printer.events.on('begun', (print) => {
    klipper.shown = { print, state: 'printing', message: '' };
  });
  printer.events.on('ended', (print, outcome, message) => {
    // An emergency stop leaves the print showing as paused.
    klipper.shown = { print, state: klipper.state === 'shutdown' ? 'paused' : STATES[outcome], message };
    if (outcome === 'cancelled' || print.paused) klipper.pauseFlag = false;
  });

  function objects(): Objects {
    const { print, state = 'standby', message = '' } = klipper.shown ?? {};
    const moving = printer.print !== null && !printer.print.paused;
    const progress = state === 'cancelled' ? 0 : (print?.progress ?? 0);
    const seconds = print?.realSeconds ?? 0;
    return {
      webhooks: { state: klipper.state, state_message: klipper.state === 'ready' ? 'Printer is ready' : stateMessage },
      print_stats: {
        state: printer.print?.paused ? 'paused' : state,
        filename: print?.file ?? '',
        message,
        print_duration: seconds,
        total_duration: seconds,
        filament_used: seconds,
      },
      virtual_sdcard: { progress, is_active: moving },
      display_status: { progress, message: null },
      pause_resume: { is_paused: klipper.pauseFlag || Boolean(printer.print?.paused) },
      idle_timeout: { state: moving || klipper.runningMacro ? 'Printing' : 'Ready' },
      exclude_object: {
        objects: print?.gcode.objects.map((name) => ({ name })) ?? [],
        excluded_objects: [...(print?.cancelledObjects ?? [])],
      },
      extruder: { temperature: printer.nozzle.actual, target: printer.nozzle.target },
      heater_bed: { temperature: printer.bed.actual, target: printer.bed.target },
      toolhead: TRAVEL,
    };
  }

  function requireReady(): void {
    if (klipper.state !== 'ready') throw new Error(stateMessage || 'Printer is not ready');
  }

  const klipper: Klipper = {
    state: 'ready',
    pauseFlag: false,
    runningMacro: false,
    shown: null,
    objects,
    startFile: (file, gcode, by) => {
      requireReady();
      if (printer.print && !printer.print.paused) throw new Error('SD busy');
      if (gcode && file.endsWith('.gcode')) return printer.begin(file, gcode, by);
      printer.end('replaced');
      klipper.shown = null;
      printer.events.emit('changed');
      throw new Error('Unable to open file');
    },
    run: (command) => {
      requireReady();
      const [word] = command.trim().toUpperCase().split(/\s/);
      if (word === 'PAUSE' && !klipper.pauseFlag) {
        klipper.pauseFlag = !printer.print;
        printer.setPaused(true);
      }
      if (word === 'RESUME' || word === 'CLEAR_PAUSE' || word === 'CANCEL_PRINT') klipper.pauseFlag = false;
      if (word === 'RESUME') printer.setPaused(false);
      if (word === 'CANCEL_PRINT') printer.end('cancelled');
      if (word === 'EXCLUDE_OBJECT') printer.cancelObject(/NAME=(\S+)/.exec(command)?.[1].toUpperCase());
      printer.events.emit('changed');
    },
    shutDown: (message) => {
      klipper.state = 'shutdown';
      stateMessage = message;
      if (!printer.end('failed')) printer.events.emit('changed');
    },
    reset: (state) => {
      printer.end('failed');
      Object.assign(klipper, { state, shown: null, pauseFlag: false });
      stateMessage = '';
      printer.events.emit('changed');
    },
  };
  return klipper;
}

/** The wanted fields, or with `before` only those that differ from it. An unknown object or field gives null. */
export function selectFields(objects: Objects, wanted: Wanted, before?: Objects): Objects {
  const chosen: Objects = {};
  for (const [name, fields] of Object.entries(wanted)) {
    if (!before) chosen[name] = {};
    for (const field of fields ?? Object.keys(objects[name] ?? {})) {
      const value = objects[name]?.[field] ?? null;
      if (before && isDeepStrictEqual(value, before[name]?.[field] ?? null)) continue;
      chosen[name] = { ...chosen[name], [field]: value };
    }
  }
  return chosen;
}
