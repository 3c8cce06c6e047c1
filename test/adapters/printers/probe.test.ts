import { expect, it } from 'vitest';
import { probeHost } from '../../../adapters/printers/probe.js';
import { InputError } from '../../../src/common/errors.js';
import { simulate, webServer } from './support.js';

/** A host that answers these routes and no others. */
const hostWith = (routes: Record<string, object>) =>
  webServer((request, response) => {
    const body = routes[request.url!.split('?')[0]];
    response.writeHead(body ? 200 : 404).end(JSON.stringify(body));
  });

it.each(['printer.test', 'ftp://printer.test', 'http://', ''])('refuses the address "%s"', async (url) => {
  await expect(probeHost({ url })).rejects.toThrow(InputError);
  await expect(probeHost({ url })).rejects.toThrow('must be a URL');
});

it('says what is wrong when something else answers, or nothing', async () => {
  const url = await webServer((_request, response) => response.end('<html>Router</html>'));
  await expect(probeHost({ url })).rejects.toThrow(`Neither OctoPrint nor Moonraker answers at ${url}`);
  await expect(probeHost({ url: url.replace('http', 'https') })).rejects.toThrow('does not speak HTTPS');
  const { printer } = await simulate({ type: 'octoprint' });
  printer.inject('host-down');
  await expect(probeHost(printer.host)).rejects.toThrow(`Cannot reach ${printer.host.url}`);
});

it("does not take a proxy's password prompt for Moonraker", async () => {
  const url = await webServer((_request, response) => response.writeHead(401).end('<html>Sign in</html>'));
  await expect(probeHost({ url })).rejects.toThrow('user:password@');
});

it('finds a Moonraker without a key or a Klipper, and proposes no bed', async () => {
  const { printer } = await simulate({ type: 'moonraker', apiKey: '' });
  printer.inject('klipper-absent');
  expect(await probeHost(printer.host)).toEqual({ type: 'moonraker', bed: null });
});

it("proposes a round bed for a delta, and sees through Moonraker's imitation of OctoPrint", async () => {
  const toolhead = { axis_minimum: [-110, -110, 0], axis_maximum: [110, 110, 300], cone_start_z: 265.4 };
  const url = await hostWith({
    '/api/version': { text: 'OctoPrint (Moonraker)' },
    '/server/info': { result: { klippy_state: 'ready' } },
    '/printer/objects/query': { result: { status: { toolhead } } },
  });
  const bed = { shape: 'round', width: 220, depth: 220, height: 265 };
  expect(await probeHost({ url })).toMatchObject({ type: 'moonraker', bed });
});

it("warns of OctoPrint's untouched profile", async () => {
  const url = await hostWith({
    '/api/version': { text: 'OctoPrint 1.11.8' },
    '/api/job': { state: 'Offline' },
    '/api/printer': {},
    '/api/printerprofiles': { profiles: { a: { current: true, volume: { width: 200, depth: 200, height: 200 } } } },
  });
  expect((await probeHost({ url })).bed?.note).toContain('default size');
});
