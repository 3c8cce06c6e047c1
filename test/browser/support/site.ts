import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startSimulatedPrinter } from '../../../adapters/printers/simulated/index.js';
import { silentLog } from '../../../src/common/log.js';
import { startDaemon } from '../../../src/daemon/daemon.js';
import { writeStl } from '../../../src/mesh/write-stl.js';
import { tempFolder } from '../../support/temp.js';

/** A simulated host whose prints end only when it is told. */
export async function startMachine(type) {
  const machine = await startSimulatedPrinter({ type, manual: true, heatingSeconds: 0 });
  onTestFinished(() => machine.close());
  return machine;
}

/** The real daemon, with its real slicer, on a farm file with these keys. */
export async function startSite(farm = {}) {
  const data = tempFolder();
  const config = join(data, 'farm.yaml');
  const settings = { scheduling: { batchSeconds: 0, searchSeconds: 0 }, printers: [], ...farm };
  const lines = Object.entries(settings).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  writeFileSync(config, ['# The workshop', ...lines].join('\n'));
  const daemon = await startDaemon({ data, config, host: '127.0.0.1', port: 0, log: silentLog });
  onTestFinished(() => daemon.close());
  return { ...daemon, config };
}

/** Writes meshes by their paths below a new folder, and gives that folder. */
export function writeKit(name, meshes) {
  const folder = join(tempFolder(), name);
  for (const [file, mesh] of Object.entries(meshes)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), writeStl(mesh));
  }
  return folder;
}

/**
 * A reverse proxy that serves a daemon under /farm/ alone. While `silent`, it swallows the event stream; while
 * `impatient`, it passes a POST on but answers with a time-out.
 */
export async function startProxy(target) {
  const proxy = { url: '', silent: false, impatient: false };
  const server = createServer((incoming, outgoing) => {
    if (!incoming.url.startsWith('/farm/')) return outgoing.writeHead(404).end();
    const { method, headers } = incoming;
    const onward = request(target + incoming.url.slice('/farm/'.length), { method, headers }, (answer) => {
      if (proxy.impatient && method === 'POST') {
        outgoing.writeHead(504).end();
        return;
      }
      outgoing.writeHead(answer.statusCode, answer.headers).flushHeaders();
      const stream = incoming.url.endsWith('/stream');
      answer.on('data', (chunk) => (stream && proxy.silent) || outgoing.write(chunk));
      answer.on('close', () => outgoing.end());
    });
    onward.on('error', () => outgoing.destroy());
    outgoing.on('close', () => onward.destroy());
    return incoming.pipe(onward);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  proxy.url = `http://127.0.0.1:${server.address().port}/farm/`;
  return proxy;
}
