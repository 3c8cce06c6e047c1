import { describe, expect, it } from 'vitest';
import { snapshotAddresses } from '../../../adapters/printers/shared/snapshot.js';
import { connect, simulate, TYPES, until, webServer } from './support.js';

const JPEG = Buffer.from('ffd8ffe000104a464946', 'hex');

describe('snapshotAddresses', () => {
  it.each([
    ['http://left.test/', '/webcam/?action=snapshot', ['http://left.test/webcam/?action=snapshot']],
    ['https://left.test/octo/', 'camera.jpg', ['https://left.test/octo/camera.jpg']],
    ['http://left.test:7125/', '/webcam/a', ['http://left.test/webcam/a', 'http://left.test:7125/webcam/a']],
    ['http://left.test/', 'http://127.0.0.1:8080/?a=b', ['http://left.test/webcam/?a=b', 'http://left.test:8080/?a=b']],
    ['http://left.test:7125/', 'http://localhost:8081/s', ['http://left.test/webcam2/s', 'http://left.test:8081/s']],
    ['http://left.test/', 'http://[::1]:1984/frame', ['http://left.test:1984/frame']],
  ])('asks %s for %s on its own machine', (base, camera, expected) => {
    expect(snapshotAddresses(new URL(base), camera).map(String)).toEqual(expected);
  });

  it.each([
    ['http://camera.test/snapshot', 'on another machine (camera.test)'],
    ['//camera.test/snapshot', 'on another machine'],
    ['rtsp://left.test/stream', 'no http:// or https:// address'],
  ])('gives no address for %s', (camera, message) => {
    expect(() => snapshotAddresses(new URL('http://left.test/'), camera)).toThrow(message);
  });
});

describe.each(TYPES)('snapshot of %s', (type) => {
  it('is null without a camera', async () => {
    expect(await (await simulate({ type, cameraUrl: null })).host.snapshot()).toBeNull();
  });

  it('gives no key to a camera on another port, and goes by the bytes for the type', async () => {
    const keys: unknown[] = [];
    const cameraUrl = await webServer((request, response) => {
      keys.push(request.headers['x-api-key']);
      response.writeHead(200, { 'Content-Type': 'text/html' }).end(JPEG);
    });
    const { host } = await simulate({ type, cameraUrl });
    expect(await host.snapshot()).toEqual({ contentType: 'image/jpeg', bytes: JPEG });
    expect(keys).toEqual([undefined]);
  });

  it('rejects what is no picture', async () => {
    const cameraUrl = await webServer((_request, response) =>
      response.writeHead(200, { 'Content-Type': 'image/png' }).end('<svg></svg>'),
    );
    await expect((await simulate({ type, cameraUrl })).host.snapshot()).rejects.toThrow('no JPEG, PNG or WebP');
  });

  it('is bounded in size', async () => {
    const cameraUrl = await webServer((_request, response) => response.write(Buffer.alloc(9 * 2 ** 20)));
    await expect((await simulate({ type, cameraUrl })).host.snapshot()).rejects.toThrow('too large');
  });

  it('is bounded in time, though bytes keep coming', async () => {
    const cameraUrl = await webServer((_request, response) => {
      const drip = setInterval(() => response.write(JPEG), 20);
      response.on('close', () => clearInterval(drip));
    });
    const hasty = connect((await simulate({ type, cameraUrl })).printer.host, { timeoutSeconds: 0.3 });
    await until(() => expect(hasty.snapshot()).rejects.toThrow(/no picture.*in time/));
  });
});
