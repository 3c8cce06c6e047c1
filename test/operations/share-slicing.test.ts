import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packPrinter } from '../../adapters/queue/job.js';
import { SliceError, systemError } from '../../adapters/slicers/errors.js';
import { silentLog } from '../../src/common/log.js';
import { printerSchema } from '../../src/config/printer-schema.js';
import { startCore } from '../../src/daemon/core.js';
import { shareSlicing } from '../../src/workers/share-slicing.js';
import { tempFolder } from '../support/temp.js';

const [broken, absent, lost] = [new SliceError('broken'), systemError('ENOENT', 'absent'), new Error('lost')];

it.each([
  ['a worker', 'remote', 'local', 'remote'],
  ['this machine, when only the worker fails', broken, 'local', 'local'],
  ['this machine, when both fail', lost, broken, broken],
  ['a worker, when this machine lacks the slicer', broken, absent, broken],
  ['nobody against the plate, when no slicer ran', lost, absent, absent],
])('takes the word of %s', async (_, remote, own, expected) => {
  const give = (result) => async () => (result instanceof Error ? Promise.reject(result) : result);
  const queue = { look: async () => ({ workers: [{ engines: ['cura'] }] }), slice: give(remote) };
  const workshop = shareSlicing({ slice: give(own) }, { openQueue: async () => queue, log: silentLog });
  await workshop.use({ url: 'redis://unused.invalid', name: 'farm' });
  const slice = workshop.slice({ printer: printerSchema.parse({ id: 'a' }) }, new AbortController().signal);
  expect(await slice.catch((error) => error)).toBe(expected);
});

it('loads no Redis client for a farm without Redis', async () => {
  const data = tempFolder();
  writeFileSync(join(data, 'farm.yaml'), 'printers: []');
  await (await startCore({ data, log: silentLog })).close();
  const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => /ioredis|bullmq/.test(path));
  expect(loaded()).toBe(false);
  await import('../../adapters/queue/index.js');
  expect(loaded()).toBe(true);
});

it("packs an OrcaSlicer preset with what it inherits, and nothing of the host's", () => {
  const folder = tempFolder();
  writeFileSync(join(folder, 'base.json'), JSON.stringify({ printable_height: '200', printhost_apikey: 'SECRET' }));
  writeFileSync(join(folder, 'own.json'), JSON.stringify({ inherits: 'base', print_host: 'SECRET' }));
  const host = { type: 'moonraker', url: 'http://user:SECRET@printer.invalid', apiKey: 'SECRET' };
  const slicer = { engine: 'orca', command: 'SECRET', profiles: join(folder, 'own.json'), presetFolders: folder };
  const packed = packPrinter(printerSchema.parse({ id: 'a', host, slicer }), folder);
  expect(JSON.parse(packed.profiles[packed.printer.slicer.profiles[0]])).toEqual({ printable_height: '200' });
  expect(packed.printer.host?.type).toBe('moonraker');
  expect(JSON.stringify(packed)).not.toMatch(new RegExp(`SECRET|printer\\.invalid|${folder}`));
});
