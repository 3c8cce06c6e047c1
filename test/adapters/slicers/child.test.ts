import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { runChild, type Task } from '../../../adapters/slicers/run-child.js';
import { packagePath } from '../../../src/common/paths.js';
import { tempFolder } from '../../support/temp.js';

const patience = { timeout: 150_000, interval: 50 };

function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // An orphan that has ended stays listed until the system collects it.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** An engine that tells its process id and then never yields. */
function hungEngine(kind: string) {
  const [script, note] = ['engine.cjs', 'pid'].map((name) => join(tempFolder(), name));
  const tell = `require('node:fs').writeFileSync(${JSON.stringify(note)}, String(process.pid));`;
  writeFileSync(script, `${tell} Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 170000);`);
  const task: Task = kind === 'thread' ? { script } : { command: process.execPath, arguments: [script] };
  const read = () => (existsSync(note) ? Number(readFileSync(note, 'utf8')) : 0);
  const started = async () => {
    await expect.poll(read, patience).toBeGreaterThan(0);
    return read();
  };
  return { task, started };
}

it.each(['thread', 'program'])('ends a hung %s when its parent is killed, and clears up', async (kind) => {
  const { task, started } = hungEngine(kind);
  const folder = tempFolder();
  const module = pathToFileURL(packagePath('adapters', 'slicers', 'run-child.ts'));
  const code = `import('${module}').then((m) => m.runChild(...${JSON.stringify([task, { folder, timeoutSeconds: 170 }])}))`;
  const parent = spawn(process.execPath, ['--import', packagePath('scripts', 'register-typescript.mjs'), '-e', code]);
  onTestFinished(() => void parent.kill('SIGKILL'));
  const pid = await started();
  parent.kill('SIGKILL');
  await expect.poll(() => isRunning(pid) || existsSync(folder), patience).toBe(false);
});

it('gives the reason of an abort, once the engine is gone', async () => {
  const { task, started } = hungEngine('thread');
  const controller = new AbortController();
  const run = runChild(task, { folder: tempFolder(), timeoutSeconds: 170, signal: controller.signal });
  const pid = await started();
  controller.abort(new Error('no longer wanted'));
  await expect(run).rejects.toThrow('no longer wanted');
  expect(isRunning(pid)).toBe(false);
});

it.each([
  ['SIGTERM', { code: 'EINTR' }],
  ['SIGKILL', { name: 'SliceError', message: expect.stringContaining('lack of memory') }],
])('tells what %s means for the plate', async (signal, error) => {
  const { task, started } = hungEngine('thread');
  const run = runChild(task, { folder: tempFolder(), timeoutSeconds: 170 });
  process.kill(await started(), signal);
  await expect(run).rejects.toMatchObject(error);
});
