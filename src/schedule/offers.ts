import { estimatePlate } from '../estimate/estimate.js';
import { clearanceFor, type PrintProfile, type Usage } from '../estimate/profile.js';
import { packingArea } from '../nest/bed.js';
import type { Outline, Shape } from '../nest/types.js';
import { remembered, sumOf } from './collections.js';
import type { Farm, Lot, Offer } from './model.js';
import { correctionOf } from './plate.js';
import type { Demand, PrinterState } from './types.js';
import { SECOND } from './units.js';

/** With this many copies on a plate, few layers still wait to cool. */
const CROWD = 8;

type Model = Extract<Demand['work'], { kind: 'model' }>;

/** A lot under one profile, before any printer's corrections. */
interface Sizing {
  shape: Shape;
  profile: PrintProfile;
  alone: Usage;
  shareSeconds: number;
  paddedArea: number;
  /** By bed. */
  fits: Map<string, boolean>;
}

/** Gives what a lot takes on a printer, whatever is loaded, or says that it lacks the settings or the room. */
export type Quote = (lot: Lot, printer: PrinterState) => Offer | 'profile' | 'size';

/** Makes a `Quote` that does its work once for all printers with equal profiles and beds. */
export function createQuote(farm: Farm): Quote {
  const texts = new Map<object, string>();
  const textOf = (value: object): string => remembered(texts, value, () => JSON.stringify(value));
  const sizings = new Map<string, { profile: PrintProfile; byLot: Map<Lot, Sizing> }>();
  const areas = new Map<PrinterState, number>();

  return (lot, printer) => {
    const { work } = lot.demand;
    const scale = printer.timeRatio * SECOND;
    if (work.kind === 'gcode')
      return { alone: work.seconds * scale, share: work.seconds * scale, grams: work.grams, room: 1, model: null };
    const own = printer.profiles[lot.process];
    if (!own) return 'profile';
    if (work.geometry.height > printer.bed.height) return 'size';
    const { profile, byLot } = remembered(sizings, textOf(own), () => ({ profile: own, byLot: new Map() }));
    const sizing = remembered(byLot, lot, () => sizeUp(work, profile, farm.input.spacing));
    if (!remembered(sizing.fits, textOf(printer.bed), () => farm.nester.fits(sizing.shape, printer.bed))) return 'size';
    const correction = correctionOf(printer, lot);
    const alone = sizing.alone.seconds * correction.seconds * scale;
    const area = remembered(areas, printer, () => packingArea(printer.bed));
    return {
      alone,
      share: lot.solo ? alone : sizing.shareSeconds * correction.seconds * scale,
      grams: sizing.alone.grams * correction.grams,
      room: lot.solo ? 1 : Math.min(1, sizing.paddedArea / area),
      model: sizing,
    };
  };
}

function sizeUp(work: Model, profile: PrintProfile, spacing: number): Sizing {
  const { key, outline, features } = work.geometry;
  const usageOf = (copies: number): Usage => estimatePlate([{ features, aids: work, copies }], profile);
  const alone = usageOf(1);
  const clearance = clearanceFor(work, profile);
  return {
    shape: { key: `${key}+${clearance}`, outline, clearance },
    profile,
    alone,
    shareSeconds: Math.min(alone.seconds, usageOf(CROWD + 1).seconds - usageOf(CROWD).seconds),
    paddedArea: paddedArea(outline, clearance + spacing / 2),
    fits: new Map(),
  };
}

/** The area of the outline grown by `reach`. A hole loses no more than it has. */
function paddedArea({ rings, area }: Outline, reach: number): number {
  const grown = sumOf(rings, (ring) => {
    let [length, enclosed] = [0, 0];
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      length += Math.sqrt((ring[i] - ring[j]) ** 2 + (ring[i + 1] - ring[j + 1]) ** 2);
      enclosed += (ring[j] * ring[i + 1] - ring[i] * ring[j + 1]) / 2;
    }
    return enclosed < 0 ? Math.min(-enclosed, length * reach) : length * reach;
  });
  return area + grown + Math.PI * reach ** 2;
}
