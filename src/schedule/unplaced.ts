import { filamentName } from '../common/text.js';
import { assess, OBSTACLES, type Obstacle, suits } from './fit.js';
import type { Farm, Lot, Offer } from './model.js';
import type { Quote } from './offers.js';
import type { Demand, PrinterState, UnplacedWork } from './types.js';
import { HOUR } from './units.js';

/** A reason names at most this many printers. */
const MAX_NAMES = 4;

/** Copies that are on no plate, with the printers on which other filament would free them. */
export interface Blocked {
  lot: Lot;
  work: UnplacedWork;
  couldLoad: PrinterState[];
}

/** Says why copies are on no plate, from the printers that came nearest to taking them. */
export function explain(farm: Farm, quote: Quote, states: readonly PrinterState[], lot: Lot, copies: number): Blocked {
  const { demand } = lot;
  const verdicts = states.map((printer) => ({ printer, verdict: assess(farm, quote, lot, printer) }));
  const blocked = (cause: UnplacedWork['cause'], reason: string, couldLoad: PrinterState[] = []): Blocked => ({
    lot,
    work: { partId: demand.partId, copies, cause, reason },
    couldLoad,
  });
  const capable = verdicts.flatMap(({ printer, verdict }) => (typeof verdict === 'string' ? [] : { printer, verdict }));
  if (capable.length === 0) {
    const obstacle = OBSTACLES.findLast((name) => verdicts.some(({ verdict }) => verdict === name));
    if (!obstacle) return blocked('printer', 'the farm has no printers; add one to the farm file');
    const nearest = verdicts.filter(({ verdict }) => verdict === obstacle).map(({ printer }) => printer);
    const cause = obstacle === 'size' ? 'size' : obstacle === 'hours' || obstacle === 'shift' ? 'time' : 'printer';
    return blocked(cause, describe(farm, quote, lot, obstacle, nearest));
  }

  const printers = capable.map(({ printer }) => printer);
  const available = printers.filter((printer) => printer.unavailable === null);
  const loaded = printers.filter((printer) => suits(printer.loaded, demand));
  const low = capable.filter(({ printer }) => available.includes(printer) && loaded.includes(printer));
  if (low.length > 0) {
    const grams = Math.ceil(Math.min(...low.map(({ verdict }) => verdict.grams)));
    const names = listOf(low.map(({ printer }) => printer.id));
    return blocked(
      'spool',
      `needs ${grams} g of ${filamentOf(demand)} a copy, more than will be left on ${names}; load a new spool`,
    );
  }
  if (available.length === 0 || loaded.length > 0) {
    const away = (loaded.length > 0 ? loaded : printers).map(({ id, unavailable }) => `${id} (${unavailable})`);
    return blocked('unavailable', `waits for ${listOf(away)}`, available);
  }
  const names = listOf(available.map(({ id }) => id));
  return blocked(
    'filament',
    `no printer that can take it has ${filamentOf(demand)} loaded; load it on ${names}`,
    available,
  );
}

function describe(farm: Farm, quote: Quote, lot: Lot, obstacle: Obstacle, nearest: PrinterState[]): string {
  const { printers, tags, nozzle, process, work } = lot.demand;
  const among = nearest.length < farm.input.printers.length ? 'no printer that it may use' : 'no printer';
  const fastest = (scale: (printer: PrinterState, offer: Offer) => number): string => {
    const times = nearest.map((printer) => {
      const offer = quote(lot, printer);
      return typeof offer === 'string' ? Infinity : scale(printer, offer);
    });
    return `takes ${Math.ceil((Math.min(...times) / HOUR) * 10) / 10} h on the fastest printer that can hold it`;
  };
  switch (obstacle) {
    case 'name':
      return printers?.length
        ? `is tied to ${listOf(printers)}, which the farm does not have`
        : 'may use none of the printers in the farm file';
    case 'tags':
      return `${among} has ${tags.length > 1 ? 'all the tags' : 'the tag'} ${tags.join(', ')}`;
    case 'nozzle':
      return `${among} has a ${nozzle} mm nozzle`;
    case 'profile':
      return `${among} has settings for ${process.material} at the quality "${process.quality}"`;
    case 'size':
      return work.kind === 'model' ? tooBig(work, nearest) : 'fits no bed';
    case 'hours':
      return `${fastest((printer, offer) => offer.alone / printer.timeRatio)}, and plates.maxHours is ${farm.input.maxHours}; raise that or choose a faster quality`;
    case 'shift':
      return `${fastest((_, offer) => offer.alone)}, the longest shift is ${rounded(farm.calendar.longestShift / HOUR)} h, and operators.printUnattended is false`;
  }
}

function tooBig(work: Extract<Demand['work'], { kind: 'model' }>, printers: PrinterState[]): string {
  const { outline, height } = work.geometry;
  const [width, depth] = [0, 1].map((axis) => {
    const values = outline.rings.flatMap((ring) => ring.filter((_, i) => i % 2 === axis));
    return values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity);
  });
  const beds = printers.map(({ bed }) => bed).sort((a, b) => b.width * b.depth - a.width * a.depth);
  const tallEnough = beds.find((bed) => bed.height >= height);
  const bed = tallEnough ?? beds.reduce((a, b) => (b.height > a.height ? b : a));
  const floor = (bed.shape === 'round' ? [bed.width] : [bed.width, bed.depth]).map((side) => side - 2 * bed.margin);
  const takes = `${bed.shape === 'round' ? 'Ø ' : ''}${[...floor, bed.height].map(rounded).join(' × ')} mm`;
  const aids = [work.brim ? 'brim' : [], work.supports ? 'supports' : []].flat().join(' and ');
  const size = `${[width, depth, height].map(rounded).join(' × ')} mm as posed${aids && tallEnough ? `, plus its ${aids}` : ''}`;
  const which = !tallEnough
    ? 'tallest printer'
    : tallEnough === beds[0]
      ? 'largest bed'
      : 'largest bed with the height';
  return `too big: ${size}; the ${which} takes ${takes}`;
}

function filamentOf({ colour, process }: Demand): string {
  return filamentName({ material: process.material, colour });
}

function listOf(names: readonly string[]): string {
  const more = names.length - MAX_NAMES;
  return more > 0 ? `${names.slice(0, MAX_NAMES).join(', ')} or ${more} more` : names.join(' or ');
}

function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}
