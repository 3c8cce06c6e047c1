import { sumOf } from './collections.js';
import { fillByArea, fillByNesting } from './fill.js';
import type { Recipe } from './load.js';
import { type Farm, type Lot, offerOf, type Plate, type Position } from './model.js';
import type { Mix } from './queue.js';
import { OVERRUN, readyAfter, riskOf, spanOf } from './timeline.js';
import { DAY, HOUR, MINUTE } from './units.js';

/** Idle time below this is not worth another visit, or a change in the order of work. */
export const SMALL_LOSS = 45 * MINUTE;
/** Plates of higher priority may end this much later than LPT says, as a share, since LPT knows no changeovers. */
const PRIORITY_SLACK = 0.1;
/** What is left of such work after that time goes on plates of at least this length, not on one plate a copy. */
const LEFTOVER_LENGTH = 3 * HOUR;
/** Rounding must not shut out a copy that ends right on the horizon. */
const ROUNDING = 1;

/** The work that is left, as a printer sees it when its turn comes. */
export interface Outlook {
  queue: readonly Lot[];
  left: readonly number[];
  /** When everything should be finished. No plate runs past it. */
  horizon: number;
  /** When the work of each priority should be finished; the lowest has no entry. */
  finishByPriority: ReadonlyMap<number, number>;
  printers: number;
  cautious: boolean;
  mix: Mix;
}

interface Choice {
  recipe: Recipe;
  plate: Plate;
  loss: number;
}

/** The next plate for a printer: the most pressing work, at a length that suits the operators' hours. */
export function composePlate(farm: Farm, position: Position, outlook: Outlook, layOut: boolean): Plate | null {
  const recipe = recipeFor(farm, position, outlook);
  const rough = recipe && choose(farm, recipe, outlook, fillByArea);
  if (!recipe || !rough || !layOut) return rough?.plate ?? null;
  const plate = fillByNesting(farm, rough.recipe);
  if (plate && lossOf(farm, recipe, outlook, plate) <= rough.loss + SMALL_LOSS) return plate;
  return choose(farm, recipe, outlook, fillByNesting)?.plate ?? null;
}

/** How long the printer can be expected to stand after a plate, waiting for somebody to come. */
export function idleAfter(farm: Farm, { machine, readyAt }: Position, duration: number, horizon: number): number {
  const span = spanOf(farm, readyAt, duration);
  const gap = Math.min(horizon, readyAfter(farm, machine, span.to)) - span.to - farm.changeover;
  if (machine.state.ejectSeconds !== null || farm.attendedOnly) return 0;
  return Math.max(0, gap) + Math.min(riskOf(farm, machine, span), Math.max(0, horizon - span.to));
}

function recipeFor(farm: Farm, position: Position, outlook: Outlook): Recipe | null {
  const { machine, readyAt, grams } = position;
  const { left, horizon, cautious, mix } = outlook;
  const lots = outlook.queue.filter((lot) => {
    const offer = machine.offers[lot.index];
    return offer && left[lot.index] > 0 && offer.grams <= grams && readyAt + offer.alone <= horizon + ROUNDING;
  });
  if (lots.length === 0) return null;
  const shortest = lots.reduce((least, lot) => Math.min(least, offerOf(machine, lot).alone), Infinity);
  const startFor = (duration: number): number => spanOf(farm, readyAt, duration).from;
  // Work that needs most of a shift would never find one free if shorter work could always slip in first.
  const head = offerOf(machine, lots[0]).alone;
  const waitsForHead = outranksRest(lots) && startFor(head) - readyAt < DAY && startFor(shortest) > readyAt;
  const start = startFor(waitsForHead ? head : shortest);
  const shift = farm.attendedOnly ? farm.calendar.staffedUntil(start) - start : Infinity;
  const limit = Math.min(shift, horizon + ROUNDING - start);
  const lengths = new Map<number, number>();
  for (const [priority, finish] of outlook.finishByPriority) {
    const work = sumOf(lots, (lot) =>
      lot.demand.priority >= priority ? left[lot.index] * offerOf(machine, lot).share : 0,
    );
    const length = finish + (finish - farm.now) * PRIORITY_SLACK - start;
    lengths.set(priority, Math.max(length, work / outlook.printers, length < head ? LEFTOVER_LENGTH : 0));
  }
  const target = Math.min(limit, machine.longest, shift / (1 + OVERRUN));
  const lengthFor = (priority: number): number => lengths.get(priority) ?? Infinity;
  return { position, start, lots, left, limit, target, lengthFor, cautious, mix };
}

/** Tries the queue as it stands; if that leaves the printer idle, a shorter plate and then longer ones. */
function choose(farm: Farm, plain: Recipe, outlook: Outlook, fill: typeof fillByArea): Choice | null {
  const attempt = (recipe: Recipe): Choice | null => {
    const plate = fill(farm, recipe);
    return plate && { recipe, plate, loss: lossOf(farm, plain, outlook, plate) };
  };
  let best = attempt(plain);
  if (!best || best.loss <= SMALL_LOSS) return best;
  for (const recipe of alternatives(farm, plain, best.plate)) {
    const other = attempt(recipe);
    if (other && other.loss < best.loss - SMALL_LOSS / 2 && keepsHead(farm, plain, other.plate)) best = other;
    if (best.loss <= SMALL_LOSS) break;
  }
  return best;
}

function lossOf(farm: Farm, { position, lots, left }: Recipe, { horizon }: Outlook, plate: Plate): number {
  const takesAll = plate.lots.length === sumOf(lots, (lot) => left[lot.index]);
  return takesAll ? 0 : idleAfter(farm, position, plate.duration, horizon);
}

function* alternatives(farm: Farm, plain: Recipe, plate: Plate): Generator<Recipe> {
  const { start, lots, position } = plain;
  const gaps = farm.calendar.unstaffed(start, start + plate.duration * (1 + OVERRUN) + farm.changeover + 1);
  for (const { from } of gaps.reverse()) {
    const length = (from - farm.changeover - start) / (1 + OVERRUN);
    if (length >= SMALL_LOSS && length < plate.duration) yield { ...plain, limit: length, target: length };
  }

  const soon = farm.calendar.nextStaffed(start + plain.target) + DAY;
  const isPressing = (lot: Lot): boolean =>
    (lot.due > start && lot.due < soon) || (lot === lots[0] && outranksRest(lots));
  const pressing = lots.filter(isPressing);
  const dense = lots
    .filter((lot) => !isPressing(lot))
    .map((lot) => {
      const { share, room } = offerOf(position.machine, lot);
      return { lot, priority: lot.demand.priority, density: share / room };
    })
    .sort((a, b) => b.priority - a.priority || b.density - a.density)
    .map(({ lot }) => lot);
  yield { ...plain, mix: 'none', lots: [...pressing, ...dense] };
  const otherKinds = [...pressing, ...dense].filter((lot) => lot.kind !== plate.lots[0].kind);
  if (otherKinds.length > 0) yield { ...plain, mix: 'none', lots: otherKinds };
}

function outranksRest(lots: readonly Lot[]): boolean {
  return lots[0].level > lots[lots.length - 1].level;
}

/** The head of the queue may be passed over only if it outranks nothing and loses no due date by it. */
function keepsHead(farm: Farm, { position: { machine }, start, lots }: Recipe, plate: Plate): boolean {
  const [head] = lots;
  if (plate.lots.includes(head)) return true;
  const { alone } = offerOf(machine, head);
  const afterwards = readyAfter(farm, machine, start + plate.duration) + alone * (1 + OVERRUN);
  return !outranksRest(lots) && (afterwards <= head.due || start + alone > head.due);
}
