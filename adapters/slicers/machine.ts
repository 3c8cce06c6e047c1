import type { PrinterConfig } from '../../src/config/schema.js';
import type { Machine } from '../../src/farm/ports/slicer.js';
import { isCentred } from '../../src/gcode/purge.js';
import type { Hardware } from './engine.js';

/** What most hot ends and beds stand. Definitions and profiles do not say, so hotter printers need it set. */
const USUAL_LIMITS = { nozzle: 275, bed: 120 };

/** Joins what the engine knows of a printer to what the farm file says. */
export function machineOf(printer: PrinterConfig, hardware: Hardware): Machine {
  const { name, shape, width, depth, height, border, obstacles, purgeZones, nozzle } = hardware;
  const keepOut = [...obstacles, ...purgeZones, ...printer.bed.keepOut];
  return {
    name,
    bed: { shape, width, depth, height, margin: printer.bed.margin, border, keepOut },
    originAtCentre: isCentred(hardware.origin, width),
    nozzle,
    maxNozzleTemperature: printer.maxNozzleTemperature ?? USUAL_LIMITS.nozzle,
    maxBedTemperature: printer.maxBedTemperature ?? USUAL_LIMITS.bed,
    objectLabels: printer.objectLabels ?? (printer.host?.type === 'moonraker' ? 'klipper' : 'none'),
  };
}
