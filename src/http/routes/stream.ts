import { setMaxListeners } from 'node:events';
import { authenticate } from '../authenticate.js';
import { createFeed, message, type Send } from '../feed.js';
import type { AddRoute } from '../route.js';
import type { Services } from '../services.js';

/** Keeps proxies from closing a quiet stream, and lets the client notice a dead one. */
const PING_MS = 5000;
/** A client that is this far behind is dropped; it gets the whole state again when it reconnects. */
const BACKLOG_BYTES = 8_000_000;

const summary =
  'Server-sent events: "printers" (all), "patch" (changed fields by id), "attention", "event" (a line of the history), ' +
  '"change" (orders, jobs or the plan changed) and "ping"';

export function streamRoutes(route: AddRoute, { farm, access, stopping }: Services): void {
  const feed = createFeed(farm);
  setMaxListeners(0, stopping);

  route({ method: 'get', path: '/api/v1/stream', role: 'viewer', summary, gives: 'text/event-stream' }, ({ http }) => {
    let leave = (): void => {};
    const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
      const end = (): void => {
        leave();
        controller.close();
      };
      const send: Send = (bytes) => ((controller.desiredSize ?? 0) < 0 ? end() : controller.enqueue(bytes));
      const unjoin = feed.join(send);
      const pings = setInterval(() => {
        try {
          authenticate(http, access, 'viewer');
        } catch {
          return end();
        }
        send(message('ping', {}));
      }, PING_MS);
      stopping.addEventListener('abort', end);
      leave = () => {
        unjoin();
        clearInterval(pings);
        stopping.removeEventListener('abort', end);
      };
    };
    const headers = { 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' };
    const backlog = new ByteLengthQueuingStrategy({ highWaterMark: BACKLOG_BYTES });
    return http.body(new ReadableStream({ start, cancel: () => leave() }, backlog), 200, headers);
  });
}
