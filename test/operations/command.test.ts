import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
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
  expect(await runCommand(['serve', '--data', data, '--port', '0'])).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/^The database cannot be used: .*free space and permissions/),
  });
});
