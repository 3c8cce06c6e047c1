import type { Client } from '../shared/client.js';
import { nullOn } from '../shared/errors.js';
import type { ProposedBed } from '../shared/protocol.js';
import { getResult, queryObjects } from './objects.js';

/** The snapshot address of the first camera that is switched on. */
export async function readCameraUrl(client: Client): Promise<string | null> {
  type Cameras = { webcams?: { enabled?: boolean; snapshot_url?: string }[] };
  const reply = await getResult<Cameras>(client, 'server/webcams/list').catch(nullOn(404));
  return reply?.webcams?.find((camera) => camera.enabled !== false && camera.snapshot_url)?.snapshot_url ?? null;
}

/** Klipper knows how far the nozzle can travel, but not the bed. Travel below zero is taken to be off it. */
export async function readBed(client: Client): Promise<ProposedBed | null> {
  const objects = await queryObjects(client, { toolhead: ['axis_minimum', 'axis_maximum', 'cone_start_z'] });
  const { axis_minimum: low, axis_maximum: high, cone_start_z: cone } = objects?.toolhead ?? {};
  if (!low || !high || ![0, 1, 2].every((axis) => high[axis] > 0)) return null;
  const note = "From Klipper's travel limits, which often reach past the bed; check against the printer's data.";
  const side = (axis: number): number => Math.floor(low[axis] <= -high[axis] / 2 ? high[axis] - low[axis] : high[axis]);
  // Only a delta has a cone, above which it cannot reach the rim.
  if (typeof cone === 'number')
    return { shape: 'round', width: side(0), depth: side(0), height: Math.floor(cone), note };
  return { shape: 'rectangle', width: side(0), depth: side(1), height: Math.floor(high[2]), note };
}
