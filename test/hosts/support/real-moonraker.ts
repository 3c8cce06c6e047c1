import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { createPrinterModel } from '../../../adapters/printers/simulated/printer.js';
import type { RealHost, Site } from './index.js';
import { startKlippy } from './klippy-stand-in.js';
import { createService } from './service.js';

function configure({ folder, port, cameraUrl }: Site, socketPath: string) {
  for (const name of ['config', 'comms', 'misc', 'gcodes']) mkdirSync(join(folder, name));
  // Moonraker would download this list if it were missing.
  writeFileSync(join(folder, 'misc', 'usb.ids'), '');
  const lines = [
    ['[server]', 'host: 127.0.0.1', `port: ${port}`, `klippy_uds_address: ${socketPath}`],
    ['[machine]', 'provider: none', 'validate_service: False', 'validate_config: False'],
    ['[authorization]'],
    ['[announcements]', 'enable_moonlight: False'],
    ['[webcam bed]', `stream_url: ${cameraUrl}`, `snapshot_url: ${cameraUrl}`],
  ];
  writeFileSync(join(folder, 'config', 'moonraker.conf'), `${lines.flat().join('\n')}\n`);
}

/** No address is trusted, so that the key is really needed; Moonraker makes one at its first start. */
function readApiKey(folder: string) {
  const database = new Database(join(folder, 'database', 'moonraker-sql.db'), { readonly: true });
  try {
    const query = "SELECT password FROM authorized_users WHERE username = '_API_KEY_USER_'";
    return String(database.prepare(query).pluck().get());
  } finally {
    database.close();
  }
}

/** Real Moonraker on our stand-in for Klippy, which lives in this process and so outlasts a restart. */
export function realMoonraker(site: Site): RealHost & { start(): Promise<void> } {
  const { python, folder, port, speed } = site;
  const socketPath = join(folder, 'comms', 'klippy.sock');
  const host = { type: 'moonraker' as const, url: `http://127.0.0.1:${port}`, apiKey: '' };
  configure(site, socketPath);
  const printer = createPrinterModel({ speed, heatingSeconds: 0 });
  const klippy = startKlippy(printer, { socketPath, folder });
  const service = createService(python, ['-m', 'moonraker', '-d', folder], async () => {
    // It answers only once its database is set up.
    await fetch(`${host.url}/access/info`, { signal: AbortSignal.timeout(10_000) });
    host.apiKey = readApiKey(folder);
    const response = await fetch(`${host.url}/server/info`, { headers: { 'X-Api-Key': host.apiKey } });
    return ((await response.json()) as { result: { klippy_state: string } }).result.klippy_state === 'ready';
  });

  return {
    host,
    start: service.start,
    restart: () => service.stop().then(service.start),
    cancelAtPrinter: async () => klippy.klipper.run('CANCEL_PRINT'),
    hold: () => {
      printer.manual = true;
    },
    release: () => {
      printer.manual = false;
    },
    setPower: async (on) => (on ? klippy.restart() : klippy.klipper.shutDown("Lost communication with MCU 'mcu'")),
    cancelledObjects: async () => printer.record.ends.at(-1)?.cancelledObjects ?? [],
    close: async () => {
      await service.stop();
      klippy.close();
      printer.close();
    },
  };
}
