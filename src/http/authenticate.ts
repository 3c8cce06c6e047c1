import type { Context } from 'hono';
import { getCookie } from 'hono/cookie';
import type { Access } from '../access/access.js';
import { type Caller, mayActAs, type Role } from '../access/roles.js';
import { HttpError } from './errors.js';

export const COOKIE = 'plateherd_session';

/** The ways to say who is calling, as the OpenAPI document names them. */
export const SECURITY_SCHEMES = {
  token: { type: 'http', scheme: 'bearer' },
  key: { type: 'apiKey', in: 'header', name: 'X-Api-Key', description: 'The same token, as slicers send it' },
  session: { type: 'apiKey', in: 'cookie', name: COOKIE, description: 'A change also needs X-Requested-With' },
} as const;

/** Slicers send their key as OctoPrint wants it. */
function tokenOf({ req }: Context): string | undefined {
  return /^Bearer +(.+)$/i.exec(req.header('authorization') ?? '')?.[1] ?? req.header('x-api-key');
}

/**
 * Browsers attach the cookie to requests that other sites make. Those cannot carry a header of their own without a
 * CORS consent, which we never give.
 */
export function refuseOtherSites({ req }: Context): void {
  if (req.header('x-requested-with') && (req.header('sec-fetch-site') ?? 'same-origin') === 'same-origin') return;
  throw new HttpError(403, 'A request that uses the cookie must come from the dashboard, with X-Requested-With set.');
}

/** The caller of a request, who has at least the role that is needed. */
export function authenticate(context: Context, access: Access, needed: Role): Caller {
  const token = tokenOf(context);
  const secret = token ?? getCookie(context, COOKIE);
  const caller = secret ? access.identify(secret) : null;
  if (!caller) {
    context.header('WWW-Authenticate', 'Bearer');
    throw new HttpError(401, secret ? 'The token or session is not valid.' : 'Sign in, or send a bearer token.');
  }
  if (token === undefined && !['GET', 'HEAD'].includes(context.req.method)) refuseOtherSites(context);
  if (!mayActAs(caller, needed)) throw new HttpError(403, `This needs the role ${needed}, and you are ${caller.role}.`);
  return caller;
}
