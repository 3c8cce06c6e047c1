import { messageOf } from '../../../src/common/errors.js';
import type { PrintOutcome } from '../../../src/farm/ports/printer-host.js';
import { type Client, parseObject } from '../shared/client.js';
import type { Feed, Link } from '../shared/protocol.js';
import { type JobFields, type PrinterState, type Temperatures, toStatus } from './status.js';

/** In half seconds between updates. Events are not held back, so a change of state is still heard at once. */
const THROTTLE = 4;
const EVENTS = ['PrinterStateChanged', 'PrintDone', 'PrintFailed'];

type Update = JobFields & { state?: PrinterState | null; temps?: Temperatures[] | null };

interface Message {
  history?: Update;
  current?: Update;
  event?: { type: string; payload?: { path?: string; reason?: string } | null };
  reauthRequired?: object;
}

/** Follows OctoPrint's push messages. `onEnd` hears how a print ended, which OctoPrint tells only as it happens. */
export function createFeed(client: Client, link: Link, onEnd: (name: string, outcome: PrintOutcome) => void): Feed {
  let heat: Temperatures = {};
  let signedIn = false;

  async function signIn(): Promise<void> {
    const login = { method: 'POST', path: 'api/login', body: { passive: true } } as const;
    const { name, session } = await client.json<{ name?: string; session?: string }>(login);
    if (!name || !session) throw new Error('OctoPrint gave no session for the key');
    link.send({ auth: `${name}:${session}` });
  }

  function hear({ type, payload }: NonNullable<Message['event']>): void {
    if (payload?.path && type === 'PrintDone') onEnd(payload.path, { result: 'finished' });
    if (payload?.path && type === 'PrintFailed') {
      onEnd(payload.path, { result: payload.reason === 'cancelled' ? 'cancelled' : 'failed' });
    }
    if (EVENTS.includes(type)) link.refresh();
  }

  return {
    open: async () => {
      link.send({ subscribe: { state: { logs: false, messages: false }, events: EVENTS, plugins: false } });
      link.send({ throttle: THROTTLE });
      await signIn();
    },
    receive: (data) => {
      const message = parseObject<Message>(data) ?? {};
      const update = message.current ?? message.history;
      if (update?.state) {
        signedIn = true;
        // Only new samples are sent, and often there is none.
        heat = update.temps?.at(-1) ?? heat;
        link.publish(toStatus(client, update.state, update, heat));
      }
      if (message.event) hear(message.event);
      if (!message.reauthRequired) return;
      // A session that is refused straight away would be asked for in a tight loop.
      if (signedIn) signIn().catch((error: unknown) => link.fail(messageOf(error)));
      else link.fail('OctoPrint did not accept the session');
      signedIn = false;
    },
  };
}
