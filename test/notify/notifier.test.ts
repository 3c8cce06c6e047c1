import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { deliver } from '../../adapters/notifiers/index.js';
import { startNotifier } from '../../src/notify/notifier.js';
import { testFarm } from '../support/farm.js';

/** `answer` gives a status for a path, or nothing to leave the request hanging. */
async function receiver(answer = (_path): number | undefined => 200) {
  const taken = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const status = answer(request.url);
    if (status === 200) taken.push({ path: request.url, body, token: request.headers.authorization });
    if (status) response.writeHead(status).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { taken, url: `http://127.0.0.1:${server.address().port}` };
}

test('each service gets its own form, with names as text, and one that hangs holds up nothing', async () => {
  const { taken, url } = await receiver((path) => (path === '/hangs' ? undefined : 200));
  const targets = ['webhook', 'ntfy', 'discord', 'slack'].map((type) => ({
    type,
    url: `${url}/${type}`,
    events: ['order-done'],
    token: 't',
  }));
  const rig = await testFarm({
    settings: { notifications: [{ type: 'webhook', url: `${url}/hangs`, events: ['order-received'] }, ...targets] },
  });
  onTestFinished(startNotifier(rig.farm, deliver).close);
  await rig.order([{}], { name: '<!channel> *x* http://y' });
  await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear();
  await rig.until(() => taken.length === 4);
  const bodies = Object.fromEntries(taken.map(({ path, body }) => [path, path === '/ntfy' ? body : JSON.parse(body)]));
  expect(bodies).toMatchObject({
    '/webhook': { kind: 'order-done', orderId: 1 },
    '/ntfy': 'Order <!channel> *x* http://y is done.',
    '/discord': { content: 'Order \\<!channel\\> \\*x\\* http\\://y is done.', allowed_mentions: { parse: [] } },
    '/slack': { text: 'Order &lt;!channel&gt; *x* http://y is done.', unfurl_links: false },
  });
  expect(taken[0].token).toBe('Bearer t');
});

test('a message that fails is shown, kept over a restart, and sent once the service is back', async () => {
  let status = 503;
  const { taken, url } = await receiver(() => status);
  const rig = await testFarm({ settings: { notifications: [{ type: 'webhook', url: `${url}/secret` }] } });
  const first = startNotifier(rig.farm, deliver);
  await rig.order();
  await rig.print();
  rig.machines.a.fail();
  const trouble = await rig.until(() => rig.tasks('trouble')[0]);
  expect(trouble.text).toMatch(/^(?!.*secret).*answered 503/);
  await first.close();
  await rig.restart();
  status = 200;
  onTestFinished(startNotifier(rig.farm, deliver).close);
  await rig.until(() => taken.length === 2);
  expect(taken.map(({ body }) => JSON.parse(body).kind)).toEqual(['job-failed', 'bed-to-clear']);
});

test('two entries for one address both count, and a message that is refused is passed over and reported', async () => {
  let status = 400;
  const { taken, url } = await receiver(() => status);
  const notifications = ['order-received', 'file-refused'].map((kind) => ({ type: 'ntfy', url, events: [kind] }));
  const rig = await testFarm({ settings: { notifications } });
  onTestFinished(startNotifier(rig.farm, deliver).close);
  await rig.order([{}], { name: 'first' });
  await rig.until(() => rig.tasks('trouble')[0]?.text.match(/given up.*400/));
  status = 200;
  rig.farm.noteRefusals([{ file: 'cat.jpg', reason: 'It is not a model.' }]);
  await rig.order([{}], { name: 'second' });
  await rig.until(() => taken.length === 2 && rig.tasks('trouble').length === 0);
  expect(taken.map(({ body }) => body)).toEqual([
    expect.stringContaining('cat.jpg'),
    expect.stringContaining('second'),
  ]);
});
