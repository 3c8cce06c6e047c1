import { type Objects, selectFields, type Wanted } from '../klipper.js';
import type { Peer, Scene } from '../scene.js';
import type { MoonrakerState } from './state.js';

interface Listener {
  peer: Peer;
  authorised: boolean;
  subscription: { wanted: Wanted; sent: Objects } | null;
}

type Answer = { result: object } | { error: { code: number; message: string } };

const UNAUTHORISED: Answer = { error: { code: -32602, message: 'Unauthorized' } };
const STATISTICS_MS = 1000;

/** Moonraker's JSON-RPC. Gives the function that takes a new websocket. */
export function createRpc(scene: Scene, moonraker: MoonrakerState): (peer: Peer) => void {
  const listeners = new Set<Listener>();
  let lastStatistics = 0;

  function notify(method: string, params?: unknown[]): void {
    for (const listener of listeners) {
      if (method === 'notify_klippy_disconnected') listener.subscription = null;
      if (listener.authorised) listener.peer.send({ jsonrpc: '2.0', method, params });
    }
  }

  function sendChanges(): void {
    for (const { peer, subscription } of listeners) {
      if (!subscription) continue;
      const objects = moonraker.objects();
      const changes = selectFields(objects, subscription.wanted, subscription.sent);
      subscription.sent = objects;
      if (Object.keys(changes).length === 0) continue;
      peer.send({ jsonrpc: '2.0', method: 'notify_status_update', params: [changes, process.uptime()] });
    }
  }

  function answer(listener: Listener, method: unknown, params: { api_key?: string; objects?: Wanted }): Answer {
    if (method === 'server.connection.identify' && params.api_key) {
      listener.authorised = scene.acceptsKey(params.api_key);
    }
    if (!listener.authorised) return UNAUTHORISED;
    if (method === 'server.connection.identify') return { result: { connection_id: listeners.size } };
    if (method === 'server.job_queue.status') return { result: { queued_jobs: moonraker.queue() } };
    if (method !== 'printer.objects.subscribe') return { error: { code: -32601, message: 'Method not found' } };
    if (!moonraker.isLinked()) return { error: { code: 503, message: 'Klippy Host not connected' } };
    const subscription = { wanted: params.objects ?? {}, sent: moonraker.objects() };
    listener.subscription = subscription;
    return { result: { eventtime: process.uptime(), status: selectFields(subscription.sent, subscription.wanted) } };
  }

  moonraker.events.on('notice', notify);
  scene.printer.events.on('changed', sendChanges);
  scene.printer.events.on('measured', () => {
    sendChanges();
    if (performance.now() - lastStatistics < STATISTICS_MS) return;
    lastStatistics = performance.now();
    notify('notify_proc_stat_update', [{ moonraker_stats: { time: Date.now() / 1000 }, cpu_temp: null }]);
  });

  return (peer) => {
    const listener: Listener = { peer, authorised: peer.trusted, subscription: null };
    listeners.add(listener);
    peer.onClose(() => listeners.delete(listener));
    peer.onMessage(({ id, method, params }) =>
      peer.send({ jsonrpc: '2.0', id, ...answer(listener, method, params ?? {}) }),
    );
  };
}
