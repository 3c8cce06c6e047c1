import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const START_PATIENCE_MS = 170_000;
const KEPT_OUTPUT = 4000;

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A server program that can be started and killed again and again. */
export function createService(command: string, args: string[], isReady: () => Promise<boolean>) {
  let child: ChildProcess | undefined;
  let output = '';
  const isRunning = () => child?.exitCode === null && child.signalCode === null;
  const kill = () => void child?.kill('SIGKILL');

  return {
    async start() {
      child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
      process.once('exit', kill);
      for (const stream of [child.stdout, child.stderr]) {
        stream?.on('data', (chunk) => {
          output = (output + chunk).slice(-KEPT_OUTPUT);
        });
      }
      const deadline = performance.now() + START_PATIENCE_MS;
      while (!(await isReady().catch(() => false))) {
        if (!isRunning() || performance.now() > deadline) throw new Error(`${args[1]} did not start:\n${output}`);
        await sleep(250);
      }
    },
    /** Gives it no chance to tidy up, as a crash would not. */
    async stop() {
      process.off('exit', kill);
      if (!child || !isRunning()) return;
      kill();
      await once(child, 'exit');
    },
  };
}
