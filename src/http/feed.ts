import { messageOf } from '../common/errors.js';
import type { Farm } from '../farm/farm.js';
import { viewEvent } from '../farm/views/events.js';
import type { PrinterView } from '../farm/views/printers.js';

/** Changes are gathered for this long: briefly at first, and longer while they keep coming. */
const GATHER_MS = { first: 100, between: 1000 };

/** The operators' hours begin and end with no change in the farm to say so. */
const CLOCK_MS = 30_000;

export type Send = (bytes: Uint8Array) => void;

/** Turns the farm's changes into server-sent events. Each is made once, however many are listening. */
export interface Feed {
  /** Sends the present state at once, and changes from then on. Gives the function that stops them. */
  join(send: Send): () => void;
}

export function message(name: string, data: unknown): Uint8Array {
  return Buffer.from(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
}

export function createFeed(farm: Farm): Feed {
  const { store, clock, log } = farm.context;
  const listeners = new Set<Send>();
  let known = new Map<string, PrinterView>();
  let attention = '';
  let lastEvent = 0;
  let version = 0;
  let sentAt = 0;
  let timer: NodeJS.Timeout | undefined;
  let unsubscribe = (): void => {};

  function broadcast(name: string, data: unknown): void {
    const bytes = message(name, data);
    for (const send of listeners) send(bytes);
  }

  function flush(): void {
    sentAt = clock.steady();
    const printers = farm.view.printers();
    const before = known;
    known = new Map(printers.map((printer) => [printer.id, printer]));
    if ([...known.keys()].join() === [...before.keys()].join()) {
      const patches = printers.flatMap((printer) => patchOf(before.get(printer.id) as PrinterView, printer));
      if (patches.length > 0) broadcast('patch', patches);
    } else broadcast('printers', printers);
    const needs = farm.view.attention();
    // The time of the next visit drifts with every report, and is worth sending only by the minute.
    const gist = JSON.stringify({ ...needs, nextVisit: needs.nextVisit?.at.slice(0, 16) });
    if (gist !== attention) broadcast('attention', needs);
    attention = gist;
    if (version === farm.context.version()) return;
    version = farm.context.version();
    for (const event of store.events.select('WHERE id > ? ORDER BY id', lastEvent)) {
      broadcast('event', viewEvent(event));
      lastEvent = event.id;
    }
    broadcast('change', { version });
  }

  function gather(): void {
    const flushLater = (): void => {
      timer = undefined;
      try {
        flush();
      } catch (error) {
        log.error({}, `The event stream could not be fed: ${messageOf(error)}`);
      }
    };
    timer ??= setTimeout(flushLater, Math.max(GATHER_MS.first, sentAt + GATHER_MS.between - clock.steady()));
  }

  return {
    join(send) {
      if (listeners.size === 0) {
        lastEvent = farm.view.events({ limit: 1 })[0]?.id ?? 0;
        flush();
        const stopChanges = farm.subscribe(gather);
        const ticks = setInterval(gather, CLOCK_MS);
        unsubscribe = () => {
          stopChanges();
          clearInterval(ticks);
        };
      } else flush();
      send(message('printers', [...known.values()]));
      send(message('attention', farm.view.attention()));
      listeners.add(send);
      return () => {
        if (!listeners.delete(send) || listeners.size > 0) return;
        unsubscribe();
        clearTimeout(timer);
        timer = undefined;
      };
    },
  };
}

function patchOf(before: PrinterView, after: PrinterView): Partial<PrinterView>[] {
  const keys = Object.keys(after) as (keyof PrinterView)[];
  const changed = keys.filter(
    (key) => before[key] !== after[key] && JSON.stringify(before[key]) !== JSON.stringify(after[key]),
  );
  return changed.length === 0 ? [] : [{ id: after.id, ...Object.fromEntries(changed.map((key) => [key, after[key]])) }];
}
