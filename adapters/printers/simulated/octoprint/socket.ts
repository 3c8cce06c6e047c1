import type { Peer, Scene } from '../scene.js';
import type { OctoPrintState } from './state.js';

/** What `/api/login` gives and the websocket wants. */
export interface Session {
  name: string;
  session: string;
}

interface Listener {
  peer: Peer;
  signedIn: boolean;
  throttle: number;
  lastSent: number;
}

const THROTTLE_STEP_MS = 500;

/** OctoPrint's push messages. Gives the function that takes a new websocket. */
export function createPush(scene: Scene, octoPrint: OctoPrintState, session: Session): (peer: Peer) => void {
  const { printer, faults } = scene;
  const listeners = new Set<Listener>();
  let announced = octoPrint.state().text;
  let owed = false;
  const update = (): object => ({
    state: octoPrint.state(),
    ...octoPrint.job(),
    temps: octoPrint.isConnected() ? [{ time: Math.floor(Date.now() / 1000), ...octoPrint.temperatures() }] : [],
  });

  function announce(type: string, payload: object): void {
    for (const { peer, signedIn } of listeners) if (signedIn) peer.send({ event: { type, payload } });
  }

  /** Without a printer there are no readings, so OctoPrint sends the last change and then nothing. */
  function sendCurrent(): void {
    if (!octoPrint.isConnected() && !owed) return;
    owed = false;
    for (const listener of listeners) {
      if (!listener.signedIn) continue;
      if (performance.now() - listener.lastSent < listener.throttle * THROTTLE_STEP_MS) {
        owed = true;
        continue;
      }
      listener.lastSent = performance.now();
      listener.peer.send({ current: update() });
    }
  }

  printer.events.on('measured', sendCurrent);
  printer.events.on('changed', () => {
    const { text } = octoPrint.state();
    if (text !== announced) announce('PrinterStateChanged', { state_string: text });
    announced = text;
    owed = true;
    sendCurrent();
  });
  printer.events.on('begun', ({ file }) => announce('PrintStarted', { path: file, origin: 'local' }));
  printer.events.on('ended', ({ file, realSeconds }, outcome) => {
    if (octoPrint.blind) return;
    const payload = { path: file, origin: 'local', time: realSeconds };
    if (outcome === 'cancelled') announce('PrintCancelled', payload);
    if (outcome === 'finished') announce('PrintDone', payload);
    else announce('PrintFailed', { ...payload, reason: outcome === 'cancelled' ? 'cancelled' : 'error' });
  });
  faults.on(['session-stale'], () => {
    session.session += '0';
    for (const listener of listeners) {
      listener.signedIn = false;
      listener.peer.send({ reauthRequired: { reason: 'stale' } });
    }
  });

  return (peer) => {
    const listener = { peer, signedIn: false, throttle: 1, lastSent: 0 };
    listeners.add(listener);
    peer.onClose(() => listeners.delete(listener));
    peer.onMessage(({ auth, throttle }) => {
      if (typeof throttle === 'number') listener.throttle = throttle;
      if (auth === undefined) return;
      listener.signedIn = auth === `${session.name}:${session.session}`;
      peer.send(listener.signedIn ? { history: update() } : { reauthRequired: { reason: 'stale' } });
    });
    peer.send({ connected: { safe_mode: null } });
  };
}
