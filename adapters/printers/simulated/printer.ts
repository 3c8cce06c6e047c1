import { EventEmitter } from 'node:events';
import type { Temperature } from '../../../src/farm/ports/printer-host.js';
import type { Gcode } from './scan-gcode.js';

/** `api`: over the network; `person`: at the printer; `queue`: by Moonraker's own job queue. */
export type Starter = 'api' | 'person' | 'queue';
/** `replaced`: Klipper threw a paused print away for another. */
export type Ending = 'finished' | 'cancelled' | 'failed' | 'replaced';

export interface StartRecord {
  file: string;
  by: Starter;
  /** Milliseconds since 1970. */
  at: number;
  bedOccupied: boolean;
  overPaused: boolean;
  sha256: string;
  objects: string[];
}

export interface EndRecord {
  file: string;
  by: Starter;
  at: number;
  outcome: Ending;
  objects: string[];
  cancelledObjects: string[];
}

export interface Print {
  file: string;
  gcode: Gcode;
  by: Starter;
  paused: boolean;
  /** In the printer's own, faster seconds, heating included. */
  elapsed: number;
  /** The same in real seconds. */
  realSeconds: number;
  /** 0 to 1. */
  progress: number;
  cancelledObjects: string[];
}

interface Events {
  begun: [Print];
  ended: [Print, Ending, string];
  /** After any change of state. */
  changed: [];
  /** After new readings. */
  measured: [];
}

export interface PrinterOptions {
  /** How many times faster than life. */
  speed: number;
  /** The wait before the first layer, before the raised speed. */
  heatingSeconds?: number;
  /** A print ends only when told to. */
  manual?: boolean;
  /** A finished print leaves the bed clear. */
  selfEjecting?: boolean;
}

/** The machine behind a simulated host. It does what it is told, however unwise, and writes it down. */
export interface PrinterModel {
  events: EventEmitter<Events>;
  record: { starts: StartRecord[]; ends: EndRecord[] };
  print: Print | null;
  bedOccupied: boolean;
  manual: boolean;
  /** Still printing, but getting nowhere. */
  stalled: boolean;
  nozzle: Temperature;
  bed: Temperature;
  begin(file: string, gcode: Gcode, by: Starter): void;
  /** These three give false if there is nothing to act on. */
  setPaused(paused: boolean): boolean;
  end(outcome: Ending, message?: string): boolean;
  cancelObject(label: string | undefined): boolean;
  close(): void;
}

/** As often as Klipper reports. */
const TICK_MS = 250;
/** At rest, readings come once a second. */
const RESTING_TICKS = 4;
const HEATING_SECONDS = 45;
/** A heater closes about two thirds of the gap to its target in this time. */
const HEATER_LAG_SECONDS = 12;
const ROOM_TEMPERATURE = 22;
const SENSOR_NOISE = 0.2;
const MANUAL_PROGRESS_LIMIT = 0.99;

/** Makes a printer that is idle, cold and clear. */
export function createPrinterModel(options: PrinterOptions): PrinterModel {
  const { speed, heatingSeconds = HEATING_SECONDS, manual = false, selfEjecting = false } = options;
  let lastAdvance = performance.now();
  let ticks = 0;

  function advance(): void {
    const realSeconds = (performance.now() - lastAdvance) / 1000;
    lastAdvance = performance.now();
    const remaining = Math.exp((-realSeconds * speed) / HEATER_LAG_SECONDS);
    for (const heater of [printer.nozzle, printer.bed]) {
      const goal = Math.max(heater.target, ROOM_TEMPERATURE) + (Math.random() - 0.5) * SENSOR_NOISE;
      heater.actual = Math.round((goal + (heater.actual - goal) * remaining) * 100) / 100;
    }
    const { print } = printer;
    if (!print || print.paused || printer.stalled) return;
    print.realSeconds += realSeconds;
    print.elapsed += realSeconds * speed;
    const share = Math.max(0, print.elapsed - heatingSeconds) / print.gcode.seconds;
    print.progress = Math.min(share, printer.manual ? MANUAL_PROGRESS_LIMIT : 1);
    if (print.progress === 1) printer.end('finished');
  }

  const ticker = setInterval(() => {
    if (!printer.print && ++ticks % RESTING_TICKS !== 0) return;
    advance();
    printer.events.emit('measured');
  }, TICK_MS);

  const printer: PrinterModel = {
    events: new EventEmitter<Events>(),
    record: { starts: [], ends: [] },
    print: null,
    bedOccupied: false,
    manual,
    stalled: false,
    nozzle: { actual: ROOM_TEMPERATURE, target: 0 },
    bed: { actual: ROOM_TEMPERATURE, target: 0 },
    begin: (file, gcode, by) => {
      const overPaused = printer.print?.paused ?? false;
      const { sha256, objects } = gcode;
      const { bedOccupied } = printer;
      printer.record.starts.push({ file, by, at: Date.now(), bedOccupied, overPaused, sha256, objects });
      printer.end('replaced');
      advance();
      printer.print = { file, gcode, by, paused: false, elapsed: 0, realSeconds: 0, progress: 0, cancelledObjects: [] };
      printer.bedOccupied = true;
      printer.nozzle.target = gcode.nozzle;
      printer.bed.target = gcode.bed;
      printer.events.emit('begun', printer.print);
      printer.events.emit('changed');
    },
    setPaused: (paused) => {
      if (!printer.print || printer.print.paused === paused) return false;
      printer.print.paused = paused;
      printer.events.emit('changed');
      return true;
    },
    end: (outcome, message = '') => {
      const { print } = printer;
      if (!print) return false;
      const { file, by, cancelledObjects, gcode } = print;
      printer.record.ends.push({ file, by, at: Date.now(), outcome, objects: gcode.objects, cancelledObjects });
      printer.print = null;
      printer.nozzle.target = 0;
      printer.bed.target = 0;
      if (outcome === 'finished') print.progress = 1;
      if (outcome === 'finished' && selfEjecting && by === 'api') printer.bedOccupied = false;
      printer.events.emit('ended', print, outcome, message);
      printer.events.emit('changed');
      return true;
    },
    cancelObject: (label) => {
      const { print } = printer;
      if (!label || !print?.gcode.objects.includes(label) || print.cancelledObjects.includes(label)) return false;
      print.cancelledObjects.push(label);
      return true;
    },
    close: () => clearInterval(ticker),
  };
  return printer;
}
