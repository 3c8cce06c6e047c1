import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { z } from 'zod';
import { ConflictError, codeOf, isInputError, NotFoundError } from '../common/errors.js';
import type { Log } from '../common/log.js';
import { withoutAddresses } from '../farm/views/addresses.js';

const CODES = {
  400: 'invalid',
  401: 'unauthorised',
  403: 'forbidden',
  404: 'not-found',
  409: 'conflict',
  413: 'too-large',
  422: 'refused',
  429: 'too-many-attempts',
  500: 'internal',
  507: 'disk-full',
} as const;

export const errorSchema = z.object({ error: z.object({ code: z.enum(Object.values(CODES)), message: z.string() }) });

/** A refusal that only HTTP knows. */
export class HttpError extends Error {
  constructor(
    readonly status: keyof typeof CODES,
    message: string,
  ) {
    super(message);
  }
}

function statusOf(error: Error): keyof typeof CODES {
  if (error instanceof HttpError) return error.status;
  if (error instanceof NotFoundError) return 404;
  if (error instanceof ConflictError) return 409;
  if (isInputError(error)) return 400;
  return ['ENOSPC', 'SQLITE_FULL'].includes(codeOf(error) ?? '') ? 507 : 500;
}

/** Answers any failure in the one error shape. What went wrong inside goes to the log alone. */
export function answerError(error: Error, context: Context, log: Log): Response {
  const status = statusOf(error);
  if (status >= 500) log.error({ err: error, path: context.req.path }, 'A request failed');
  const hidden: Record<number, string> = {
    500: 'Something went wrong; the log says what.',
    507: "The daemon's disk is full.",
  };
  // What a host would not do comes as a conflict.
  const message = hidden[status] ?? (status === 409 ? withoutAddresses(error.message) : error.message);
  const body = { error: { code: CODES[status], message } };
  return context.json(body, status satisfies ContentfulStatusCode);
}
