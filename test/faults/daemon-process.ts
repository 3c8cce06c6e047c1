import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { apiClient } from '../support/daemon.js';
import { TOKEN } from './steps.js';

/** A daemon here lives too briefly for the optimising compiler to pay. */
const THRIFTY = ['--max-opt=1', '--single-threaded', '--min-semi-space-size=16'];

/** Starts `daemon-main` from a compiled copy, and waits until it serves or has ended. */
export async function startDaemonProcess(copy, setup, { note, struck }) {
  const script = join(copy, 'test', 'faults', 'daemon-main.js');
  const child = fork(script, [JSON.stringify(setup)], { execArgv: THRIFTY, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  const lastLines: string[] = [];
  for (const input of [child.stdout!, child.stderr!]) {
    createInterface({ input }).on('line', (line) => {
      note(`daemon: ${line}`);
      if (lastLines.push(line) > 20) lastLines.shift();
    });
  }
  let alive = true;
  const ended = once(child, 'close').then(([, signal]) => {
    alive = false;
    return { signal, output: lastLines.join('\n') };
  });
  const answers: ((message) => void)[] = [];
  const answer = () => Promise.race([new Promise<{ url?: string }>((resolve) => answers.push(resolve)), ended]);
  child.on('message', (message: { struck?: string }) =>
    message.struck ? struck(message.struck) : answers.shift()?.(message),
  );
  const { url } = (await answer()) as { url?: string };

  async function tell(message) {
    child.send(message, () => {});
    await answer();
  }

  return {
    pid: child.pid!,
    url,
    api: apiClient(url, TOKEN),
    alive: () => alive,
    ended,
    tell,
    async kill() {
      // A frozen engine would never notice that its daemon is gone.
      if (setup.realEngine) await tell({ thaw: true });
      child.kill('SIGKILL');
      await ended;
    },
  };
}
