import { existsSync } from 'node:fs';
import { serveStatic } from '@hono/node-server/serve-static';
import { OpenAPIHono } from '@hono/zod-openapi';
import { compress } from 'hono/compress';
import { secureHeaders } from 'hono/secure-headers';
import { z } from 'zod';
import { packagePath, packageVersion } from '../common/paths.js';
import { authenticate, SECURITY_SCHEMES } from './authenticate.js';
import { answerError, HttpError } from './errors.js';
import { routeAdder } from './route.js';
import { accountRoutes } from './routes/accounts.js';
import { historyRoutes } from './routes/history.js';
import { jobRoutes } from './routes/jobs.js';
import { metricsRoutes } from './routes/metrics.js';
import { orderRoutes, partRoutes } from './routes/orders.js';
import { overviewRoutes } from './routes/overview.js';
import { printerRoutes } from './routes/printers.js';
import { sessionRoutes } from './routes/session.js';
import { setupRoutes } from './routes/setup.js';
import { slicerUploadRoutes } from './routes/slicer-upload.js';
import { streamRoutes } from './routes/stream.js';
import type { Services } from './services.js';

const FEATURES = [
  ...[sessionRoutes, overviewRoutes, printerRoutes, orderRoutes, partRoutes, jobRoutes, historyRoutes],
  ...[streamRoutes, setupRoutes, accountRoutes, slicerUploadRoutes, metricsRoutes],
];

const contentSecurityPolicy = {
  defaultSrc: ["'self'"],
  imgSrc: ["'self'", 'data:', 'blob:'],
  objectSrc: ["'none'"],
  baseUri: ["'none'"],
  formAction: ["'self'"],
  frameAncestors: ["'none'"],
};

/** The API and the dashboard. */
export function createApp(services: Services): OpenAPIHono {
  const app = new OpenAPIHono();
  // HTTPS is the proxy's business, and so is the promise to keep to it. The opener policy needs HTTPS too.
  app.use(
    secureHeaders({
      contentSecurityPolicy,
      strictTransportSecurity: false,
      crossOriginOpenerPolicy: false,
      originAgentCluster: false,
    }),
  );
  app.use(async (http, next) => {
    // The dashboard's assets have a hash in their names.
    const lasting = http.req.path.startsWith('/assets/');
    await next();
    // `http.header` would copy a finished answer, and send it as a stream.
    http.res.headers.set('Cache-Control', lasting && http.res.ok ? 'public, max-age=31536000, immutable' : 'no-store');
  });
  app.onError((error, http) => answerError(error, http, services.log));
  app.notFound((http) => {
    if (http.req.path.startsWith('/api')) authenticate(http, services.access, 'viewer');
    throw new HttpError(404, `There is no route ${http.req.method} ${http.req.path}.`);
  });

  const route = routeAdder(app, services.access);
  route(
    {
      method: 'get',
      path: '/healthz',
      role: 'anyone',
      summary: 'Answers once serving',
      gives: z.object({ ok: z.boolean() }),
    },
    () => ({ ok: true }),
  );
  for (const add of FEATURES) add(route, services);

  for (const [name, scheme] of Object.entries(SECURITY_SCHEMES)) {
    app.openAPIRegistry.registerComponent('securitySchemes', name, scheme);
  }
  route(
    {
      method: 'get',
      path: '/api/v1/openapi.json',
      role: 'viewer',
      summary: 'This document',
      gives: 'application/json',
    },
    ({ http }) => {
      const info = { title: 'Plateherd', version: packageVersion(), license: { name: 'AGPL-3.0-or-later' } };
      return http.json(app.getOpenAPI31Document({ openapi: '3.1.0', info, servers: [{ url: '../..' }] }) as object);
    },
  );

  const root = packagePath('dist', 'dashboard');
  if (existsSync(root)) app.get('*', compress(), serveStatic({ root }));
  return app;
}
