import { expect, test } from 'vitest';
import { ROLES } from '../../src/access/roles.js';
import { testApi } from '../support/api.js';
import { TOKEN } from '../support/daemon.js';

const bearer = (token) => ({ Authorization: `Bearer ${token}` });
const PAGE = { 'X-Requested-With': 'fetch' };
const PASSWORD = 'correct horse battery';

/** Stated here apart from the routes' own declarations, so that a slip in one shows. */
function leastRole(method, path) {
  if (path === '/healthz' || (method === 'POST' && path === '/api/v1/session')) return null;
  if (/^\/api\/v1\/(users|tokens|probe)/.test(path) || (method === 'POST' && path === '/api/v1/printers'))
    return 'administrator';
  return method === 'GET' || path === '/api/v1/session' ? 'viewer' : 'operator';
}

async function signIn(api, credentials, headers = {}) {
  const response = await api.send('POST', 'session', credentials, { ...PAGE, ...headers });
  return { response, cookie: { Cookie: response.headers.get('set-cookie')?.split(';')[0] } };
}

test('every route refuses a caller with no token, a wrong one or too low a role', async () => {
  const api = await testApi();
  const secrets = ROLES.map((role) => api.access.addToken({ name: role, role, printers: null }).secret);
  const routes = api.app.routes.filter(({ path }) => path !== '/*');
  const documented = (await api.call('GET', 'openapi.json')).paths;
  expect(routes.length).toBeGreaterThan(50);
  for (const { method, path } of routes) {
    expect(documented[path.replace(/:(\w+)/g, '{$1}')]).toHaveProperty(method.toLowerCase());
    const needed = leastRole(method, path);
    if (!needed) continue;
    const status = async (headers) => {
      const response = await api.send(method, path.replace(/:\w+/g, '999'), undefined, headers);
      await response.body?.cancel();
      return [401, 403].includes(response.status) ? response.status : 'let in';
    };
    const expected = [401, 401, ...ROLES.map((_, rank) => (rank < ROLES.indexOf(needed) ? 403 : 'let in'))];
    const seen = await Promise.all([{}, bearer('wrong'), ...secrets.map(bearer)].map(status));
    expect([method, path, seen]).toEqual([method, path, expected]);
  }
  expect((await api.send('GET', 'nothing', undefined, {})).status).toBe(401);
  expect((await api.send('GET', '/healthz', undefined, {})).status).toBe(200);
});

test('an account signs in with a cookie that other sites cannot use, and no secret is stored', async () => {
  const api = await testApi();
  await api.call('POST', 'users', { name: 'Night shift', role: 'operator', password: PASSWORD });
  const { response, cookie } = await signIn(
    api,
    { name: 'night shift', password: PASSWORD },
    { 'X-Forwarded-Proto': 'https' },
  );
  expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; Secure; SameSite=Strict/);
  expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
  const clear = async (headers) =>
    (await api.send('POST', 'printers/a/clear-bed', undefined, { ...cookie, ...headers })).status;
  expect([await clear({}), await clear({ ...PAGE, 'Sec-Fetch-Site': 'same-site' })]).toEqual([403, 403]);
  expect(api.printer().bed).toBe('occupied');
  expect(await clear(PAGE)).toBe(200);
  expect(api.events('action')[0].actor).toBe('Night shift');

  const stored = api.farm.context.store.database.serialize().toString('latin1');
  for (const secret of [PASSWORD, TOKEN, cookie.Cookie.split('=')[1]]) expect(stored).not.toContain(secret);
  await api.call('PATCH', 'users/Night shift', { role: 'viewer' });
  expect(await clear(PAGE)).toBe(401);
});

test('sessions end with their token, with signing out, and with time', async () => {
  const api = await testApi();
  const { id, secret } = await api.call('POST', 'tokens', { name: 'kiosk', role: 'viewer' });
  const [kiosk, first, second] = await Promise.all([secret, TOKEN, TOKEN].map((token) => signIn(api, { token })));
  const statuses = () =>
    Promise.all(
      [kiosk, first, second].map(async ({ cookie }) => (await api.send('GET', 'session', undefined, cookie)).status),
    );
  expect(await statuses()).toEqual([200, 200, 200]);
  await api.send('DELETE', `tokens/${id}`);
  await api.send('DELETE', 'session', undefined, { ...first.cookie, ...PAGE });
  expect(await statuses()).toEqual([401, 401, 200]);
  expect((await api.send('GET', 'printers', undefined, bearer(secret))).status).toBe(401);
  api.shift.wall += 31 * 86_400_000;
  expect(await statuses()).toEqual([401, 401, 401]);
});

test('sign-in attempts are limited for each address, and the limit passes', async () => {
  const api = await testApi();
  const from = async (address, token) => (await signIn(api, { token }, { 'X-Forwarded-For': address })).response.status;
  const guesses = await Promise.all(Array.from({ length: 12 }, () => from('192.0.2.1', 'guess')));
  expect(guesses.sort()).toEqual([...Array(10).fill(401), 429, 429]);
  expect([await from('192.0.2.1', TOKEN), await from('192.0.2.2', TOKEN)]).toEqual([429, 200]);
  api.shift.steady += 301_000;
  expect(await from('192.0.2.1', TOKEN)).toBe(200);
});

test('a printed sign-in link ends with the first account, and only API tokens can be revoked', async () => {
  const api = await testApi();
  const [token, link] = [api.access.firstSecret(), api.access.firstSecret()];
  const { cookie } = await signIn(api, { token: link });
  const [{ id }] = await api.call('GET', 'tokens');
  for (const other of [id + 1, id + 2]) expect((await api.send('DELETE', `tokens/${other}`)).status).toBe(404);
  await api.call('POST', 'users', { name: 'owner', role: 'administrator', password: PASSWORD });
  const status = async (headers) => (await api.send('GET', 'session', undefined, headers)).status;
  expect(await Promise.all([bearer(link), bearer(token), cookie].map(status))).toEqual([401, 200, 200]);
});

test("no answer holds a printer's key or address", async () => {
  const api = await testApi();
  await api.order();
  await api.print();
  api.machines.a.inject('key-revoked');
  const answers = [await (await api.send('POST', 'printers/a/pause')).text()];
  api.machines.a.inject('network-down');
  await api.until(() => api.printer().state === 'offline');
  for (const { path } of api.app.routes.filter((route) => route.method === 'GET' && !/stream|\*/.test(route.path))) {
    answers.push(
      await (await api.send('GET', path.replace('printers/:id', 'printers/a').replace(/:\w+/g, '1'))).text(),
    );
  }
  expect(answers.join()).toContain('"printerId":"a"');
  expect(answers.join()).toMatch(/its host/i);
  expect(answers.join()).not.toContain(api.machines.a.host.apiKey);
  expect(answers.join()).not.toContain(new URL(api.machines.a.host.url).host);
});
