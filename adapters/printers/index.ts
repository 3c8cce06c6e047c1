import { type Log, silentLog } from '../../src/common/log.js';
import type { HostConfig } from '../../src/config/schema.js';
import type { HostStatus, PrinterHost } from '../../src/farm/ports/printer-host.js';
import { createMoonraker } from './moonraker/index.js';
import { createOctoPrint } from './octoprint/index.js';
import { createClient } from './shared/client.js';
import { HostError } from './shared/errors.js';
import { follow } from './shared/follow.js';
import { fetchSnapshot } from './shared/snapshot.js';
import { createStarter } from './shared/start.js';
import { isActive, statusAfter } from './shared/status.js';

export interface HostOptions {
  log?: Log;
  /** How often the host is asked while there is no websocket. Default 5. */
  pollSeconds?: number;
  /** How long an answer may take. Default 10. */
  timeoutSeconds?: number;
  /** The authority to trust for HTTPS, as PEM, in place of Node's own list. */
  certificate?: string;
}

/** Safe in a form, a URL and a G-code command. Klipper cannot start `.GCODE`. */
const FILE_NAME = /^\w[\w.-]{0,200}\.gcode$/;
/** An object's label becomes part of a G-code command. */
const OBJECT_LABEL = /^[\w.-]+$/;

/** The adapter for one printer's OctoPrint or Moonraker. It touches the network only when asked. */
export function createHost(config: HostConfig, options: HostOptions = {}): PrinterHost {
  const { log = silentLog, pollSeconds = 5, timeoutSeconds = 10, certificate } = options;
  const client = createClient({ url: config.url, apiKey: config.apiKey, timeoutSeconds, certificate });
  const protocol = config.type === 'octoprint' ? createOctoPrint(client) : createMoonraker(client, config.apiKey);
  const watchers: (() => void)[] = [];
  let closed = false;

  async function requirePrint(action: string): Promise<HostStatus> {
    const status = await protocol.readStatus();
    if (!isActive(status.state)) throw new Error(`There is no print to ${action}: the printer is ${status.state}`);
    return status;
  }

  /** Looks first, because Klipper takes a pause while idle and then ignores the next real one. */
  async function command(name: 'pause' | 'resume' | 'cancel', needlessIn?: HostStatus['state']): Promise<void> {
    if ((await requirePrint(name)).state === needlessIn) return;
    try {
      await protocol.sendCommand(name);
    } catch (error) {
      if (!(error instanceof HostError) || error.status !== null || error.unsent) throw error;
      throw new Error(`The ${name} was sent, and may be waiting behind heating or a macro. ${error.message}`);
    }
  }

  return {
    watch: (listener) => {
      if (!closed) watchers.push(follow({ client, protocol, pollMs: pollSeconds * 1000, log, listener }));
    },
    status: () => protocol.readStatus().catch(statusAfter),
    activityMark: protocol.activityMark,
    upload: async (name, path) => {
      if (!FILE_NAME.test(name)) throw new Error(`"${name}" must be letters, digits, "_" and "-", and end in .gcode`);
      // The name is the job's identity: under a used one, the old print's result would pass for the new one's.
      if ((await protocol.outcome(name)).result !== 'unknown') {
        throw new Error(`${client.address} has already printed a file named ${name}; each attempt needs a new name`);
      }
      return protocol.upload(name, path);
    },
    start: createStarter(protocol, client.timeoutMs),
    outcome: protocol.outcome,
    pause: () => command('pause', 'paused'),
    resume: () => command('resume', 'printing'),
    cancel: () => command('cancel'),
    cancelObject: async (object) => {
      if (!OBJECT_LABEL.test(object.label) || !Number.isInteger(object.index) || object.index < 0) {
        throw new Error('An object needs an index from 0 and a label of letters, digits, "_", "." and "-"');
      }
      await requirePrint('cancel a copy of');
      await protocol.cancelObject(object);
    },
    remove: protocol.remove,
    snapshot: async () => {
      const cameraUrl = await protocol.cameraUrl();
      return cameraUrl ? fetchSnapshot(client, cameraUrl) : null;
    },
    close: async () => {
      closed = true;
      for (const stop of watchers.splice(0)) stop();
      client.close();
    },
  };
}
