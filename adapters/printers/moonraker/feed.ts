import { type Client, parseObject } from '../shared/client.js';
import type { Feed, Link } from '../shared/protocol.js';
import type { KlipperObjects } from './objects.js';
import { STATUS_FIELDS, toStatus } from './status.js';

const IDENTITY = { client_name: 'Plateherd', version: '1', type: 'other', url: 'urn:plateherd' };
/** One call of each kind is under way at a time, so the kind serves as its id. */
const CALLS = { identify: 1, queue: 2, subscribe: 3 };
/** Sent to every client each second, unasked. It is the longest message, and no sign of a live subscription. */
const NOISE = Buffer.from('"notify_proc_stat_update"');
const METHOD_WITHIN_BYTES = 80;

interface Message {
  id?: number;
  method?: string;
  params?: unknown[];
  result?: { status?: KlipperObjects; queued_jobs?: unknown[] };
  error?: { message?: string };
}

/** Follows Moonraker's JSON-RPC notifications. */
export function createFeed(client: Client, link: Link, apiKey: string | undefined): Feed {
  let objects: KlipperObjects | null = null;
  let queued = 0;
  const call = (id: number, method: string, params: object = {}): void =>
    link.send({ jsonrpc: '2.0', id, method, params });
  const subscribe = (): void => call(CALLS.subscribe, 'printer.objects.subscribe', { objects: STATUS_FIELDS });
  const publish = (): void => {
    if (objects) link.publish(toStatus(client, objects, queued));
  };

  function onReply({ id, result, error }: Message): void {
    if (id === CALLS.identify) {
      if (error) link.fail(`Moonraker did not accept us: ${error.message}`);
      else call(CALLS.queue, 'server.job_queue.status');
    } else if (id === CALLS.queue) {
      queued = result?.queued_jobs?.length ?? 0;
      subscribe();
    } else if (id === CALLS.subscribe) {
      // Without Klipper there is nothing to subscribe to; polling goes on until it is announced.
      objects = result?.status ?? null;
      if (objects) publish();
      else link.refresh();
    }
  }

  function onNotice({ method, params }: Message): void {
    if (method === 'notify_status_update' && objects) {
      for (const name of Object.keys(STATUS_FIELDS) as (keyof KlipperObjects)[]) {
        const changed = (params?.[0] as KlipperObjects | undefined)?.[name];
        if (changed) objects[name] = Object.assign(objects[name] ?? {}, changed);
      }
      publish();
    } else if (method === 'notify_job_queue_changed') {
      queued = (params?.[0] as { updated_queue?: unknown[] | null } | undefined)?.updated_queue?.length ?? queued;
      publish();
    } else if (method === 'notify_klippy_disconnected') {
      objects = {};
      publish();
    } else if (method === 'notify_klippy_ready' || method === 'notify_klippy_shutdown') {
      // Subscriptions end with the Klipper that served them.
      subscribe();
    }
  }

  return {
    open: async () => call(CALLS.identify, 'server.connection.identify', { ...IDENTITY, api_key: apiKey || undefined }),
    receive: (data) => {
      if (data.subarray(0, METHOD_WITHIN_BYTES).includes(NOISE)) return;
      const message = parseObject<Message>(data) ?? {};
      if (message.method) onNotice(message);
      else onReply(message);
    },
  };
}
