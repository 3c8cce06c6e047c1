import { InputError, messageOf } from '../../src/common/errors.js';
import type { HostConfig } from '../../src/config/schema.js';
import { createMoonraker } from './moonraker/index.js';
import { createOctoPrint } from './octoprint/index.js';
import { type Client, createClient } from './shared/client.js';
import { answered, HostError } from './shared/errors.js';
import type { ProposedBed } from './shared/protocol.js';

export type { ProposedBed } from './shared/protocol.js';

export interface ProbeRequest {
  url: string;
  apiKey?: string;
  timeoutSeconds?: number;
  certificate?: string;
}

const KEY_PLACES = {
  OctoPrint: 'make one there under User Settings, Application Keys',
  Moonraker: 'find it under Authentication in Fluidd or at /access/api_key, or add this machine to trusted_clients',
};

/** Finds which kind of host is at an address, tests the key and proposes a bed. Any trouble is an `InputError`. */
export async function probeHost(request: ProbeRequest): Promise<{ type: HostConfig['type']; bed: ProposedBed | null }> {
  if (!/^https?:\/\//i.test(request.url) || !URL.canParse(request.url)) {
    throw new InputError("The host's address must be a URL that begins with http:// or https://");
  }
  const client = createClient({ ...request, timeoutSeconds: request.timeoutSeconds ?? 10 });
  try {
    const type = await detect(client, Boolean(request.apiKey));
    const protocol = type === 'octoprint' ? createOctoPrint(client) : createMoonraker(client, request.apiKey);
    // A key can be valid and still lack the right to see the printer.
    await protocol.readStatus();
    return { type, bed: await protocol.proposeBed().catch(() => null) };
  } catch (error) {
    throw new InputError(messageOf(error));
  } finally {
    client.close();
  }
}

/** Moonraker is tried first, because it can also answer OctoPrint's routes. */
async function detect(client: Client, hasKey: boolean): Promise<HostConfig['type']> {
  const ask = <T>(path: string): Promise<T | HostError> =>
    client.get<T>(path).catch((error: unknown) => {
      if (error instanceof HostError && error.status !== null) return error;
      throw error;
    });
  const refusal = (kind: keyof typeof KEY_PLACES): Error =>
    new Error(`${kind} at ${client.address} ${hasKey ? 'refuses this' : 'needs an'} API key; ${KEY_PLACES[kind]}`);

  const info = await ask<{ result?: { klippy_state?: string } }>('server/info');
  if (!(info instanceof HostError) && info.result?.klippy_state) return 'moonraker';
  const version = await ask<{ text?: unknown }>('api/version');
  if (!(version instanceof HostError) && String(version.text).startsWith('OctoPrint')) return 'octoprint';
  if (answered(version, 403)) throw refusal('OctoPrint');
  if (info instanceof HostError && info.status === 401) {
    // Moonraker refuses in JSON, which gives the error a reason; a proxy answers with a page.
    if (info.message.includes('401: ')) throw refusal('Moonraker');
    throw new Error(`A proxy at ${client.address} wants a password; give it in the address, as user:password@`);
  }
  if (version instanceof HostError && !answered(version, 200, 404)) throw version;
  throw new Error(
    `Neither OctoPrint nor Moonraker answers at ${client.address}; check the port (Moonraker's is 7125) and the path`,
  );
}
