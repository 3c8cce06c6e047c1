import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FARM_FILE_SETTING } from '../../src/operations/backup/farm-files.js';
import { openFileStore } from '../../src/store/files.js';
import { openStore } from '../../src/store/store.js';
import { runCommand, spawnCommand } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';

it('ends as usual when nobody reads its output', async () => {
  const { child, ended } = spawnCommand(['doctor', '--data', tempFolder()]);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 1, stderr: '' });
});

it('says where to look when the database cannot be opened', async () => {
  const data = tempFolder();
  mkdirSync(join(data, 'plateherd.db'));
  writeFileSync(join(data, 'farm.yaml'), 'printers: []');
  expect(await runCommand(['serve', '--data', data, '--port', '0'])).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/^The database cannot be used: .*free space and permissions/),
  });
});

it.each([
  ['missing', (path) => rmSync(path)],
  ['empty', (path) => writeFileSync(path, '')],
])('does not take a folder whose database is %s for a new farm', async (state, lose) => {
  const data = tempFolder();
  openStore(data).close();
  writeFileSync(join(data, 'farm.yaml'), 'printers: []');
  writeFileSync(openFileStore(join(data, 'files')).path('sources/part'), 'solid');
  lose(join(data, 'plateherd.db'));
  const said = expect.stringMatching(`plateherd.db is ${state}.*plateherd restore`);
  const commands = [['serve', '--port', '0'], ['backup'], ['doctor']];
  expect(await Promise.all(commands.map((command) => runCommand([...command, '--data', data])))).toMatchObject([
    { code: 2, stderr: said },
    { code: 2, stderr: said },
    { code: 1, stdout: said },
  ]);
});

it.each([
  [null, /no farm file at .*Put it back/],
  ['/etc/farm.yaml', /last ran with the farm file \/etc\/farm.yaml.*--config/],
])('does not turn a used folder into the demo when its farm file was %s', async (last, why) => {
  const data = tempFolder();
  const store = openStore(data);
  store.setSetting(FARM_FILE_SETTING, last);
  store.close();
  expect(await runCommand(['serve', '--data', data, '--port', '0'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(why),
  });
  expect(existsSync(join(data, 'farm.yaml'))).toBe(false);
});
