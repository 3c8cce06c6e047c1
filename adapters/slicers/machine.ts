import { InputError } from '../../src/common/errors.js';
import type { PrinterConfig } from '../../src/config/schema.js';
import type { Machine } from '../../src/farm/ports/slicer.js';
import { isCentred } from '../../src/gcode/purge.js';
import type { Hardware, Temperatures } from './engine.js';

/** What most hot ends and beds stand. Definitions and profiles do not say, so hotter printers need it set. */
const USUAL_LIMITS = { nozzle: 275, bed: 120 };

/** One printer whose materials and qualities differ: the first, with the room that any of them needs. */
export function roomiest(variants: readonly Hardware[]): Hardware {
  const zones = variants.flatMap(({ purgeZones }) => purgeZones);
  return {
    ...variants[0],
    border: Math.max(...variants.map(({ border }) => border)),
    purgeZones: [...new Map(zones.map((zone) => [JSON.stringify(zone), zone])).values()],
    hasHeatedBed: variants.some(({ hasHeatedBed }) => hasHeatedBed),
  };
}

/** Refuses a material that the printer may not get hot enough for, so that no plate of it is planned there. */
export function checkHeat(material: string, { nozzle, bed }: Temperatures, machine: Machine): void {
  const refuse = (part: string, needed: number, key: 'maxNozzleTemperature' | 'maxBedTemperature'): void => {
    if (needed <= machine[key]) return;
    throw new InputError(`${material} needs the ${part} at ${needed} °C, but the printer's ${key} is ${machine[key]}.`);
  };
  refuse('nozzle', nozzle, 'maxNozzleTemperature');
  refuse('bed', bed, 'maxBedTemperature');
}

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
