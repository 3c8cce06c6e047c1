import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attentionView } from '../../src/farm/views/attention.js';
import { jobDetailView } from '../../src/farm/views/jobs.js';
import { orderView } from '../../src/farm/views/orders.js';
import { printerView } from '../../src/farm/views/printers.js';
import { scheduleView } from '../../src/farm/views/schedule.js';
import { listen } from '../../src/http/server.js';
import { readStl } from '../../src/mesh/read-stl.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { formOf, testApi } from '../support/api.js';
import { apiClient, TOKEN } from '../support/daemon.js';
import { GCODE } from './ready-gcode.js';

const CLIP = writeStl(box(20, 10, 4));
const AUTHORISED = { Authorization: `Bearer ${TOKEN}` };

test('an upload becomes an order, is printed, and is done but for the rejected copy', async () => {
  const api = await testApi({
    printers: [{ id: 'a', hourlyCost: 6 }],
    settings: { materials: { pla: { pricePerKg: 20 } } },
  });
  const form = formOf(
    { 'kit/clip_x2.stl': CLIP, 'kit/page.stl': '<html>' },
    { quantity: 2, priority: 3, due: '2099-01-01T00:00:00+01:00' },
  );
  const order = await api.call('POST', 'orders', form);
  expect(order).toMatchObject({
    name: 'kit',
    priority: 3,
    due: '2098-12-31T23:00:00.000Z',
    refused: [{ file: 'page.stl' }],
  });
  expect(order.parts).toMatchObject([{ file: 'clip_x2.stl', quantity: 4, done: 0 }]);
  expect((await api.call('POST', 'printers/a/clear-bed')).id).toBe('a');
  const { id } = await api.job('printing');

  const views = {
    [`jobs/${id}`]: jobDetailView,
    [`orders/${order.id}`]: orderView,
    'printers/a': printerView,
    attention: attentionView,
    schedule: scheduleView,
  };
  for (const [path, schema] of Object.entries(views)) {
    const view = await api.call('GET', path);
    expect(schema.parse(view)).toEqual(view);
  }
  const stl = new Uint8Array(await (await api.send('GET', `jobs/${id}/model`)).arrayBuffer());
  expect(readStl(stl).mesh.indices).toHaveLength(4 * 36);
  expect(await (await api.send('GET', `jobs/${id}/gcode`)).text()).toContain('CLIP_X2_4');

  await api.until(() => api.printer().state === 'printing');
  api.machines.a.finish();
  await api.job('finished');
  await api.call('POST', 'printers/a/clear-bed', { jobId: id, reject: [2] });
  expect((await api.call('GET', 'orders'))[0].parts[0]).toMatchObject({ quantity: 4, done: 3 });
  const { cost, grams } = await api.call('GET', `jobs/${id}`);
  expect(cost).toBeGreaterThanOrEqual((grams / 1000) * 20);
  for (const [by, name] of [
    ['printer', 'a'],
    ['order', 'kit'],
    ['day', expect.stringMatching(/^\d{4}-/)],
  ]) {
    const { rows } = await api.call('GET', `statistics?by=${by}&days=2`);
    expect(rows.filter((row) => row.jobs > 0)).toMatchObject([
      { name, jobs: 1, grams: expect.closeTo(grams), cost: expect.closeTo(cost) },
    ]);
  }
  expect(await (await api.send('GET', '/metrics')).text()).toContain('plateherd_copies{state="done"} 3');
});

test('an order sent twice with one idempotency key is made once, and lists are paged', async () => {
  const api = await testApi();
  const post = (key) =>
    api.call('POST', 'orders', formOf({ 'clip.stl': CLIP }), { ...AUTHORISED, 'Idempotency-Key': key });
  expect([(await post('x')).id, (await post('x')).id, (await post('y')).id, (await post('z')).id]).toEqual([
    1, 1, 2, 3,
  ]);
  const replayed = async (key) =>
    (
      await api.send('POST', 'orders', formOf({ 'clip.stl': CLIP }), { ...AUTHORISED, 'Idempotency-Key': key })
    ).headers.get('Idempotent-Replayed');
  expect(await replayed('x')).toBe('true');
  const first = await api.send('GET', 'orders?limit=2');
  expect((await first.json()).map(({ id }) => id)).toEqual([3, 2]);
  const [, next] = /<(.*)>; rel="next"/.exec(first.headers.get('link'));
  expect(await api.call('GET', `orders${next}`)).toMatchObject([{ id: 1 }]);
  expect(await replayed('new')).toBeNull();
});

test('what is wrong is answered in one shape that names the cause', async () => {
  const api = await testApi({ settings: { limits: { fileMegabytes: 1 } } });
  const twice = formOf({ 'a.stl': CLIP }, { tags: 'one' });
  twice.append('tags', 'two');
  const crowded = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`field${index}`, 1]));
  const cases = [
    ['GET', 'printers/nope', undefined, 'not-found', /no printer nope/],
    ['GET', 'nothing', undefined, 'not-found', /no route/],
    ['GET', 'orders?limit=many', undefined, 'invalid', /^limit/],
    ['GET', 'orders?before=', undefined, 'invalid', /^before/],
    ['POST', 'printers/a/clear-bed', '{', 'invalid', /not JSON/],
    ['POST', 'printers/a/clear-bed', { rejcet: [1] }, 'invalid', /rejcet/],
    ['POST', 'printers/a/clear-bed', ' '.repeat(2e6), 'too-large', /larger/],
    ['POST', 'printers/a/pause', undefined, 'conflict', /nothing to pause/],
    ['PUT', 'printers/a/filament', { material: 'cheese' }, 'invalid', /cheese/],
    ['POST', 'orders', {}, 'invalid', /multipart/],
    ['POST', 'orders', formOf({}, { name: 'x' }), 'invalid', /no file/],
    ['POST', 'orders', formOf({ 'a.stl': CLIP }, { due: 'soon' }), 'invalid', /^due/],
    ['POST', 'orders', formOf({ 'a.stl': CLIP }, { printers: 'nope' }), 'not-found', /no printer nope/],
    ['POST', 'orders', formOf({ 'a.stl': CLIP }, { printers: ' , ' }), 'invalid', /^printers.*at least one/],
    ['POST', 'orders', formOf({ 'a.stl': CLIP }, { infill: ' ' }), 'invalid', /^infill/],
    ['POST', 'orders', twice, 'invalid', /tags is sent twice/],
    ['POST', 'orders', formOf({ 'a.stl': CLIP }, crowded), 'too-large', /100 fields/],
    ['POST', 'orders', formOf({ [`${'a'.repeat(300)}.stl`]: CLIP }), 'invalid', /a\.stl/],
    ['POST', 'orders', formOf({ '../a.stl': CLIP }), 'invalid', /cannot be a file's name/],
    ['POST', 'orders', formOf({ 'big.stl': new Uint8Array(3e6) }), 'too-large', /big\.stl.*fileMegabytes/],
    ['POST', 'orders', formOf({ 'cat.jpg': 'x' }), 'refused', /cat\.jpg.*not a model/],
  ] as const;
  for (const [method, path, body, code, message] of cases) {
    expect(await api.call(method, path, body)).toEqual({ error: { code, message: expect.stringMatching(message) } });
  }
  const cutOff = '--x\r\nContent-Disposition: form-data; name="file"; filename="a.stl"\r\n\r\nsolid';
  for (const type of ['multipart/form-data', 'multipart/form-data; boundary=x']) {
    const { error } = await api.call('POST', 'orders', cutOff, { ...AUTHORISED, 'Content-Type': type });
    expect(error).toEqual({ code: 'invalid', message: expect.stringContaining('cut off or malformed') });
  }
  expect(await api.call('GET', 'orders')).toEqual([]);
  expect(readdirSync(api.farm.context.files.path('scratch'))).toEqual([]);
});

test('the OpenAPI document has what a generated client needs', async () => {
  const { paths, components } = await (await testApi()).call('GET', 'openapi.json');
  const operations = Object.values(paths).flatMap(Object.values);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  const schemes = new Set(operations.flatMap(({ security }) => security.flatMap(Object.keys)));
  expect([...schemes]).toEqual(Object.keys(components.securitySchemes));
  const inPaths = operations.flatMap(({ parameters = [] }) => parameters.filter((each) => each.in === 'path'));
  expect(new Set(inPaths.map(({ required }) => required))).toEqual(new Set([true]));
  expect(paths['/api/v1/orders'].get.responses[200].headers).toHaveProperty('Link');
});

test('an answer to HEAD leaves no stream open', async () => {
  const api = await testApi();
  const stop = vi.fn();
  vi.spyOn(api.farm, 'subscribe').mockReturnValue(stop);
  const { status, headers } = await api.send('HEAD', 'stream');
  expect([status, headers.get('content-type')]).toEqual([200, 'text/event-stream']);
  expect(stop).toHaveBeenCalledOnce();
});

test('names stay text in pictures, G-code and CSV', async () => {
  const api = await testApi();
  await api.order([{ file: '<script>\nM104 S300\n.stl' }], { name: '=1+1' });
  const { id } = await api.print();
  api.machines.a.finish();
  await api.job('finished');
  const text = async (path) => (await api.send('GET', path)).text();
  expect(await text(`jobs/${id}/picture`)).toMatch(/^(?!.*<script).*script/s);
  expect(await text(`jobs/${id}/gcode`)).toContain('NAME=SCRIPT_M104_S300_1\n');
  expect(await text('statistics.csv?by=order')).toContain("\n'=1+1,1,0,");
  expect(await text('jobs.csv')).toContain(`\n${id},a,finished,PLA`);
  expect(await text('jobs.csv')).not.toMatch(/\.\d{5}/);
  await api.clear('a', { reject: [0] });
  expect(await text('jobs.csv')).toMatch(/,orders,good,rejected\n.*,'=1\+1,0,1\n/s);
});

test('a forecast plate is laid out when somebody looks at it', async () => {
  const api = await testApi();
  await api.order([{ size: [150, 150, 2], quantity: 3 }]);
  await api.uploaded();
  const kinds = (await api.call('GET', 'schedule')).printers[0].plates.map(({ kind }) => kind);
  expect(kinds).toEqual(['committed', 'forecast', 'forecast']);
  expect((await api.call('GET', 'printers/a/forecast/1')).plate).toMatchObject([
    { placement: { x: expect.any(Number) } },
  ]);
  expect((await (await api.send('GET', 'printers/a/forecast/1/model')).arrayBuffer()).byteLength).toBe(84 + 12 * 50);
});

test("a slicer's upload goes, unchanged, only to the printers that its token names", async () => {
  const api = await testApi({ printers: [{ id: 'a' }, { id: 'b' }] });
  const { secret } = await api.call('POST', 'tokens', { name: 'slicer', role: 'operator', printers: ['b'] });
  const key = { 'X-Api-Key': secret };
  expect(await api.call('GET', '/api/version', undefined, key)).toMatchObject({
    api: '0.1',
    text: expect.stringMatching(/^OctoPrint/),
  });
  const upload = (print) =>
    api.send('POST', '/api/files/local', formOf({ 'lid_x4.gcode': GCODE }, { print, path: '' }), key);
  expect([(await upload(false)).status, (await upload(true)).status]).toEqual([201, 201]);
  const [wanted, held] = await api.call('GET', 'orders');
  expect([wanted, held]).toMatchObject([{ printers: ['b'], quantity: 1 }, { state: 'held' }]);
  // This slicer does not write its material down, but heats as for the farm's usual one.
  expect(wanted.parts[0]).toMatchObject({ hold: null, material: 'PLA' });
  await api.clear('a');
  const job = await api.print('b');
  expect([job.seconds, await (await api.send('GET', `jobs/${job.id}/gcode`)).text()]).toEqual([600, GCODE]);
  expect(api.machines.a.record.starts).toEqual([]);
  expect((await api.send('POST', 'orders', formOf({ 'a.stl': CLIP }, { printers: 'a' }), key)).status).toBe(403);
  expect((await api.send('PATCH', `orders/${held.id}`, { printers: ['a'] }, key)).status).toBe(403);
  expect((await api.call('PATCH', `orders/${held.id}`, { printers: null }, key)).printers).toEqual(['b']);
});

test('G-code for no known printer is held until the operator names one', async () => {
  const api = await testApi();
  const order = await api.call('POST', 'orders', formOf({ '2" lid.gcode': GCODE }, { material: 'PLA' }));
  expect(order.parts).toMatchObject([
    { file: '2" lid.gcode', hold: expect.stringMatching(/printer/), held: 1, releasable: false },
  ]);
  await api.call('PATCH', `orders/${order.id}`, { printers: ['a'] });
  await api.print();
});

test('under a sub-path, the stream gives the state and then what changes', async () => {
  const api = await testApi();
  const server = await listen({ host: '127.0.0.1', port: 0, basePath: '/farm/' }, api.services);
  onTestFinished(server.close);
  expect(server.url).toMatch(/:\d+\/farm\/$/);
  const outside = await (await fetch(new URL('/api/v1/printers', server.url))).json();
  expect(outside).toEqual({ error: { code: 'not-found', message: 'Plateherd is under /farm/.' } });
  const response = await fetch(`${server.url}api/v1/stream`, { headers: AUTHORISED });
  let heard = '';
  const reading = (async () => {
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) heard += text;
  })();
  await api.until(() => heard.includes('event: attention'));
  expect(heard).toMatch(/^event: printers\ndata: \[\{"id":"a"/);
  await apiClient(server.url)('printers/a/clear-bed', 'POST');
  await api.until(() => heard.includes('event: change'));
  expect(heard).toContain('event: patch\ndata: [{"id":"a","bed":"clear"');
  expect(heard).toMatch(/event: event\ndata: .*Cleared the bed of a/);
  await server.close();
  await reading;
});
