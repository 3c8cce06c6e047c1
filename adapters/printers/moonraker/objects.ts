import type { Client } from '../shared/client.js';
import { HostError, nullOn } from '../shared/errors.js';

interface Heater {
  temperature?: number | null;
  target?: number | null;
}

/** The Klipper objects that we read. A printer may lack any of them. */
export interface KlipperObjects {
  webhooks?: { state?: string | null; state_message?: string | null };
  print_stats?: {
    state?: string | null;
    filename?: string | null;
    message?: string | null;
    print_duration?: number | null;
    total_duration?: number | null;
  };
  virtual_sdcard?: { progress?: number | null };
  idle_timeout?: { state?: string | null };
  pause_resume?: { is_paused?: boolean | null };
  exclude_object?: { objects?: { name: string }[] | null };
  toolhead?: { axis_minimum?: number[] | null; axis_maximum?: number[] | null; cone_start_z?: number | null };
  extruder?: Heater;
  heater_bed?: Heater;
}

export type Fields = { [Name in keyof KlipperObjects]?: (keyof NonNullable<KlipperObjects[Name]>)[] };

/** Unwraps Moonraker's `result`. */
export async function getResult<T>(client: Client, path: string): Promise<T> {
  const { result } = await client.get<{ result?: T }>(path);
  if (!result) throw new HostError(`${client.address} does not answer as Moonraker does`, 200);
  return result;
}

/** Null without Klipper: Moonraker then answers 503, or 404 if Klipper has never connected. */
export async function queryObjects(client: Client, fields: Fields): Promise<KlipperObjects | null> {
  const query = Object.entries(fields).map(([name, wanted]) => `${name}=${wanted.join(',')}`);
  const path = `printer/objects/query?${query.join('&')}`;
  const reply = await getResult<{ status?: KlipperObjects }>(client, path).catch(nullOn(404, 503));
  return reply?.status ?? null;
}

/** Runs G-code and waits until Klipper has done it. */
export async function runScript(client: Client, script: string): Promise<void> {
  await client.send({ method: 'POST', path: 'printer/gcode/script', body: { script } });
}
