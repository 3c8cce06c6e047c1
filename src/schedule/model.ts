import { shareOf } from '../common/budget.js';
import type { PrintProfile, Usage } from '../estimate/profile.js';
import type { Nester, Placement, Search, Shape } from '../nest/types.js';
import type { Calendar, Span } from './calendar.js';
import type { Demand, PrinterState, ScheduleInput } from './types.js';

// The scheduler's own view of its input. Durations are real ones, in milliseconds.

/** The time, and when the operators allow what. */
export interface Hours {
  now: number;
  calendar: Calendar;
  changeover: number;
  /** Nothing may print while nobody is in. */
  attendedOnly: boolean;
}

/** What holds for the whole of one call. */
export interface Farm extends Hours {
  input: ScheduleInput;
  nester: Nester;
  search: Search;
}

/** The wanted copies of one part. */
export interface Lot {
  /** Its place in `ScheduleInput.demand`, and in every array of counts or offers. */
  index: number;
  demand: Demand;
  process: string;
  /** Lots of one kind can share a plate, unless they are `solo`. All solo lots are of one kind. */
  kind: string;
  solo: boolean;
  /** Its priority, raised by its age. */
  level: number;
  /** Infinite if it has no date. */
  due: number;
}

/** What one copy of a lot takes on one printer. */
export interface Offer {
  /** On a plate of its own. */
  alone: number;
  /** What it adds to a plate that is already busy. */
  share: number;
  grams: number;
  /** The part of the packing area that it takes with its spacing; 1 for a solo lot. */
  room: number;
  /** Null for ready G-code. */
  model: { shape: Shape; profile: PrintProfile } | null;
}

/** A printer with what it can print as it is loaded now. */
export interface Machine {
  state: PrinterState;
  /** By lot; missing where it cannot take the lot. */
  offers: (Offer | undefined)[];
  /** The longest plate of several copies. */
  longest: number;
}

/** Where a machine's next plate would begin. */
export interface Position {
  machine: Machine;
  /** When it is idle with a clear bed. */
  readyAt: number;
  /** Filament that may be used; infinite if nobody said. */
  grams: number;
}

/** A machine's position once all that is committed has been printed. */
export interface Lane extends Position {
  /** When the waiting plate runs, if it is kept. */
  waiting: Span | null;
}

/** Copies to share among lanes that no other pool uses. */
export interface Pool {
  lanes: Lane[];
  lots: Lot[];
  /** By lot. */
  counts: number[];
}

/** `seconds` is the slicer's expected figure, and `duration` the real time. Never changed once made. */
export interface Plate extends Usage {
  /** One for each copy. */
  lots: Lot[];
  copySeconds: number[];
  duration: number;
  /** Null if it is only forecast by area, or is ready G-code. */
  placements: Placement[] | null;
}

/** The plates of each lane of a pool, in order. */
export type Plan = Plate[][];

/** The offer of a machine that is known to take the lot. */
export function offerOf(machine: Machine, lot: Lot): Offer {
  const offer = machine.offers[lot.index];
  if (!offer) throw new Error(`Printer ${machine.state.id} cannot take part ${lot.demand.partId}`);
  return offer;
}

/** Whether the lane's plate at `place` must be laid out, rather than forecast by area. */
export function needsLayout(farm: Farm, lane: Lane, place: number): boolean {
  return farm.input.layouts === 'all' || (place === 0 && !lane.waiting);
}

/** The same farm with a share of what is left of the budget. */
export function withShare(farm: Farm, share: number): Farm {
  return { ...farm, search: { ...farm.search, budget: shareOf(farm.search.budget, share) } };
}
