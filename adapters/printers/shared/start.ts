import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../src/common/errors.js';
import type { PrinterHost, StartResult } from '../../../src/farm/ports/printer-host.js';
import { answered, HostError } from './errors.js';
import type { Protocol } from './protocol.js';
import { requireIdle } from './status.js';

/** Answers by which a host says that it did nothing. A timeout or a 5xx may hide a start. */
const REFUSALS = [400, 401, 403, 404, 405, 409, 415];
/** How many names are remembered against a second start; the farm's own records guard the rest. */
const REMEMBERED = 100;
const CONFIRM_EVERY_MS = 200;

/** Not `refused`, which would promise that the file is not being printed. */
function alreadyStarted(name: string): StartResult {
  return { result: 'unknown', message: `${name} was already started, and is never started twice` };
}

/** Makes a host's `start`: check, send once, and believe only what the host then shows. */
export function createStarter(protocol: Protocol, timeoutMs: number): PrinterHost['start'] {
  const sent = new Set<string>();
  let starting: string | null = null;

  const hasBegun = (name: string): Promise<boolean> =>
    protocol.outcome(name).then(
      ({ result }) => result !== 'unknown',
      () => false,
    );

  async function attempt(name: string, activityMark: string | undefined): Promise<StartResult> {
    try {
      // This holds across restarts of the farm, and when someone has started our file by hand.
      if ((await protocol.outcome(name)).result !== 'unknown') return alreadyStarted(name);
      requireIdle(await protocol.readStatus());
      await protocol.prepareStart?.(name);
      // Last of all: a slow host leaves time for a whole print between the checks above.
      if (activityMark !== undefined && activityMark !== (await protocol.activityMark())) {
        return { result: 'refused', message: 'Another print has begun since the bed was cleared', bedUsed: true };
      }
    } catch (error) {
      return { result: 'refused', message: messageOf(error) };
    }
    sent.add(name);
    if (sent.size > REMEMBERED) sent.delete([...sent][0]);
    try {
      await protocol.sendStart(name);
    } catch (error) {
      if (answered(error, ...REFUSALS) || (error instanceof HostError && error.unsent)) {
        sent.delete(name);
        return { result: 'refused', message: messageOf(error) };
      }
      if (await hasBegun(name)) return { result: 'started' };
      return { result: 'unknown', message: `The start was sent and may still take effect. ${messageOf(error)}` };
    }
    const deadline = performance.now() + timeoutMs;
    while (!(await hasBegun(name))) {
      if (performance.now() > deadline) {
        return { result: 'unknown', message: 'The host accepted the start, but shows no sign of the print' };
      }
      await sleep(CONFIRM_EVERY_MS);
    }
    return { result: 'started' };
  }

  return async (name, activityMark) => {
    if (sent.has(name) || starting === name) return alreadyStarted(name);
    if (starting !== null) return { result: 'refused', message: `The printer is being started on ${starting}` };
    starting = name;
    try {
      return await attempt(name, activityMark);
    } finally {
      starting = null;
    }
  };
}
