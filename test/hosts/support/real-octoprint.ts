import { randomUUID } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { scanGcode } from '../../../adapters/printers/simulated/scan-gcode.js';
import { until } from '../../adapters/printers/support.js';
import type { RealHost, Site } from './index.js';
import { createService } from './service.js';

const OUTWARD_PLUGINS = ['tracking', 'errortracking', 'discovery', 'announcements', 'softwareupdate', 'pluginmanager'];

function configure({ folder, cameraUrl, printCounter }: Site, apiKey: string) {
  const off = { enabled: false };
  const write = (name: string, content: object) => writeFileSync(join(folder, name), stringify(content));
  for (const name of ['plugins', 'printerProfiles']) mkdirSync(join(folder, name));
  copyFileSync(new URL('fast_printer.py', import.meta.url), join(folder, 'plugins', 'fast_printer.py'));
  write('config.yaml', {
    server: { firstRun: false, onlineCheck: off, pluginBlacklist: off, pythonEolCheck: off },
    serial: { autoconnect: true, port: 'VIRTUAL', baudrate: 115200 },
    gcodeAnalysis: { runAt: 'never' },
    plugins: {
      virtual_printer: { enabled: true, throttle: 0, simulated_errors: [] },
      classicwebcam: { _config_version: 1, snapshot: cameraUrl, stream: cameraUrl },
      _disabled: [...OUTWARD_PLUGINS, 'health_check', ...(printCounter ? [] : ['achievements'])],
    },
  });
  // No administrator: the farm must manage with an operator's rights.
  const user = { active: true, password: randomUUID(), permissions: [], settings: {} };
  write('users.yaml', { farm: { ...user, apikey: apiKey, groups: ['users'], roles: ['user'] } });
  write('printerProfiles/_default.profile', {
    id: '_default',
    name: 'Virtual',
    model: 'Virtual',
    color: 'default',
    heatedBed: true,
    heatedChamber: false,
    volume: { width: 235, depth: 235, height: 250, formFactor: 'rectangular', origin: 'lowerleft', custom_box: false },
    extruder: { count: 1, offsets: [[0, 0]], nozzleDiameter: 0.4, sharedNozzle: false },
    axes: Object.fromEntries([...'xyze'].map((axis) => [axis, { speed: 6000, inverted: false }])),
  });
}

/** Real OctoPrint on its own virtual printer. */
export function realOctoPrint(site: Site): RealHost & { start(): Promise<void> } {
  const { python, folder, port } = site;
  const url = `http://127.0.0.1:${port}`;
  const apiKey = randomUUID();
  const headers = { 'X-Api-Key': apiKey, 'Content-Type': 'application/json' };
  const post = async (path: string, body: object) => {
    const response = await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  };
  const state = async () => {
    const response = await fetch(`${url}/api/job`, { headers, signal: AbortSignal.timeout(10_000) });
    return ((await response.json()) as { state: string }).state;
  };
  configure(site, apiKey);
  const serve = ['serve', '--host', '127.0.0.1', '--port', String(port), '--iknowwhatimdoing'];
  const args = ['-m', 'octoprint', '--basedir', folder, ...serve];
  const service = createService(python, args, async () => (await state()) === 'Operational');

  return {
    host: { type: 'octoprint', url, apiKey },
    start: service.start,
    restart: () => service.stop().then(service.start),
    cancelAtPrinter: async () => {
      await until(async () => {
        if (!/^(Printing|Paused)$/.test(await state())) throw new Error('No print to cancel');
      });
      // The virtual printer says this as firmware does when Stop is chosen on its panel.
      await post('/api/printer/command', { command: '!!DEBUG:action_custom cancel' });
    },
    hold: () => writeFileSync(join(folder, 'hold'), ''),
    release: () => rmSync(join(folder, 'hold'), { force: true }),
    setPower: (on) => post('/api/connection', on ? { command: 'connect', port: 'VIRTUAL' } : { command: 'disconnect' }),
    cancelledObjects: async () => {
      const lines = readFileSync(join(folder, 'objects.gcode'));
      const { objects } = await scanGcode([lines]);
      return [...lines.toString().matchAll(/^M486 P(\d+)/gm)].map(([, index]) => objects[Number(index)]);
    },
    close: service.stop,
  };
}
