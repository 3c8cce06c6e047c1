import { type Core, type CoreOptions, startCore } from './core.js';

export interface DaemonOptions extends CoreOptions {
  host: string;
  port: number;
  /** An administrator's token. Without it the first start makes one. */
  token?: string;
}

export interface Daemon extends Core {
  url: string;
  /** Set when a token was made, and is yet to be used. */
  signInUrl: string | null;
}

/** Starts the whole daemon. */
export async function startDaemon(options: DaemonOptions): Promise<Daemon> {
  const core = await startCore(options);
  return { ...core, url: '', signInUrl: null };
}
