import type { FarmConfig } from '../config/schema.js';
import { createCalendar } from '../schedule/calendar.js';
import { type Context, found, record } from './context.js';
import { gcodePath, partPreview, plateModel, platePicture } from './downloads.js';
import { reconcile, tidy } from './housekeeping.js';
import { cancelCopy, commandPrint, decideJob, snapshotOf } from './jobs/control.js';
import { changeOrder, setOrderState } from './orders/change-order.js';
import { changePart, choosePose, releasePart } from './orders/change-part.js';
import { createDesk, type Desk } from './orders/desk.js';
import { createPlanner } from './planning/planner.js';
import { createSlicingQueue } from './planning/slicing-queue.js';
import type { Refusal } from './ports/order-desk.js';
import { clearBed } from './printers/clear-bed.js';
import { applyConfig, type Connect } from './printers/roster.js';
import { loadFilament, releasePrinter, setDispatch, setMaintenance } from './printers/settings.js';
import { forecastModel, forecastPlate } from './views/forecast.js';
import { createViews, type Views } from './views/index.js';

/** What an operator can do or fetch. The last argument of an action names who did it, for the history. */
const OPERATIONS = {
  ...{ clearBed, loadFilament, setMaintenance, releasePrinter, setDispatch, commandPrint, snapshotOf },
  ...{ setOrderState, changeOrder, changePart, releasePart, choosePose, decideJob, cancelCopy },
  ...{ gcodePath, plateModel, platePicture, partPreview, forecastPlate, forecastModel, dismiss, noteRefusals },
};

type Operations = {
  [Name in keyof typeof OPERATIONS]: (typeof OPERATIONS)[Name] extends (
    context: Context,
    ...rest: infer Rest
  ) => infer Result
    ? (...rest: Rest) => Result
    : never;
};

export interface FarmOptions
  extends Pick<Context, 'store' | 'files' | 'slicer' | 'presets' | 'workshop' | 'clock' | 'log' | 'config'> {
  connect: Connect;
  /** Whether more files are on their way in, so that a batch should wait for them. */
  arriving?(): boolean;
}

/** `stored`: orders, jobs, beds or the plan changed. `live`: only temperatures, progress and the like. */
export type FarmChange = 'stored' | 'live';

export interface Farm extends Operations {
  context: Context;
  desk: Desk;
  view: Views;
  /** Puts a new farm file in force. */
  configure(config: FarmConfig): Promise<void>;
  /** Shows a fault of the daemon's own among the things that need a person; null takes it away. */
  setTrouble(topic: string, text: string | null): void;
  /** Listeners are called very often, and never inside a transaction. Gives the function that unsubscribes. */
  subscribe(listener: (change: FarmChange) => void): () => void;
  /** The periodic work. */
  reconcile(): void;
  replan(): void;
  tidy(): Promise<void>;
  /** Whether orders are being read or planned. */
  busy(): boolean;
  /** Stops acting. Running prints go on, and the store stays open. */
  close(): Promise<void>;
}

/** Starts running the farm: it follows the printers, plans, slices and dispatches until it is closed. */
export async function startFarm({ connect, arriving, ...parts }: FarmOptions): Promise<Farm> {
  const listeners = new Set<(change: FarmChange) => void>();
  const pending = new Set<FarmChange>();
  let version = 0;
  let closed = false;
  let configuring = Promise.resolve();

  function announce(change: FarmChange): void {
    if (change === 'stored') version++;
    if (pending.has(change)) return;
    pending.add(change);
    setImmediate(() => {
      pending.delete(change);
      if (!closed) for (const listener of listeners) listener(change);
    });
  }

  const context: Context = {
    ...parts,
    calendar: createCalendar(null),
    stations: new Map(),
    schedule: null,
    arrivals: new Map(),
    troubles: new Map(),
    version: () => version,
    changed() {
      announce('stored');
      planner.request();
    },
    refreshed: () => announce('live'),
  };
  const desk = createDesk(context);
  const slicing = createSlicingQueue(context);
  const planner = createPlanner(context, {
    arriving: () => desk.busy() || (arriving?.() ?? false),
    planned() {
      announce('stored');
      slicing.review();
    },
  });
  const bound = Object.entries(OPERATIONS).map(([name, operation]) => [
    name,
    (...rest: unknown[]) => Reflect.apply(operation, undefined, [context, ...rest]),
  ]);

  const farm: Farm = {
    ...(Object.fromEntries(bound) as Operations),
    context,
    desk,
    view: createViews(context),
    configure(config) {
      const applied = configuring.then(() => (closed ? undefined : applyConfig(context, config, connect)));
      configuring = applied.catch(() => {});
      return applied;
    },
    setTrouble(topic, text) {
      if ((context.troubles.get(topic) ?? null) === text) return;
      if (text === null) context.troubles.delete(topic);
      else context.troubles.set(topic, text);
      announce('stored');
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    reconcile: () => reconcile(context),
    replan: planner.request,
    tidy: () => tidy(context),
    busy: () => desk.busy() || planner.busy(),
    async close() {
      closed = true;
      await configuring;
      await Promise.all([
        planner.close(),
        slicing.close(),
        ...[...context.stations.values()].map((each) => each.close()),
      ]);
    },
  };
  await farm.configure(parts.config);
  return farm;
}

/** Shows refused files among the things that need a person, until they are dismissed. */
function noteRefusals(context: Context, refusals: Refusal[]): void {
  for (const { file, reason } of refusals)
    record(context, 'file-refused', `${file} was refused: ${reason}`, { unread: true });
}

function dismiss(context: Context, eventId: number): void {
  found(context.store.events, eventId, 'event');
  context.store.events.update(eventId, { unread: false });
  context.changed();
}
