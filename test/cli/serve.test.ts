import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulatedPrinter } from '../../adapters/printers/simulated/index.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { runCommand, spawnDaemon } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';

/** The samples are really sliced first, at a lower priority than the other tests. */
const PATIENCE_SECONDS = 400;
const timeout = 900_000;

test('a first run shows samples on simulated printers; a real printer, once added, prints only real files', {
  timeout,
}, async () => {
  const data = tempFolder();
  const daemon = await spawnDaemon(data, [], {});
  const { api } = daemon;
  const until = (look) => daemon.until(look, PATIENCE_SECONDS);
  const command = (args, input = '') => runCommand([...args, '--data', data], { input });
  expect(daemon.output.stdout).toContain(join(data, 'inbox'));
  expect(await api('printers')).toMatchObject([1, 2].map(() => ({ simulated: true, bed: 'occupied' })));
  expect(await api('orders')).toMatchObject([{ sample: true }]);

  const machine = await startSimulatedPrinter({ type: 'octoprint', manual: true });
  onTestFinished(machine.close);
  const answers = [machine.host.apiKey, 'real', 'creality_ender3', '', ''].join('\n');
  const [added, second] = await Promise.all([
    command(['printer', 'add', machine.host.url], `${answers}\n`),
    command(['serve', '--port', '0']),
  ]);
  expect(added).toMatchObject({ code: 0, stdout: expect.stringContaining('Found OctoPrint') });
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining('Another Plateherd') });
  await until(async () => (await api('printers')).length === 3);
  expect((await command(['clear', 'real'])).stdout).toContain('The bed of real is clear');

  writeFileSync(join(data, 'inbox', 'page.stl'), '<!doctype html><html></html>');
  writeFileSync(join(data, 'inbox', 'mast.stl'), writeStl(box(900, 10, 10)));
  writeFileSync(join(data, 'inbox', 'clip_x2.stl'), writeStl(box(12, 10, 2)));
  await until(async () => (await api('printers/real')).state === 'printing');
  const reasons = await until(() => {
    const names = readdirSync(join(data, 'rejected'), { recursive: true }).filter((name) => name.endsWith('.txt'));
    return names.length === 2 && names.map((name) => readFileSync(join(data, 'rejected', name), 'utf8')).join();
  });
  expect(reasons).toMatch(/mast\.stl.*900/s);
  expect(reasons).toMatch(/page\.stl/);

  writeFileSync(join(data, 'farm.yaml'), 'printers: [{ id: real, bde: 1 }]');
  await until(async () => (await api('attention')).tasks.some(({ kind }) => kind === 'trouble'));
  machine.finish();
  const job = await until(async () => (await api('jobs?printerId=real&state=finished'))[0]);
  expect((await api(`jobs/${job.id}`)).plate.map(({ file }) => file)).toEqual(['clip_x2.stl', 'clip_x2.stl']);
  const { stdout } = await command(['status']);
  expect(stdout).toMatch(/real +idle +occupied/);
  expect(stdout).toMatch(/bde.*no such key.*last good.*Clear the bed of real.*mast\.stl was refused/s);

  machine.clearBed();
  await command(['clear', 'real', '--reject', '2']);
  await until(() => machine.record.starts.length === 2);
  expect((await api('orders'))[0].parts).toMatchObject([{ file: 'clip_x2.stl', quantity: 2, done: 1 }]);
  const ended = await daemon.stop();
  expect([ended.code, machine.look().state]).toEqual([0, 'printing']);
  expect(ended.stderr).not.toContain(machine.host.apiKey);
  expect(
    ended.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg),
  ).toContain('Stopping; running prints go on');
});
