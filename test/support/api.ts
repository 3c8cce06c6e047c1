import { onTestFinished } from 'vitest';
import { listModels } from '../../adapters/slicers/index.js';
import { createAccess } from '../../src/access/access.js';
import { silentLog } from '../../src/common/log.js';
import { createApp } from '../../src/http/app.js';
import { TOKEN } from './daemon.js';
import { testFarm } from './farm.js';

/** The real app on a test farm. `send` gives the response, and `call` its JSON. */
export async function testApi(options = {}) {
  const rig = await testFarm(options);
  const { store, clock } = rig.farm.context;
  const access = createAccess(store, clock.now, { administrator: TOKEN });
  const stopping = new AbortController();
  onTestFinished(() => stopping.abort());
  const unused = () => Promise.reject(new Error('Setting up is tested on the real daemon'));
  const setup = { models: listModels, probe: unused, addPrinter: unused };
  const services = { farm: rig.farm, access, log: silentLog, trustProxy: true, setup };
  const app = createApp({ ...services, stopping: stopping.signal });
  const send = (method, path, body?, headers: object = { Authorization: `Bearer ${TOKEN}` }) =>
    app.request(path.startsWith('/') ? path : `/api/v1/${path}`, {
      method,
      headers: { ...headers },
      body: body instanceof FormData || typeof body === 'string' ? body : body && JSON.stringify(body),
    });
  const call = async (method, path, body?, headers?) => (await send(method, path, body, headers)).json();
  return { ...rig, app, access, services, send, call };
}

/** A multipart form of files, by name, and fields. */
export function formOf(files, fields = {}) {
  const form = new FormData();
  for (const [name, bytes] of Object.entries(files)) form.append('file', new Blob([bytes]), name);
  for (const [name, value] of Object.entries(fields)) form.append(name, String(value));
  return form;
}
