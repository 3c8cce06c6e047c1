import type { HostState, HostStatus } from '../../../src/farm/ports/printer-host.js';
import type { Client } from '../shared/client.js';
import { nullOn } from '../shared/errors.js';
import { bareStatus, isActive, progressOf, temperatureOf } from '../shared/status.js';
import { type Fields, getResult, type KlipperObjects, queryObjects } from './objects.js';

/** No more than a status needs: durations and positions would change in every update. */
export const STATUS_FIELDS: Fields = {
  webhooks: ['state', 'state_message'],
  print_stats: ['state', 'filename'],
  virtual_sdcard: ['progress'],
  idle_timeout: ['state'],
  extruder: ['temperature', 'target'],
  heater_bed: ['temperature', 'target'],
};

/** A failed print's `error` lingers just as `complete` does, and the printer can start again. */
const AT_REST = ['standby', 'complete', 'cancelled', 'error'];

/** `queued` is the length of Moonraker's own job queue. */
export function toStatus(client: Client, objects: KlipperObjects, queued: number): HostStatus {
  const { webhooks, print_stats: print, extruder, heater_bed: bed } = objects;
  // After an emergency stop the print's state stays as it was, so it counts only while Klipper is ready.
  if (webhooks?.state === 'shutdown' || webhooks?.state === 'error') {
    return bareStatus('error', client.quote(webhooks.state_message || `Klipper reports ${webhooks.state}`));
  }
  if (webhooks?.state !== 'ready') return bareStatus('disconnected', 'Klipper is starting or not connected');
  const [state, message] = readyState(objects, queued);
  return {
    state,
    message,
    file: (isActive(state) && print?.filename) || null,
    progress: isActive(state) ? progressOf(objects.virtual_sdcard?.progress, 1) : null,
    nozzle: temperatureOf(extruder?.temperature, extruder?.target),
    bed: temperatureOf(bed?.temperature, bed?.target),
  };
}

function readyState(objects: KlipperObjects, queued: number): [HostState, string | null] {
  const state = objects.print_stats?.state ?? '';
  if (state === 'printing' || state === 'paused') return [state, null];
  if (!AT_REST.includes(state)) return ['busy', 'Klipper reports no print state; printer.cfg needs [virtual_sdcard]'];
  if (queued > 0) return ['busy', "Moonraker's job queue is not empty, and could start a print by itself; empty it"];
  // A start would wait unseen behind a macro, a move by hand or a print streamed from elsewhere.
  if (objects.idle_timeout?.state === 'Printing') return ['busy', 'Klipper is running other G-code'];
  return ['idle', null];
}

/** The status as Klipper alone has it, without regard to Moonraker's queue. */
export async function readKlipperStatus(client: Client): Promise<HostStatus> {
  return toStatus(client, await readObjects(client), 0);
}

/** Asks Moonraker for the printer's status, and for its queue only when that could matter. */
export async function readStatus(client: Client): Promise<HostStatus> {
  const objects = await readObjects(client);
  if (!AT_REST.includes(objects.print_stats?.state ?? '')) return toStatus(client, objects, 0);
  const queue = await getResult<{ queued_jobs?: unknown[] }>(client, 'server/job_queue/status').catch(nullOn(404));
  return toStatus(client, objects, queue?.queued_jobs?.length ?? 0);
}

async function readObjects(client: Client): Promise<KlipperObjects> {
  const objects = await queryObjects(client, STATUS_FIELDS);
  if (objects) return objects;
  // This also tells a Moonraker without Klipper from a wrong address or a proxy with nothing behind it.
  const { klippy_state: state } = await getResult<{ klippy_state?: string }>(client, 'server/info');
  return { webhooks: { state: state === 'ready' ? 'startup' : state } };
}
