import type { Command } from 'commander';
import { InputError } from '../common/errors.js';
import { readContact } from '../daemon/contact.js';
import { dataFlag, flag, number } from './options.js';
import { DEFAULT_PORT } from './serve.js';

interface RemoteFlags {
  data: string;
  url?: string;
  port?: number;
  token?: string;
}

/** Calls a route below `/api/v1` of the running daemon. Its refusal is an `InputError`. */
export type Call = <Result = unknown>(method: string, path: string, body?: object) => Promise<Result>;

/** Adds a command that talks to the running daemon. `act` gets the arguments, and the flags. */
export function remoteCommand<Flags = object>(
  parent: Command,
  usage: string,
  description: string,
  act: (call: Call, args: string[], flags: Flags) => Promise<void>,
): Command {
  const command = parent
    .command(usage)
    .description(description)
    .addOption(dataFlag())
    .addOption(flag('--url <url>', "the daemon's address (default: as its data folder says)"))
    .addOption(flag('--port <n>', "the daemon's port on this machine").argParser(number({ max: 65535, whole: true })))
    .addOption(flag('--token <token>', 'an API token (default: as its data folder says)'));
  return command.action(() => act(connect(command.opts()), command.args, command.opts() as Flags));
}

function connect(flags: RemoteFlags): Call {
  const contact = readContact(flags.data);
  const own = contact && (!flags.port || new URL(contact.url).port === String(flags.port)) ? contact : null;
  const url = (flags.url ?? own?.url ?? `http://127.0.0.1:${flags.port || DEFAULT_PORT}`).replace(/\/*$/, '/');
  // The data folder's token is for that daemon alone.
  const token = flags.token ?? (url === contact?.url ? contact.token : undefined);
  return async <Result>(method: string, path: string, body?: object) => {
    const headers = { 'Content-Type': 'application/json', ...(token ? { Authorization: `Bearer ${token}` } : {}) };
    const response = await fetch(`${url}api/v1/${path}`, { method, headers, body: body && JSON.stringify(body) }).catch(
      () => {
        throw new InputError(`No Plateherd answers at ${url}. Start \`plateherd serve\`, or give its --data or --url.`);
      },
    );
    const answer = (await response.json().catch(() => null)) as { error?: { message?: string } } | null;
    if (response.ok) return answer as Result;
    const hint = response.status === 401 ? " Give the daemon's --data folder, or a --token." : '';
    throw new InputError(`${answer?.error?.message ?? `${url} answered ${response.status}.`}${hint}`);
  };
}
