import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import axios, { type AxiosResponse } from 'axios';
import WebSocket from 'ws';
import { codeOf, messageOf } from '../../../src/common/errors.js';
import { HostError, networkError, quote } from './errors.js';

export interface ClientOptions {
  url: string;
  apiKey?: string;
  timeoutSeconds: number;
  /** The only authority to trust, as PEM; by default Node's own list. */
  certificate?: string;
}

export interface Call {
  method: 'GET' | 'HEAD' | 'POST' | 'DELETE';
  /** Relative to the host's address, so that a sub-path is kept. */
  path: string | URL;
  body?: unknown;
  headers?: Record<string, string>;
  maxBytes?: number;
  /** Replaces the deadline, for a call that may take long. */
  signal?: AbortSignal;
}

/** One host's HTTP and websocket address. Calls reject with a `HostError` unless the status is 2xx. */
export interface Client {
  base: URL;
  /** The address for messages, without any password. */
  address: string;
  timeoutMs: number;
  send(call: Call): Promise<{ contentType: string; bytes: Buffer }>;
  json<T>(call: Call): Promise<T>;
  get<T>(path: string): Promise<T>;
  openSocket(path: string): WebSocket;
  /** A host's own words, made fit to show. */
  quote(text: string): string;
  close(): void;
}

/** Room for a listing of many thousand files; more means that something else is answering. */
const MAX_REPLY_BYTES = 32 * 2 ** 20;
const MAX_REDIRECTS = 3;

/** Makes the client. Only reads are ever repeated or redirected, and only within one origin. */
export function createClient({ url, apiKey, timeoutSeconds, certificate }: ClientOptions): Client {
  const base = new URL(url);
  base.pathname = base.pathname.replace(/\/*$/, '/');
  const address = base.origin + base.pathname.slice(0, -1);
  const timeoutMs = Math.ceil(timeoutSeconds * 1000);
  const agents = (keepAlive: boolean): { httpAgent: HttpAgent; httpsAgent: HttpsAgent } => ({
    httpAgent: new HttpAgent({ keepAlive }),
    httpsAgent: new HttpsAgent({ keepAlive, ca: certificate }),
  });
  const reused = agents(true);
  // A command on a reused connection can cross the host's closing of it, and then nobody knows if it arrived.
  const fresh = agents(false);
  const running = new Set<AbortController>();
  let closed = false;
  const safe = (text: string): string => quote(text, [apiKey, base.password]);

  async function exchange(call: Call, target: URL, reuse: boolean): Promise<AxiosResponse<Buffer>> {
    if (closed) throw new HostError(`The connection to ${address} was closed`, null, true);
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const deadline = call.signal ? undefined : setTimeout(abort, timeoutMs);
    call.signal?.addEventListener('abort', abort);
    running.add(controller);
    try {
      return await axios.request<Buffer>({
        method: call.method,
        url: target.href,
        data: call.body,
        headers: { ...call.headers, ...(apiKey && target.origin === base.origin ? { 'X-Api-Key': apiKey } : {}) },
        ...(reuse ? reused : fresh),
        proxy: false,
        maxRedirects: 0,
        maxContentLength: call.maxBytes ?? MAX_REPLY_BYTES,
        responseType: 'arraybuffer',
        validateStatus: null,
        signal: controller.signal,
      });
    } catch (error) {
      if (controller.signal.aborted) throw new HostError(`${address} did not answer in time`);
      if (reuse && codeOf(error) === 'ECONNRESET') return await exchange(call, target, false);
      if (/maxContentLength/.test(messageOf(error))) throw new HostError(`The answer from ${address} is too large`);
      throw networkError(address, error);
    } finally {
      clearTimeout(deadline);
      running.delete(controller);
    }
  }

  async function send(call: Call): ReturnType<Client['send']> {
    const reading = call.method === 'GET' || call.method === 'HEAD';
    let target = new URL(call.path, base);
    for (let hops = 0; ; hops++) {
      const { status, headers, data } = await exchange(call, target, reading);
      if (status >= 200 && status < 300) return { contentType: String(headers['content-type'] ?? ''), bytes: data };
      if (status >= 400 || !URL.canParse(headers.location ?? '//', target.href)) {
        throw new HostError(`${address} ${refusal(status, safe(reasonIn(data)))}`, status);
      }
      const next = new URL(headers.location, target);
      if (!reading || next.origin !== target.origin || hops === MAX_REDIRECTS) {
        const where = safe(next.origin + next.pathname);
        throw new HostError(`${address} redirects to ${where}; give the host's own address instead`, status);
      }
      target = next;
    }
  }

  async function json<T>(call: Call): Promise<T> {
    const value = parseObject<T>((await send(call)).bytes);
    if (value === null) throw new HostError(`${address} did not answer in JSON; check the address and the type`, 200);
    return value;
  }

  return {
    base,
    address,
    timeoutMs,
    send,
    json,
    get: (path) => json({ method: 'GET', path }),
    openSocket: (path) =>
      new WebSocket(new URL(path, base).href.replace(/^http/, 'ws'), {
        headers: apiKey ? { 'X-Api-Key': apiKey } : {},
        ca: certificate,
        maxPayload: MAX_REPLY_BYTES,
        // Each compressed socket holds hundreds of kilobytes, for messages of a few hundred bytes.
        perMessageDeflate: false,
      }),
    quote: safe,
    close: () => {
      closed = true;
      for (const controller of running) controller.abort();
      for (const agent of [...Object.values(reused), ...Object.values(fresh)]) agent.destroy();
    },
  };
}

/** Reads a JSON object; null for anything else. */
export function parseObject<T>(bytes: Buffer): T | null {
  try {
    const value: unknown = JSON.parse(bytes.toString());
    return typeof value === 'object' ? (value as T | null) : null;
  } catch {
    return null;
  }
}

/** OctoPrint explains a refusal in `error`, Moonraker in `error.message` or only at the end of a traceback. */
function reasonIn(body: Buffer): string {
  const error = parseObject<{ error?: string | { message?: string; traceback?: string } }>(body)?.error;
  if (typeof error === 'string') return error;
  return /HTTP \d+: [\w ]+ \((.+)\)\s*$/.exec(error?.traceback ?? '')?.[1] ?? String(error?.message ?? '');
}

function refusal(status: number, reason: string): string {
  if (status === 413) return 'refuses a file this large (413); raise the upload limit of the host or its proxy';
  return `answered ${status}${reason && `: ${reason}`}`;
}
