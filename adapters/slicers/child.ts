// The process that runs one engine. Its main thread stays idle, so that it notices at once when standard input
// closes: the parent closes it to stop the engine, and the system does when the parent dies.
import { type ChildProcess, spawn } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { Outcome, Task } from './run-child.js';

const task: Task & { folder: string } = JSON.parse(process.argv[2]);
let program: ChildProcess | undefined;

function report(outcome: Outcome): void {
  writeFileSync(3, JSON.stringify(outcome));
  process.exit(0);
}

function fail(error: NodeJS.ErrnoException): void {
  report({ status: null, code: error.code, message: error.message });
}

function stop(): void {
  try {
    // The whole group, because the command may be a script that starts the real program.
    if (program?.pid) process.kill(process.platform === 'win32' ? program.pid : -program.pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
  try {
    rmSync(task.folder, { recursive: true, force: true, maxRetries: 3 });
  } finally {
    // An ordinary exit would wait for the engine's thread.
    process.kill(process.pid, 'SIGKILL');
  }
}

process.stdin.on('close', stop).on('error', stop).resume();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    try {
      writeFileSync(3, JSON.stringify({ status: null, signal }));
    } finally {
      stop();
    }
  });
}

if ('script' in task) {
  new Worker(task.script, { workerData: task.folder }).on('error', fail).on('exit', (status) => report({ status }));
} else {
  const detached = process.platform !== 'win32';
  program = spawn(task.command, task.arguments, { cwd: task.folder, stdio: ['ignore', 1, 2], detached })
    .on('error', fail)
    .on('exit', (status, signal) => report({ status, signal: signal ?? undefined }));
}
