import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { createHost, type HostOptions } from '../../../adapters/printers/index.js';
import { type SimulatedPrinterOptions, startSimulatedPrinter } from '../../../adapters/printers/simulated/index.js';
import type { HostConfig } from '../../../src/config/schema.js';
import type { HostStatus, PrinterHost } from '../../../src/farm/ports/printer-host.js';
import { tempFolder } from '../../support/temp.js';

export const TYPES = ['octoprint', 'moonraker'] as const;

/** Waits for a check to pass, patiently enough for a loaded machine. */
export const until = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 90_000, interval: 25 });

/** Writes a small plate of two objects that takes about `seconds` on any of the test printers. */
export function gcodeFile(seconds = 600, type: HostConfig['type'] = 'moonraker') {
  const labels = ['LEFT_1', 'RIGHT_2'].map((name, index) =>
    type === 'moonraker' ? `EXCLUDE_OBJECT_DEFINE NAME=${name}` : `M486 S${index} A${name}`,
  );
  const waits = Array.from({ length: seconds * 5 }, () => 'G4 P200');
  const path = join(tempFolder(), 'plate.gcode');
  writeFileSync(path, [`;TIME:${seconds}`, ...labels, 'M140 S60', 'M104 S210', ...waits, 'M104 S0', ''].join('\n'));
  return path;
}

/** An adapter that is closed when the test ends. */
export function connect(config: HostConfig, options?: HostOptions) {
  const host = createHost(config, options);
  onTestFinished(() => host.close());
  return host;
}

/** A simulated printer in manual mode with an adapter on it, both closed when the test ends. */
export async function simulate(options: SimulatedPrinterOptions, hostOptions?: HostOptions) {
  const printer = await startSimulatedPrinter({ manual: true, ...options });
  onTestFinished(() => printer.close());
  const host = connect(printer.host, { pollSeconds: 0.1, timeoutSeconds: 30, ...hostOptions });
  const upload = (name = 'job.gcode') => host.upload(name, gcodeFile(600, options.type));
  const print = async (name = 'job.gcode') =>
    expect(await host.start(await upload(name))).toEqual({ result: 'started' });
  return { printer, host, upload, print };
}

/** Collects what a host reports. */
export function watch(host: PrinterHost) {
  const seen: HostStatus[] = [];
  host.watch((status) => seen.push(status));
  return { seen, sees: (wanted: Partial<HostStatus>) => until(() => expect(seen.at(-1)).toMatchObject(wanted)) };
}

/** A plain web server on loopback for the length of the test; gives its address. */
export async function webServer(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
