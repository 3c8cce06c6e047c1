import type { OpenAPIHono, RouteConfig } from '@hono/zod-openapi';
import type { Context } from 'hono';
import { z } from 'zod';
import type { Access } from '../access/access.js';
import type { Caller, Role } from '../access/roles.js';
import { keyName } from '../config/key-path.js';
import { authenticate, SECURITY_SCHEMES } from './authenticate.js';
import { errorSchema, HttpError } from './errors.js';
import { toJson } from './json.js';

const JSON_BYTES = 1_000_000;
const NEXT_PAGE = z.object({ Link: z.string().optional().describe('On a full page: the next one, with rel="next"') });
const NOBODY: Caller = { name: 'nobody', role: 'viewer', printers: null };

/** One route. Its schemas both check the request and describe it in the OpenAPI document. */
export interface RouteSpec<Params, Query, Body, Result> {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** With `{name}` for each parameter. */
  path: string;
  /** The least that the caller must be. */
  role: Role | 'anyone';
  summary: string;
  params?: z.ZodObject & z.ZodType<Params>;
  query?: z.ZodObject & z.ZodType<Query>;
  headers?: z.ZodObject;
  /** JSON. A request without a body is checked as `{}`. */
  body?: z.ZodType<Body>;
  /** A multipart form, which the handler reads itself. */
  form?: z.ZodType;
  /** The JSON that it gives, or the media type of a `Response` that the handler makes. Absent means no content. */
  gives?: z.ZodType<Result> | string;
  status?: 200 | 201;
  /** When it gives no content instead. */
  empty?: string;
}

export interface Input<Params, Query, Body> {
  params: Params;
  query: Query;
  body: Body;
  caller: Caller;
  /** The caller's name, for the history. */
  actor: string;
  http: Context;
}

export type AddRoute = <Params, Query, Body, Result = void>(
  spec: RouteSpec<Params, Query, Body, Result>,
  handle: (input: Input<Params, Query, Body>) => NoInfer<Result> | Response | Promise<NoInfer<Result> | Response>,
) => void;

/** The only way that routes are added, so that none can be without a role or missing from the document. */
export function routeAdder(app: OpenAPIHono, access: Access): AddRoute {
  return (spec, handle) => {
    app.openAPIRegistry.registerPath(describe(spec));
    app.on(spec.method, spec.path.replace(/\{(\w+)\}/g, ':$1'), async (http) => {
      const caller = spec.role === 'anyone' ? NOBODY : authenticate(http, access, spec.role);
      const params = checked(spec.params, http.req.param());
      const query = checked(spec.query, http.req.query());
      const body = checked(spec.body, spec.body && (await readJson(http)));
      const result = await handle({ params, query, body, caller, actor: caller.name, http });
      if (result instanceof Response) return http.req.raw.method === 'HEAD' ? withoutBody(result) : result;
      if (!spec.gives) return http.body(null, 204);
      return http.body(toJson(result), spec.status ?? 200, { 'Content-Type': 'application/json' });
    });
  };
}

/** Nobody would ever read, or cancel, the body of an answer to HEAD, and its file or stream would stay open. */
async function withoutBody({ body, status, headers }: Response): Promise<Response> {
  await body?.cancel();
  return new Response(null, { status, headers });
}

/** The value as its schema gives it; a 400 that names the field if it does not fit. */
export function checked<Value>(schema: z.ZodType<Value> | undefined, value: unknown): Value {
  if (!schema) return undefined as Value;
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) =>
    path.length ? `${keyName(path)}: ${message}` : message,
  );
  throw new HttpError(400, problems.join('; '));
}

async function readJson({ req }: Context): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of req.raw.body ?? []) {
    size += chunk.length;
    if (size > JSON_BYTES) throw new HttpError(413, 'The body is larger than any that this route takes.');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString().trim() || '{}');
  } catch {
    throw new HttpError(400, 'The body is not JSON.');
  }
}

function describe(spec: RouteSpec<unknown, unknown, unknown, unknown>): RouteConfig {
  const { method, path, summary, role, params, query, headers, body, form, gives, empty } = spec;
  const operationId = [method, ...path.replace('/api/v1', '').split(/\W+/).filter(Boolean)].join('-');
  const paged = query && 'before' in query.shape;
  const json = (schema: z.ZodType): Record<string, { schema: z.ZodType }> => ({ 'application/json': { schema } });
  const content = typeof gives === 'string' ? { [gives]: { schema: z.string() } } : gives && json(gives);
  const sent = form ? { 'multipart/form-data': { schema: form } } : body && json(body);
  return {
    ...{ method, path, summary, operationId },
    description: role === 'anyone' ? 'Needs no token.' : `Needs the role ${role} or higher.`,
    security: role === 'anyone' ? [] : Object.keys(SECURITY_SCHEMES).map((name) => ({ [name]: [] })),
    request: { params, query, headers, body: sent && { content: sent, required: !body?.safeParse({}).success } },
    responses: {
      [gives ? (spec.status ?? 200) : 204]: { description: 'Success', content, headers: paged ? NEXT_PAGE : undefined },
      ...(empty && { 204: { description: empty } }),
      default: { description: 'An error', content: json(errorSchema) },
    },
  };
}
