import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { tempFolder } from '../support/temp.js';
import { until } from '../support/until.js';

export const PASSWORD = 'a-password-for-tests';

/** A real redis-server on loopback that saves nothing, until the test ends. */
export async function startRedis() {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  const { port } = holder.address();
  await once(holder.close(), 'close');
  const settings = [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--save',
    '',
    '--requirepass',
    PASSWORD,
    '--dir',
    tempFolder(),
  ];
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  let kill = async () => {};
  async function start() {
    const child = spawn('redis-server', settings.map(String));
    let output = '';
    child.stdout.on('data', (text) => {
      output += text;
    });
    await once(child, 'spawn');
    const ended = once(child, 'close');
    kill = async () => {
      child.kill('SIGKILL');
      await ended;
    };
    await until(() => output.includes('Ready to accept'), { explain: () => output });
  }
  await start();
  const client = new Redis(url, { retryStrategy: () => 100, maxRetriesPerRequest: null }).on('error', () => {});
  onTestFinished(async () => {
    client.disconnect();
    await kill();
  });
  return { url, client, start, kill: () => kill() };
}
