import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CAMERA_PATH } from '../../../adapters/printers/simulated/camera.js';
import { startSimulatedPrinter } from '../../../adapters/printers/simulated/index.js';
import type { HostConfig } from '../../../src/config/schema.js';
import type { HostUnderTest } from '../../adapters/printers/contract.js';
import { installHost } from './install.js';
import { realMoonraker } from './real-moonraker.js';
import { realOctoPrint } from './real-octoprint.js';
import { freePort } from './service.js';

/** A real host with a bed of 235 × 235 × 250 mm. `restart` kills it and waits until it is back. */
export interface RealHost extends HostUnderTest {
  /** Makes the running print and later ones last, until `release`. */
  hold(): void;
  release(): void;
}

export interface RealHostOptions {
  /** How many times faster than its header says a print runs behind Moonraker. OctoPrint's takes only its dwells. */
  speed?: number;
  /** False switches off the plugin by which OctoPrint counts prints. */
  printCounter?: boolean;
}

/** Where and how one host runs. */
export interface Site extends Required<RealHostOptions> {
  python: string;
  folder: string;
  port: number;
  cameraUrl: string;
}

/** Starts real OctoPrint or Moonraker on loopback, idle and with no files. The first call installs it. */
export async function startRealHost(type: HostConfig['type'], options: RealHostOptions = {}): Promise<RealHost> {
  const python = await installHost(type);
  const folder = await mkdtemp(join(tmpdir(), `plateherd-${type}-`));
  // Only its camera is used, at another port and under the name that hosts commonly give.
  const camera = await startSimulatedPrinter({ type });
  const cameraUrl = camera.host.url.replace('127.0.0.1', 'localhost') + CAMERA_PATH;
  const site = { speed: 200, printCounter: true, ...options, python, folder, port: await freePort(), cameraUrl };
  const { start, ...real } = type === 'octoprint' ? realOctoPrint(site) : realMoonraker(site);
  const close = async () => {
    await Promise.all([real.close(), camera.close()]);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  await start().catch(async (error) => {
    await close();
    throw error;
  });
  return { ...real, close };
}
