import { randomUUID } from 'node:crypto';
import type { HostConfig } from '../../../src/config/schema.js';
import { CAMERA_PATH } from './camera.js';
import { createFaultBoard, FAULTS, type FaultName } from './faults.js';
import { simulateMoonraker } from './moonraker/index.js';
import { simulateOctoPrint } from './octoprint/index.js';
import { createPrinterModel, type PrinterModel, type PrinterOptions } from './printer.js';
import { strangersGcode } from './scan-gcode.js';
import type { Scene } from './scene.js';
import { type ServerOptions, type SimulatedServer, serve } from './server.js';

export { FAULTS, type Fault, type FaultName, faultsOf } from './faults.js';
export type { EndRecord, StartRecord } from './printer.js';

export interface SimulatedPrinterOptions extends ServerOptions, Partial<PrinterOptions> {
  type: HostConfig['type'];
  /** By default a random one. An empty key lets everybody in. */
  apiKey?: string;
  /** The snapshot address that the host gives out, or null for no camera. By default it serves a diagram itself. */
  cameraUrl?: string | null;
}

/** A printer with its host, on loopback. The controls are a person's; each gives false if it had no effect. */
export interface SimulatedPrinter extends Pick<SimulatedServer, 'traffic' | 'close'> {
  host: HostConfig;
  /** What the machine was made to do, whatever its host says. */
  record: PrinterModel['record'];
  /** The machine as it is now. */
  look(): { state: 'idle' | 'printing' | 'paused'; file: string | null; progress: number; bedOccupied: boolean };
  /** The names stored on the host. */
  files(): string[];
  /** Starts a print that is not the farm's; `seconds` is before the raised speed. */
  startPrint(print?: { name?: string; seconds?: number }): boolean;
  pause(): boolean;
  resume(): boolean;
  cancel(): boolean;
  fail(message?: string): boolean;
  finish(): boolean;
  /** Has no effect during a print. */
  clearBed(): boolean;
  /** In manual mode a print ends only when told to. */
  setManual(manual: boolean): void;
  /** Throws if this kind of host cannot have the fault. */
  inject(fault: FaultName): void;
  /** Ends one fault, or all. */
  heal(fault?: FaultName): void;
  /** Whether a fault still lasts or still waits for its chance. */
  hasFault(fault: FaultName): boolean;
}

/** An hour's print takes a minute. */
const DEFAULT_SPEED = 60;

/** Starts a simulated printer that is idle and has a clear bed. */
export async function startSimulatedPrinter(options: SimulatedPrinterOptions): Promise<SimulatedPrinter> {
  const { type, apiKey = randomUUID(), cameraUrl = `${CAMERA_PATH}?action=snapshot` } = options;
  const printer = createPrinterModel({ ...options, speed: options.speed ?? DEFAULT_SPEED });
  const faults = createFaultBoard();
  const acceptsKey = (key: unknown): boolean => !faults.has('key-revoked') && (!apiKey || key === apiKey);
  const scene: Scene = { printer, faults, files: new Map(), cameraUrl, acceptsKey };
  const host = type === 'octoprint' ? simulateOctoPrint(scene) : simulateMoonraker(scene);
  const server = await serve(scene, host, options).catch((error: unknown) => {
    printer.close();
    throw error;
  });

  const simulated: SimulatedPrinter = {
    host: { type, url: server.url, ...(apiKey ? { apiKey } : {}) },
    record: printer.record,
    look: () => {
      const { print, bedOccupied } = printer;
      if (!print) return { state: 'idle', file: null, progress: 0, bedOccupied };
      return { state: print.paused ? 'paused' : 'printing', file: print.file, progress: print.progress, bedOccupied };
    },
    files: () => [...scene.files.keys()],
    traffic: server.traffic,
    startPrint: ({ name = `by_hand_${printer.record.starts.length + 1}.gcode`, seconds } = {}) => {
      if (!host.canStart()) return false;
      const gcode = scene.files.get(name) ?? strangersGcode(seconds);
      scene.files.set(name, gcode);
      printer.begin(name, gcode, 'person');
      return true;
    },
    pause: () => printer.setPaused(true),
    resume: () => printer.setPaused(false),
    cancel: () => printer.end('cancelled'),
    fail: (message = 'Move out of range') => printer.end('failed', message),
    finish: () => printer.end('finished'),
    clearBed: () => {
      if (printer.print) return false;
      printer.bedOccupied = false;
      return true;
    },
    setManual: (manual) => {
      printer.manual = manual;
    },
    inject: (fault) => {
      if (!FAULTS[fault]?.hosts.includes(type)) throw new Error(`A simulated ${type} has no fault named ${fault}`);
      faults.inject(fault);
    },
    heal: faults.heal,
    hasFault: faults.has,
    close: () => {
      printer.close();
      return server.close();
    },
  };

  const stallChanged = (): void => {
    printer.stalled = faults.has('stall');
  };
  faults.on(['stall'], stallChanged, stallChanged);
  faults.on(['person-pauses'], simulated.pause);
  faults.on(['person-cancels'], simulated.cancel);
  faults.on(['person-starts'], simulated.startPrint);
  faults.on(['print-fails'], simulated.fail);
  return simulated;
}
