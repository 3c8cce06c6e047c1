import { inspect } from 'node:util';
import { generate } from 'selfsigned';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { probeHost } from '../../../adapters/printers/probe.js';
import { retryDelay } from '../../../adapters/printers/shared/socket.js';
import { connect, gcodeFile, simulate, TYPES, until, watch, webServer } from './support.js';

const apiKey = 'very-secret-key';
const certificate = await generate([{ name: 'commonName', value: 'printer' }], {
  keyType: 'ec',
  algorithm: 'sha256',
  extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
});
const tls = { key: certificate.private, cert: certificate.cert };

describe.each(TYPES)('%s', (type) => {
  it('works behind HTTPS and a sub-path, websocket included', async () => {
    const trusting = { certificate: tls.cert, pollSeconds: 3600 };
    const { printer, host, print } = await simulate({ type, tls, basePath: '/farm/left' }, trusting);
    const { sees } = watch(host);
    await sees({ state: 'idle' });
    await print();
    await sees({ state: 'printing' });
    expect((await host.snapshot())?.contentType).toBe('image/png');
    expect((await probeHost({ ...printer.host, ...trusting, url: `${printer.host.url}/` })).type).toBe(type);
  });

  it('does not trust an unknown certificate', async () => {
    const { printer, host } = await simulate({ type, tls });
    expect(await host.status()).toMatchObject({ state: 'offline', message: expect.stringMatching(/not trusted/) });
    expect(printer.traffic().requests).toBe(0);
  });

  it('takes no proxy from the environment', async () => {
    const proxy = vi.fn((_request, response) => response.end());
    const address = await webServer(proxy);
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const name of ['http_proxy', 'HTTP_PROXY']) vi.stubEnv(name, address);
    for (const name of ['no_proxy', 'NO_PROXY', 'npm_config_no_proxy']) vi.stubEnv(name, '');
    expect((await (await simulate({ type })).host.status()).state).toBe('idle');
    expect(proxy).not.toHaveBeenCalled();
  });

  it('follows no redirect to another origin, and names it', async () => {
    const other = vi.fn((_request, response) => response.end('{}'));
    const elsewhere = await webServer(other);
    const url = await webServer((_request, response) => response.writeHead(307, { Location: elsewhere }).end());
    expect((await connect({ type, url, apiKey }).status()).message).toContain(`redirects to ${elsewhere}`);
    expect(other).not.toHaveBeenCalled();
  });

  it('keeps the key and the password out of messages, errors and the log', async () => {
    const address = await webServer((request, response) =>
      response.writeHead(500).end(JSON.stringify({ error: `bad ${request.headers['x-api-key']}` })),
    );
    const write = vi.fn();
    const log = { debug: write, info: write, warn: write, error: write };
    const host = connect({ type, url: address.replace('//', '//user:secret-word@'), apiKey }, { log });
    const { seen, sees } = watch(host);
    await sees({ message: `${address} answered 500: bad [hidden]` });
    await until(() => expect(write).toHaveBeenCalled());
    const error = await host.upload('job.gcode', gcodeFile()).catch((thrown) => thrown);
    const said = [seen, write.mock.calls, error, await host.start('job.gcode')];
    expect(inspect(said, { depth: null, showHidden: true })).not.toContain('secret');
  });

  it('is offline at a web page, and at the other kind of host', async () => {
    const url = await webServer((_request, response) => response.end('<html>Welcome</html>'));
    expect((await connect({ type, url }).status()).message).toContain('did not answer in JSON');
    const { printer } = await simulate({ type: type === 'octoprint' ? 'moonraker' : 'octoprint' });
    expect((await connect({ ...printer.host, type }).status()).state).toBe('offline');
  });

  it('sends one start when asked twice at once', async () => {
    const { printer, host, upload } = await simulate({ type });
    const [first, second] = [await upload('first.gcode'), await upload('second.gcode')];
    const results = await Promise.all([first, first, second].map((name) => host.start(name)));
    expect(results.map(({ result }) => result)).toEqual(['started', 'unknown', 'refused']);
    expect(printer.record.starts).toHaveLength(1);
  });

  it('refuses names and labels that would not survive the trip', async () => {
    const { printer, host, print } = await simulate({ type });
    for (const name of ['a b.gcode', 'a".gcode', '../a.gcode', 'a.GCODE', 'a.stl']) {
      await expect(host.upload(name, gcodeFile())).rejects.toThrow('must be letters');
    }
    for (const name of ['', '..', 'a/../b']) await expect(host.remove(name)).rejects.toThrow('not the name of a file');
    await print();
    await expect(host.cancelObject({ index: 0, label: 'A\nM112' })).rejects.toThrow('needs an index');
    expect(printer.files()).toEqual(['job.gcode']);
  });

  it('reports no status twice, outlives a listener that throws, and lets go on close', async () => {
    const { printer, host } = await simulate({ type, speed: 6000 });
    const seen: string[] = [];
    host.watch((status) => {
      seen.push(JSON.stringify(status));
      throw new Error('a fault of the listener');
    });
    await until(() => expect(printer.traffic().requests).toBeGreaterThan(8));
    expect(seen).toHaveLength(1);
    printer.startPrint();
    await until(() => expect(seen.at(-1)).toContain('printing'));
    await host.close();
    await until(() => expect(printer.traffic().openSockets).toBe(0));
    expect((await host.status()).state).toBe('offline');
  });
});

it('follows a redirect within the origin for a read, and never for a command', async () => {
  const asked: string[] = [];
  const url = await webServer((request, response) => {
    asked.push(`${request.method} ${request.url}`);
    if (request.url?.startsWith('/new/')) response.end('{"stats":{"prints_started":3}}');
    else response.writeHead(308, { Location: `/new${request.url}` }).end();
  });
  const host = connect({ type: 'octoprint', url });
  expect(await host.activityMark()).toBe('started 3');
  await expect(host.remove('a.gcode')).rejects.toThrow('redirects to');
  expect(asked.filter((line) => line.startsWith('DELETE'))).toEqual(['DELETE /api/files/local/a.gcode']);
});

it('does not replace a print that someone began and paused during the checks before a start', async () => {
  const { printer, upload } = await simulate({ type: 'moonraker', apiKey: '' });
  const name = await upload();
  const url = await webServer(async (request, response) => {
    const answer = await fetch(printer.host.url + request.url, { method: request.method });
    if (request.method === 'HEAD' && printer.startPrint()) printer.pause();
    response.writeHead(answer.status).end(await answer.text());
  });
  const refusal = { result: 'refused', message: 'The printer is not idle (paused)' };
  expect(await connect({ type: 'moonraker', url }).start(name)).toEqual(refusal);
});

it('refuses to cancel an object that Klipper does not know', async () => {
  const { host, print } = await simulate({ type: 'moonraker' });
  await print();
  await expect(host.cancelObject({ index: 5, label: 'OTHER' })).rejects.toThrow('no object named OTHER');
});

it('doubles the wait between tries up to a minute, and spreads it', () => {
  expect([0, 1, 2, 6, 5000].map((failures) => retryDelay(failures, 1000, 1))).toEqual([1000, 2000, 4000, 6e4, 6e4]);
  expect(retryDelay(2, 1000, 0)).toBe(2000);
});
