import { messageOf } from '../../../src/common/errors.js';
import type { Client } from './client.js';

/** A 4K JPEG is about 2 MB. The limit also ends a video stream that was entered as the snapshot address. */
const MAX_PICTURE_BYTES = 8 * 2 ** 20;
const LOOPBACK = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
/** OctoPi and MainsailOS serve the cameras on these ports as /webcam/, /webcam2/ and so on. */
const CAMERA_PORTS = ['8080', '8081', '8082', '8083'];
const MOONRAKER_PORT = '7125';

/** First bytes, in hexadecimal. The picture goes on to a browser, so what the camera calls it is not believed. */
const SIGNATURES: [string, RegExp][] = [
  ['image/jpeg', /^ffd8ff/],
  ['image/png', /^89504e47/],
  ['image/webp', /^52494646.{8}57454250/],
];

/** Where to ask for a picture, best first. Every address is on the host's own machine, whatever the host says. */
export function snapshotAddresses(base: URL, cameraUrl: string): URL[] {
  const camera = URL.canParse(cameraUrl, base.href) ? new URL(cameraUrl, base) : null;
  if (!camera || !/^https?:$/.test(camera.protocol)) throw new Error('The camera has no http:// or https:// address');
  const at = (change: Partial<Pick<URL, 'hostname' | 'port' | 'pathname' | 'search'>>, from: URL): URL =>
    Object.assign(new URL(from), change);
  if (camera.origin === base.origin) {
    // Moonraker's relative addresses are meant for the web server in front of it.
    return base.port === MOONRAKER_PORT ? [at({ port: '' }, camera), camera] : [camera];
  }
  if (camera.hostname !== base.hostname && !LOOPBACK.test(camera.hostname)) {
    throw new Error(`The camera is on another machine (${camera.hostname}); serve it through the host's own address`);
  }
  const direct = at({ hostname: base.hostname }, camera);
  const number = CAMERA_PORTS.indexOf(camera.port) + 1;
  if (number === 0) return [direct];
  const pathname = `/webcam${number > 1 ? number : ''}${camera.pathname}`;
  const port = base.port === MOONRAKER_PORT ? '' : base.port;
  return [at({ port, pathname, search: camera.search }, base), direct];
}

/** Fetches one picture, bounded in size and time. */
export async function fetchSnapshot(
  client: Client,
  cameraUrl: string,
): Promise<{ contentType: string; bytes: Uint8Array }> {
  let reason = '';
  for (const path of snapshotAddresses(client.base, cameraUrl)) {
    try {
      const { bytes } = await client.send({ method: 'GET', path, maxBytes: MAX_PICTURE_BYTES });
      const opening = bytes.toString('hex', 0, 12);
      const contentType = SIGNATURES.find(([, signature]) => signature.test(opening))?.[0];
      if (contentType) return { contentType, bytes };
      reason = 'What it sent is no JPEG, PNG or WebP; check its snapshot address on the host';
    } catch (error) {
      reason = messageOf(error);
    }
  }
  throw new Error(`The camera gave no picture. ${reason}`);
}
