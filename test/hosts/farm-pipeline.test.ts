import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { spawnDaemon } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';
import { startRealHost } from './support/index.js';

/** The first run installs the hosts. */
const timeout = 900_000;

test('files in the inbox are printed through real OctoPrint and Moonraker, cleared and done', { timeout }, async () => {
  const printers = await Promise.all(
    ['octoprint', 'moonraker'].map(async (id) => {
      const { host, close } = await startRealHost(id);
      onTestFinished(close);
      return { id, host, model: 'creality_ender3' };
    }),
  );
  const data = tempFolder();
  writeFileSync(join(data, 'farm.yaml'), JSON.stringify({ printers, scheduling: { batchSeconds: 1 } }));
  const { api, until } = await spawnDaemon(data);
  const all = (list, state) => list.length === 2 && list.every((each) => each.state === state);
  await until(async () => all(await api('printers'), 'idle'));
  mkdirSync(join(data, 'inbox', 'kit'));
  writeFileSync(join(data, 'inbox', 'kit', 'tile_x2.stl'), writeStl(box(15, 15, 2)));

  await until(async () => all(await api('jobs'), 'ready'));
  for (const { id } of printers) await api(`printers/${id}/clear-bed`, 'POST');
  await until(async () => all(await api('jobs'), 'finished'), 300);
  expect(await api('printers')).toMatchObject([{ bed: 'occupied' }, { bed: 'occupied' }]);
  expect((await api('orders'))[0].parts).toMatchObject([{ quantity: 2, done: 0 }]);

  await until(async () => all(await api('printers'), 'idle'));
  for (const { id } of printers) await api(`printers/${id}/clear-bed`, 'POST');
  expect(await api('orders')).toMatchObject([
    { name: 'kit', state: 'done', parts: [{ file: 'tile_x2.stl', done: 2 }] },
  ]);
});
