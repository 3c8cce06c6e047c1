import { signal } from '@preact/signals';
import { caller, setCaller } from './session.js';

/** The daemon takes a cookie's request only with this header, which other sites cannot set. */
export const OWN_PAGE = { 'X-Requested-With': 'plateherd' };

/** Goes up whenever what was fetched may be out of date. */
export const revision = signal(0);

/** A failed request. Its status is 0 if no answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The address of a route, relative to the page. */
export function apiUrl(path: string): string {
  return `api/v1/${path}`;
}

/** The error that an answer stands for. A 401 also ends the session. */
export function refusal(status: number, body: string): ApiError {
  if (status === 401 && caller.peek()) setCaller(null, 'Your session has ended. Sign in again.');
  try {
    return new ApiError(status, JSON.parse(body).error.message);
  } catch {
    // Not the daemon's words, so a proxy's.
    const cause = status === 413 ? 'the upload is larger than it allows' : 'the daemon may be down';
    return new ApiError(status, `A proxy answered with status ${status}: ${cause}.`);
  }
}

/** Fetches a route, and throws an ApiError unless it succeeds. */
export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const response = await fetch(apiUrl(path), options).catch(() => {
    const doubt = options.method ? ' Check whether this took effect before you try again.' : '';
    throw new ApiError(0, `The farm did not answer.${doubt}`);
  });
  if (!response.ok) throw refusal(response.status, await response.text());
  return response;
}

/** The JSON of a route. */
export async function read<Result>(path: string, signal?: AbortSignal): Promise<Result> {
  return (await request(path, { signal })).json();
}

/** Asks for a change, and has everything on the page fetched again. */
export async function send<Result = unknown>(
  method: 'POST' | 'PUT' | 'PATCH' | 'DELETE',
  path: string,
  body?: object,
): Promise<Result> {
  const headers = { ...OWN_PAGE, 'Content-Type': 'application/json' };
  const response = await request(path, { method, headers, body: body && JSON.stringify(body) });
  if (path !== 'session') revision.value++;
  return response.status === 204 ? (undefined as Result) : response.json();
}
