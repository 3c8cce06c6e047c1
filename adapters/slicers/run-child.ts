import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { siblingScript } from '../../src/common/paths.js';
import type { RunLimits } from './engine.js';
import { SliceError, SliceTimeout, systemError } from './errors.js';

/** A module to run in a thread, which gets the folder as its `workerData`, or a program to start in the folder. */
export type Task = { script: string } | { command: string; arguments: string[] };

/** How the engine ended, as the child reports it on descriptor 3. */
export interface Outcome {
  status: number | null;
  signal?: string;
  /** Of a system error. */
  code?: string;
  message?: string;
}

/** Characters of the engine's output that are kept; what matters is at the end. */
const LOG_LENGTH = 16_000;
/** How long a child that was told to stop has before it is killed. */
const GRACE_MILLISECONDS = 10_000;
/** Timers overflow beyond this. */
const LONGEST_TIMER = 2 ** 31 - 1;
/** Sent by people and service managers, never earned by a plate. */
const OUTSIDE_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** The last lines of an engine's output, for a message. */
export function lastWords(log: string): string {
  const lines = log.split('\n').map((line) => line.trim());
  return lines.filter(Boolean).slice(-4).join(' ').slice(-600);
}

/** Runs an engine in a process that can be stopped and does not outlive this one. Gives its status and output. */
export async function runChild(task: Task, limits: RunLimits): Promise<{ status: number; log: string }> {
  const { folder, timeoutSeconds, signal } = limits;
  signal?.throwIfAborted();
  const { path, execArgv } = siblingScript(import.meta.url, 'child');
  const child = spawn(process.execPath, [...execArgv, path, JSON.stringify({ ...task, folder })], {
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  let log = '';
  let report = '';
  for (const output of [child.stdout, child.stderr]) {
    output?.on('data', (text) => {
      log = (log + text).slice(-LOG_LENGTH);
    });
  }
  child.stdio?.[3]?.on('data', (text) => {
    report += text;
  });

  let grace: NodeJS.Timeout | undefined;
  const stop = (): void => {
    child.stdin?.destroy();
    grace ??= setTimeout(() => child.kill('SIGKILL'), GRACE_MILLISECONDS);
  };
  const deadline = setTimeout(stop, Math.min(timeoutSeconds * 1000, LONGEST_TIMER));
  signal?.addEventListener('abort', stop);
  try {
    await once(child, 'close');
  } finally {
    clearTimeout(deadline);
    clearTimeout(grace);
    signal?.removeEventListener('abort', stop);
  }

  signal?.throwIfAborted();
  if (grace) throw new SliceTimeout('Slicing took longer than it may (scheduling.sliceMinutes) and was stopped.');
  const outcome: Outcome = report ? JSON.parse(report) : { status: null, signal: child.signalCode ?? undefined };
  if (outcome.status !== null) return { status: outcome.status, log };
  if (outcome.code) throw systemError(outcome.code, `The slicer could not run: ${outcome.message}`);
  if (OUTSIDE_SIGNALS.includes(outcome.signal ?? '')) {
    throw systemError('EINTR', `The slicer was stopped from outside (${outcome.signal}).`);
  }
  if (!report && !outcome.signal) throw systemError('ENOEXEC', `The slicer could not start: ${lastWords(log)}`);
  const hint = outcome.signal === 'SIGKILL' ? ', perhaps for lack of memory' : '';
  throw new SliceError(`The slicer crashed${hint} (${outcome.signal ?? outcome.message}). ${lastWords(log)}`.trim());
}
