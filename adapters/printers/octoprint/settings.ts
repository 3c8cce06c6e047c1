import type { Client } from '../shared/client.js';
import type { ProposedBed } from '../shared/protocol.js';

interface Settings {
  webcam?: {
    webcamEnabled?: boolean;
    snapshotWebcam?: string | null;
    snapshotUrl?: string | null;
    webcams?: { name?: string; compat?: { snapshot?: string | null } | null }[] | null;
  };
}

interface Profile {
  current?: boolean;
  default?: boolean;
  volume?: { width: number; depth: number; height: number; formFactor?: string };
}

/** Each side of the profile that a new OctoPrint starts with. */
const UNTOUCHED_SIDE = 200;

/** The snapshot address of the camera that OctoPrint itself takes pictures with, or of any that has one. */
export async function readCameraUrl(client: Client): Promise<string | null> {
  const { webcam } = await client.get<Settings>('api/settings');
  if (!webcam || webcam.webcamEnabled === false) return null;
  const cameras = (webcam.webcams ?? []).filter((camera) => camera.compat?.snapshot);
  const chosen = cameras.find((camera) => camera.name === webcam.snapshotWebcam) ?? cameras.at(0);
  return chosen?.compat?.snapshot || webcam.snapshotUrl || null;
}

/** The volume of the printer profile in use. */
export async function readBed(client: Client): Promise<ProposedBed | null> {
  const reply = await client.get<{ profiles?: Record<string, Profile> }>('api/printerprofiles');
  const profiles = Object.values(reply.profiles ?? {});
  const volume = (profiles.find((profile) => profile.current) ?? profiles.find((profile) => profile.default))?.volume;
  if (!volume) return null;
  const { width, depth, height } = volume;
  const note = [width, depth, height].every((side) => side === UNTOUCHED_SIDE)
    ? "This is OctoPrint's default size, which may never have been set; measure the bed."
    : "From OctoPrint's printer profile.";
  if (volume.formFactor === 'circular') return { shape: 'round', width, depth: width, height, note };
  return { shape: 'rectangle', width, depth, height, note };
}
