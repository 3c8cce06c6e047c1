import { codeOf, messageOf } from '../../../src/common/errors.js';

/** Trouble with a host. It carries no request, so that a logger cannot find the key in it. */
export class HostError extends Error {
  constructor(
    message: string,
    /** The HTTP status, if the host answered. */
    readonly status: number | null = null,
    /** True when the request certainly never left this machine. */
    readonly unsent = false,
  ) {
    super(message);
  }
}

/** Whether the host answered with one of these HTTP statuses. */
export function answered(error: unknown, ...statuses: number[]): boolean {
  return error instanceof HostError && error.status !== null && statuses.includes(error.status);
}

/** For `catch`: gives null when the host answered with one of these statuses, and passes any other error on. */
export function nullOn(...statuses: number[]): (error: unknown) => null {
  return (error) => {
    if (answered(error, ...statuses)) return null;
    throw error;
  };
}

/** Failures that come before any byte of a request is written. */
const BEFORE_SENDING: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there; check the address and that the host is running',
  ENOTFOUND: 'its name is not known; check the address',
  EAI_AGAIN: 'its name could not be looked up',
};

/** Explains a request that got no answer. */
export function networkError(address: string, error: unknown): HostError {
  const code = codeOf(error) ?? '';
  const explain = (reason: string, unsent: boolean): HostError =>
    new HostError(`Cannot reach ${address}: ${reason}`, null, unsent);
  if (code in BEFORE_SENDING) return explain(BEFORE_SENDING[code], true);
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code)) {
    return explain(`its certificate is not trusted (${code}); name its authority in NODE_EXTRA_CA_CERTS`, true);
  }
  if (code === 'EPROTO') return explain('it does not speak HTTPS; try http://', false);
  if (code === 'ECONNRESET' || code === 'EPIPE') return explain('the connection was cut', false);
  return explain(messageOf(error) || code, false);
}

/** What a host says is cut to this many characters, since a proxy may answer with a whole page. */
const MAX_QUOTE = 300;

/** Makes a host's own words fit to show: one short line without our secrets. */
export function quote(text: string, secrets: readonly (string | undefined)[]): string {
  let safe = text;
  for (const secret of secrets) if (secret) safe = safe.replaceAll(secret, '[hidden]');
  return safe
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, MAX_QUOTE);
}
