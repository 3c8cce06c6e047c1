import type { PartFeatures } from '../estimate/features.js';
import type { Aids, PrintProfile, Process, Usage } from '../estimate/profile.js';
import type { Bed, Outline, Placement } from '../nest/types.js';

// Every instant here is in milliseconds since 1970; every duration says its unit. All of it is plain data.

export type Strategy = 'best' | 'paper';

/** A posed part, ready to be nested and estimated. */
export interface PartGeometry {
  /** Equal keys mean equal geometry, so work on one is reused for the other. */
  key: string;
  outline: Outline;
  height: number;
  features: PartFeatures;
}

/** Copies of one part that are on no plate yet. */
export interface Demand {
  partId: string;
  orderId: string;
  copies: number;
  /** A model to nest, or ready G-code that takes a plate to itself for each copy. */
  work: ({ kind: 'model'; geometry: PartGeometry } & Aids) | ({ kind: 'gcode' } & Usage);
  process: Process;
  /** Null means any. Materials and colours compare without regard to case. */
  colour: string | null;
  nozzle: number | null;
  /** A printer needs all of these. */
  tags: string[];
  /** Null means any. */
  printers: string[] | null;
  /** Higher goes first. */
  priority: number;
  due: number | null;
  arrivedAt: number;
  /** Each copy gets a plate to itself. */
  alone?: boolean;
}

export interface Filament {
  material: string;
  colour: string | null;
  /** What is left on the spool once the running plate has ended; null if nobody said. */
  grams: number | null;
}

/** A plate that is printing, or sliced and waiting. */
export interface CommittedPlate extends Usage {
  copies: { partId: string; orderId: string }[];
}

export interface PrinterState {
  id: string;
  bed: Bed;
  nozzle: number;
  tags: string[];
  loaded: Filament;
  /** By `processKey`, for each demanded process that it could print, loaded or not. Printers may share objects. */
  profiles: Record<string, PrintProfile>;
  /** Sliced over estimated usage, by `processKey`, learnt from real slices. Absent means 1. */
  corrections: Record<string, Usage>;
  /** The least correction for a part, by its id, after a plate with it was sliced past a limit. */
  floors?: Record<string, Usage>;
  /** Real over sliced time, learnt from finished jobs. */
  timeRatio: number;
  hourlyCost: number;
  /** It clears its own bed, which takes this long; null if it needs a visit. */
  ejectSeconds: number | null;
  /** Why it takes no new plate now, such as "offline"; null if it does. */
  unavailable: string | null;
  /** When its present print ends; `now` or earlier if there is none. */
  freeAt: number;
  /** Whether the bed is clear at `freeAt` without anybody's help. */
  bedClear: boolean;
  /** Its print is paused, so `freeAt` holds only if somebody resumes it. */
  paused?: boolean;
  /** It waits for a person who has seen to other printers instead. It gets only work that no other can take. */
  passedOver?: boolean;
  running: CommittedPlate | null;
  /** Its copies are not counted in `Demand.copies`; they return to the pool if the plate is given up. */
  waiting: CommittedPlate | null;
}

export interface OperatorRules {
  timezone: string;
  /** Such as "Mon-Fri 08:00-18:00". */
  hours: string[];
  /** Such as "2027-01-01" or "2027-08-02..2027-08-13". */
  daysOff: string[];
  changeoverMinutes: number;
  /** False forbids printing while nobody is in. */
  printUnattended: boolean;
}

export interface ScheduleInput {
  now: number;
  strategy: Strategy;
  printers: PrinterState[];
  /** Holds an entry, with 0 copies if need be, for every part on a waiting plate. */
  demand: Demand[];
  /** Copies that may not be printed yet. They are forecast, and get no plate. */
  held?: Demand[];
  /** The last plan's filament changes, which this one keeps if it can. */
  proposed?: FilamentChange[];
  spacing: number;
  maxHours: number;
  /** Null means always staffed, with no changeover. */
  operators: OperatorRules | null;
  /** Price of a kilogram, by material in upper case. */
  prices: Record<string, number>;
  /** `all` lays out every plate; `next` only those that can be committed, and forecasts the rest by area. */
  layouts: 'all' | 'next';
}

export interface PlannedCopy {
  partId: string;
  /** Null for ready G-code, and on a forecast plate that was not laid out. */
  placement: Placement | null;
  /** The estimate for this copy on this printer. */
  seconds: number;
}

/** `seconds` is the corrected estimate of the slicer's figure; `endAt` also counts the printer's time ratio. */
export interface PlannedPlate extends Usage {
  process: Process;
  copies: PlannedCopy[];
  startAt: number;
  endAt: number;
  /** The share of the packing area under parts. */
  coverage: number;
}

export interface PrinterPlan {
  id: string;
  /** When its waiting plate will run; null if it has none or the plate is to be given up. */
  waiting: { startAt: number; endAt: number } | null;
  /** What follows. If `waiting` is null, the first is laid out and ready to commit. */
  plates: PlannedPlate[];
}

export interface UnplacedWork {
  partId: string;
  copies: number;
  cause: 'size' | 'time' | 'filament' | 'spool' | 'printer' | 'unavailable';
  reason: string;
}

export interface FilamentChange {
  printerId: string;
  material: string;
  colour: string | null;
  /** The parts that it would free. */
  partIds: string[];
}

export interface OrderForecast {
  orderId: string;
  /** When its last print ends; null while some of it is held or cannot be placed. */
  finishAt: number | null;
  /** In place of `finishAt`: when it would end if the way were cleared now. Absent if no printer could finish it. */
  provisionalAt?: number;
  late: boolean;
  /** Printer hours and filament of its copies that have yet to end, where a printer of the farm could take them. */
  cost: number;
}

export interface Schedule {
  printers: PrinterPlan[];
  unplaced: UnplacedWork[];
  filamentChanges: FilamentChange[];
  orders: OrderForecast[];
}
