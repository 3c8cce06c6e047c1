import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { codeOf, InputError, messageOf } from '../common/errors.js';
import { createApp } from './app.js';
import { answerError, HttpError } from './errors.js';
import type { Services } from './services.js';

/** Requests under way get this long to finish when the daemon stops. */
const DRAIN_MS = 2000;

export interface Address {
  host: string;
  port: number;
  /** For a proxy that passes its sub-path on, such as `/farm`. */
  basePath?: string;
}

/** Serves the app. Its `url` ends in a slash. */
export async function listen(
  address: Address,
  services: Omit<Services, 'stopping'>,
): Promise<{ url: string; close(): Promise<void> }> {
  const stopping = new AbortController();
  const app = createApp({ ...services, stopping: stopping.signal });
  const prefix = (address.basePath ?? '').replace(/^\/*|\/*$/g, '');
  let { fetch } = app;
  if (prefix) {
    const outer = new Hono().get(`/${prefix}`, (http) => http.redirect(`/${prefix}/`)).mount(`/${prefix}`, app.fetch);
    outer.notFound((http) => answerError(new HttpError(404, `Plateherd is under /${prefix}/.`), http, services.log));
    fetch = outer.get('/healthz', (http) => app.fetch(http.req.raw)).fetch;
  }
  // A large model on a slow link takes longer than Node's usual five minutes.
  const server = createServer(
    { requestTimeout: 3_600_000 },
    getRequestListener(fetch, { overrideGlobalObjects: false }),
  );
  try {
    await once(server.listen(address.port, address.host), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'the port is in use; choose another with --port' : messageOf(error);
    throw new InputError(`Cannot listen on ${address.host}:${address.port}: ${cause}`);
  }
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[address.host] ?? address.host;
  const host = reachable.includes(':') ? `[${reachable}]` : reachable;
  return {
    url: `http://${host}:${(server.address() as AddressInfo).port}/${prefix && `${prefix}/`}`,
    async close() {
      stopping.abort();
      const impatience = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(impatience);
    },
  };
}
