import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../src/common/paths.js';
import { until } from './until.js';

export const TOKEN = 'a-token-for-tests';

/** Starts the real command from source. What it writes gathers in `output`. */
export function spawnCommand(args, { env = {}, input = '' } = {}) {
  const script = ['--import', packagePath('scripts', 'register-typescript.mjs'), packagePath('src', 'cli', 'main.ts')];
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('PLATEHERD_'));
  const child = spawn(process.execPath, [...script, ...args], { env: { ...Object.fromEntries(inherited), ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.end(input);
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  /** Sends a signal, and gives the exit code and all the output. */
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop('SIGKILL')));
  return { child, output, ended, stop };
}

/** Runs the command to its end, and gives `code`, `stdout` and `stderr`. */
export const runCommand = (args, options = {}) => spawnCommand(args, options).ended;

/** Calls routes below `/api/v1`, and gives their JSON. A refusal is thrown. */
export function apiClient(url, token = TOKEN) {
  return async (path, method = 'GET', body?) => {
    const sent = body instanceof FormData ? body : body && JSON.stringify(body);
    const response = await fetch(`${url}api/v1/${path}`, {
      method,
      body: sent,
      headers: { Authorization: `Bearer ${token}` },
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text ? JSON.parse(text) : null;
  };
}

/** Runs `plateherd serve` on a free port until the test ends. */
export async function spawnDaemon(data, args = [], env = { PLATEHERD_TOKEN: TOKEN }) {
  const command = spawnCommand(['serve', '--data', data, '--port', '0', ...args], { env });
  const [, url, secret] = await until(() => {
    if (command.child.exitCode !== null) throw new Error(`The daemon ended:\n${command.output.stderr}`);
    return /Dashboard: +(http[^#\s]+)(?:#token=(\w+))?\n/.exec(command.output.stdout);
  });
  const api = apiClient(url, secret ?? TOKEN);
  const explain = async () => [await api('printers'), await api('attention'), command.output.stderr.slice(-3000)];
  return { ...command, url, secret, api, until: (look, seconds?) => until(look, { explain, seconds }) };
}
