import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../src/common/paths.js';
import { createTasks } from '../../src/workers/tasks.js';
import { ACCOUNT, fixtureDaemon } from '../fixtures/daemon.js';
import { apiClient } from '../support/daemon.js';
import { quickSlicer } from '../support/quick-slicer.js';
import { tempFolder } from '../support/temp.js';
import { until } from '../support/until.js';

const FOLDER = packagePath('test', 'fixtures');
const archives = new Set(['data-0.1.0.zip', ...readdirSync(FOLDER).filter((name) => name.endsWith('.zip'))]);

it.each([...archives])('opens %s whole, and prints all its work', async (archive) => {
  const folder = tempFolder();
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(FOLDER, archive))))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  const facts = JSON.parse(readFileSync(join(folder, 'facts.json'), 'utf8'));
  const { url, machine, close } = await fixtureDaemon(join(folder, 'data'), {
    before: (printer) => printer.startPrint({ name: facts.printing }),
    workshop: (files) => ({ ...createTasks(files, quickSlicer()), slicingLanes: () => 1, close: async () => {} }),
  });
  onTestFinished(close);
  const api = apiClient(url, facts.token);
  const wait = (look) =>
    until(look, { explain: () => Promise.all(['printers', 'attention'].map((path) => api(path))) });

  expect(await api('orders')).toMatchObject(facts.orders);
  expect(await api('jobs')).toMatchObject(facts.jobs);
  const signIn = { method: 'POST', body: JSON.stringify(ACCOUNT), headers: { 'X-Requested-With': 'test' } };
  expect(await (await fetch(`${url}api/v1/session`, signIn)).json()).toMatchObject({ role: 'operator' });
  const paths = [
    ...facts.jobs.flatMap(({ id }) => ['', '/gcode', '/model', '/picture'].map((end) => `jobs/${id}${end}`)),
    ...(await api('orders')).flatMap(({ parts }) => parts.map(({ id }) => `parts/${id}/model`)),
    ...['events', 'statistics', 'schedule'],
  ];
  for (const path of paths) {
    const response = await fetch(`${url}api/v1/${path}`, { headers: { Authorization: `Bearer ${facts.token}` } });
    expect([path, response.status, (await response.arrayBuffer()).byteLength > 0]).toEqual([path, 200, true]);
  }

  await api(`orders/${facts.orders.find(({ state }) => state === 'held').id}/release`, 'POST');
  while ((await api('orders?open=true')).length > 0) {
    await wait(async () => machine.look().state === 'printing' && (await api('printers/left')).state === 'printing');
    machine.finish();
    await wait(async () => (await api('printers/left')).job?.state === 'finished');
    machine.clearBed();
    await api('printers/left/clear-bed', 'POST');
  }
  expect((await api('orders')).map(({ state }) => state)).toEqual(facts.orders.map(() => 'done'));
  const started = machine.record.starts.filter(({ by }) => by === 'api');
  expect(started.flatMap(({ objects }) => objects)).toHaveLength(4);
  expect(started.filter(({ bedOccupied }) => bedOccupied)).toEqual([]);
});
