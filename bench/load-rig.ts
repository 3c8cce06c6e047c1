import { type ChildProcess, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../src/common/paths.js';
import type { HostConfig } from '../src/config/schema.js';
import { type Contact, readContact } from '../src/daemon/contact.js';
import type { PrinterOrders } from './load-printers.js';

export const FOLDER = packagePath('.bench', 'load');
/** Linux counts CPU time in hundredths of a second. */
const TICKS = 100;
const PATIENCE_MS = 600_000;

const children = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

/** Compiles the product, so that no loader's time or memory is measured. */
export function compile(): void {
  mkdirSync(FOLDER, { recursive: true });
  const project = {
    extends: packagePath('tsconfig.json'),
    compilerOptions: { outDir: 'dist', noCheck: true, declaration: false, tsBuildInfoFile: 'dist/.tsbuildinfo' },
    include: ['../../src', '../../adapters', '../../bench/load-daemon.ts', '../../bench/load-printers.ts'],
  };
  writeFileSync(join(FOLDER, 'tsconfig.json'), JSON.stringify(project));
  const tsc = packagePath('node_modules', 'typescript', 'bin', 'tsc');
  if (spawnSync(process.execPath, [tsc, '-p', FOLDER], { stdio: 'inherit' }).status !== 0) process.exit(1);
}

export async function waitFor<Value>(
  what: string,
  look: () => Value | Promise<Value>,
  everyMs = 500,
): Promise<NonNullable<Value>> {
  for (const from = performance.now(); performance.now() - from < PATIENCE_MS; await sleep(everyMs)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${what}`);
}

export interface Child {
  ask<Result>(message?: object): Promise<Result>;
  /** CPU seconds of the event loop's thread and of all threads, and resident megabytes with all threads. */
  usage(): { loop: number; all: number; megabytes: number };
  stop(): Promise<void>;
}

/** Runs a script; its output goes to a log beside the compiled code. */
export function startChild(script: string, values: string[] = [], execArgv: string[] = []): Child {
  const log = openSync(join(FOLDER, 'children.log'), 'a');
  const child = fork(join(FOLDER, script), values, { execArgv, stdio: ['ignore', log, log, 'ipc'] });
  const ended = once(child, 'exit');
  const waiting = new Map<number, (result: never) => void>();
  let asked = 0;
  children.add(child);
  child.on('message', ({ id, result }: { id: number; result: never }) => waiting.get(id)?.(result));
  const read = (name: string): string => readFileSync(`/proc/${child.pid}/${name}`, 'utf8');
  const cpu = (name: string): number => {
    const fields = read(name)
      .replace(/^.*\) /, '')
      .split(' ');
    return (Number(fields[11]) + Number(fields[12])) / TICKS;
  };
  return {
    ask: (message) =>
      new Promise((resolve) => {
        waiting.set(++asked, resolve);
        child.send({ id: asked, ...message });
      }),
    usage: () => ({
      loop: cpu(`task/${child.pid}/stat`),
      all: cpu('stat'),
      megabytes: (Number(/VmRSS:\s+(\d+)/.exec(read('status'))?.[1]) * 1024) / 1e6,
    }),
    async stop() {
      child.kill('SIGTERM');
      await ended;
      children.delete(child);
    },
  };
}

export interface Printers extends Child {
  /** As the farm file lists them; the n-th has the id `p<n>`. */
  entries: object[];
  tell<Name extends keyof PrinterOrders>(name: Name, value?: number): Promise<Awaited<ReturnType<PrinterOrders[Name]>>>;
}

export async function startPrinters(count: number): Promise<Printers> {
  const child = startChild('dist/bench/load-printers.js');
  const hosts = await child.ask<HostConfig[]>({ name: 'start', value: count });
  const entries = hosts.map((host, index) => ({ id: `p${index}`, host, model: 'creality_ender3' }));
  return { ...child, entries, tell: (name, value) => child.ask({ name, value }) };
}

export interface Served extends Child, Contact {
  /** Calls a route below `/api/v1`; a body makes it a POST. */
  api<Result>(path: string, body?: FormData | string): Promise<Result>;
}

export const newDataFolder = (): string => mkdtempSync(join(FOLDER, 'data-'));

/** Runs `plateherd serve` or, with `standIn`, the same daemon without its slicing engine. */
export async function serve(
  data: string,
  printers: object[],
  { standIn = false, profile = false } = {},
): Promise<Served> {
  writeFileSync(join(data, 'farm.yaml'), JSON.stringify({ printers, backups: { keep: 0 } }));
  const flags = profile ? ['--cpu-prof', `--cpu-prof-dir=${FOLDER}`] : [];
  const child = standIn
    ? startChild('dist/bench/load-daemon.js', [data], ['--expose-gc', ...flags])
    : startChild('dist/src/cli/main.js', ['serve', '--data', data, '--port', '0'], flags);
  const { url, token } = await waitFor('the daemon', () => readContact(data), 100);
  async function api<Result>(path: string, body?: FormData | string): Promise<Result> {
    const method = body === undefined ? 'GET' : 'POST';
    const response = await fetch(`${url}api/v1/${path}`, {
      method,
      body,
      headers: { Authorization: `Bearer ${token}` },
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text ? JSON.parse(text) : (undefined as Result);
  }
  return { ...child, url, token, api };
}
