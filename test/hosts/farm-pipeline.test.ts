import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { spawnDaemon } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';
import { startRealHost } from './support/index.js';

/** The first run installs the hosts. */
const timeout = 1_200_000;
const PATIENCE_SECONDS = 300;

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
  // An order for each, since so little work might well be given to one printer.
  for (const { id } of printers) {
    const folder = join(data, 'inbox', id);
    mkdirSync(folder);
    writeFileSync(join(folder, 'order.yaml'), `printers: [${id}]`);
    writeFileSync(join(folder, 'tile_x2.stl'), writeStl(box(15, 15, 2)));
  }

  await until(async () => all(await api('jobs'), 'ready'), PATIENCE_SECONDS);
  for (const { id } of printers) await api(`printers/${id}/clear-bed`, 'POST');
  await until(async () => all(await api('jobs'), 'finished'), PATIENCE_SECONDS);
  expect(await api('printers')).toMatchObject([{ bed: 'occupied' }, { bed: 'occupied' }]);
  expect(await api('orders')).toMatchObject(Array(2).fill({ parts: [{ quantity: 2, done: 0 }] }));

  await until(async () => all(await api('printers'), 'idle'));
  for (const { id } of printers) await api(`printers/${id}/clear-bed`, 'POST');
  expect(await api('orders')).toMatchObject(
    Array(2).fill({ state: 'done', parts: [{ file: 'tile_x2.stl', done: 2 }] }),
  );
});
