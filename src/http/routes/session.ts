import { getConnInfo } from '@hono/node-server/conninfo';
import type { Context } from 'hono';
import { getCookie } from 'hono/cookie';
import { serialize } from 'hono/utils/cookie';
import { z } from 'zod';
import { SESSION_DAYS } from '../../access/access.js';
import { createAttempts } from '../../access/attempts.js';
import { type Caller, ROLES } from '../../access/roles.js';
import { COOKIE, refuseOtherSites } from '../authenticate.js';
import { HttpError } from '../errors.js';
import type { AddRoute } from '../route.js';
import type { Services } from '../services.js';

const path = '/api/v1/session';
const callerSchema = z.object({ name: z.string(), role: z.enum(ROLES), printers: z.array(z.string()).nullable() });
const text = z.string().max(1000);
const credentials = z.union([z.strictObject({ token: text }), z.strictObject({ name: text, password: text })]);

export function sessionRoutes(route: AddRoute, { access, farm, trustProxy }: Services): void {
  const attempts = createAttempts(farm.context.clock.steady);

  function addressOf(http: Context): string {
    const forwarded = trustProxy ? http.req.header('x-forwarded-for')?.split(',').at(-1)?.trim() : undefined;
    return forwarded ?? (http.env ? getConnInfo(http).remote.address : undefined) ?? 'unknown';
  }

  /** With no path of its own the cookie takes this route's folder, under whatever prefix a proxy adds. */
  function setCookie(http: Context, value: string, maxAge: number): void {
    const secure = http.req.header('x-forwarded-proto') === 'https';
    http.header('Set-Cookie', serialize(COOKIE, value, { httpOnly: true, sameSite: 'Strict', secure, maxAge }));
  }

  route(
    {
      method: 'post',
      path,
      role: 'anyone',
      summary: 'Sign in, and get a cookie',
      headers: z.object({ 'X-Requested-With': z.string().describe('Any value; another site cannot send it') }),
      body: credentials,
      gives: callerSchema,
    },
    async ({ body, http }) => {
      refuseOtherSites(http);
      const keys = [`address ${addressOf(http)}`, ...('name' in body ? [`name ${body.name.toLowerCase()}`] : [])];
      const wait = attempts.begin(keys);
      if (wait > 0) {
        http.header('Retry-After', String(wait));
        throw new HttpError(429, `Too many attempts. Try again in ${wait} seconds.`);
      }
      const secret = await access.signIn(body);
      if (!secret)
        throw new HttpError(401, 'token' in body ? 'That token is not valid.' : 'The name or password is wrong.');
      attempts.succeeded(keys);
      setCookie(http, secret, SESSION_DAYS * 86_400);
      return access.identify(secret) as Caller;
    },
  );

  route(
    { method: 'get', path, role: 'viewer', summary: 'Who is calling', gives: callerSchema },
    ({ caller }) => caller,
  );

  route({ method: 'delete', path, role: 'viewer', summary: 'Sign out' }, ({ http }) => {
    access.signOut(getCookie(http, COOKIE) ?? '');
    setCookie(http, '', 0);
  });
}
