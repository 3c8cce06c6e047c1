import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { makeBackup } from '../../src/operations/backup/make.js';
import { type Restored, restoreBackup } from '../../src/operations/backup/restore.js';
import { applyRestore, isRestoring, offerRestore, stagePath } from '../../src/operations/backup/swap.js';
import { inspectDatabase } from '../../src/store/inspect.js';
import { lockDataFolder } from '../../src/store/lock.js';
import { DATABASE_FILE, openStore } from '../../src/store/store.js';
import { runCommand, spawnDaemon } from '../support/daemon.js';
import { ACTOR, testFarm } from '../support/farm.js';
import { tempFolder } from '../support/temp.js';

/** No two fit on one plate. */
const LARGE = { size: [150, 150, 1] };

async function backUp(data) {
  const target = join(tempFolder(), 'backup');
  await makeBackup({ data, farmFile: join(data, 'farm.yaml'), target });
  return target;
}

const ordersIn = (data) =>
  inspectDatabase(join(data, DATABASE_FILE), (database) => database.prepare('SELECT name FROM orders').pluck().all());

it('believes no bed clear, and starts nothing until a person has cleared it and resumed', async () => {
  const rig = await testFarm();
  await rig.clear();
  const order = await rig.order([{}], {}, { held: true });
  const backup = await backUp(rig.folder);
  await rig.order([{}], { name: 'later' });
  await rig.job('printing');
  rig.machines.a.finish();
  let restored: Restored;
  await rig.restart(async () => {
    restored = await restoreBackup({ backup, data: rig.folder });
  });
  expect(restored.laterOrders).toEqual(['later']);
  expect(ordersIn(restored.keptIn)).toEqual(['order', 'later']);
  expect(rig.printer()).toMatchObject({ bed: 'occupied', bedReason: expect.stringMatching(/backup/) });
  rig.farm.context.store.orders.update(order, { state: 'active' });
  await rig.clear();
  await rig.uploaded();
  await rig.settle();
  expect(rig.machines.a.record.starts).toHaveLength(1);
  rig.farm.setDispatch(null, false, ACTOR);
  expect((await rig.job('printing')).id).toBeGreaterThan(1);
  expect(rig.machines.a.record.starts.map(({ bedOccupied }) => bedOccupied)).toEqual([false, false]);
  expect(await rig.order()).toBe(order + 2);
});

it.each(['octoprint', 'moonraker'])('counts, and does not repeat, a plate that %s printed since', async (type) => {
  const rig = await testFarm({ printers: [{ id: 'a', type }] });
  const order = await rig.order([LARGE]);
  await rig.uploaded();
  const backup = await backUp(rig.folder);
  await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear();
  await rig.restart(() => restoreBackup({ backup, data: rig.folder }));
  await rig.job('finished');
  rig.farm.setDispatch(null, false, ACTOR);
  await rig.clear();
  await rig.settle();
  expect(rig.counts(order)).toEqual({ done: 1 });
  expect(rig.machines.a.record.starts).toHaveLength(1);
});

it('names the copies made since that the backup cannot find out about', async () => {
  const rig = await testFarm();
  await rig.order([{ ...LARGE, quantity: 4 }]);
  await rig.uploaded();
  const backup = await backUp(rig.folder);
  for (let plate = 0; plate < 3; plate++) {
    await rig.print();
    rig.machines.a.finish();
    await rig.job('finished');
  }
  await rig.stop();
  const { stdout } = await runCommand(['restore', backup, '--data', rig.folder]);
  expect(stdout).toContain('printed again:\n  order: 2 copies of part0.stl\n');
});

it('goes on from a backup alone: it follows the running job, and makes the waiting plate again', async () => {
  const rig = await testFarm();
  const order = await rig.order([{ ...LARGE, quantity: 2 }]);
  await rig.print();
  const waiting = await rig.until(() => rig.printer().next?.state === 'ready' && rig.printer().next);
  const backup = await backUp(rig.folder);
  await rig.restart(async () => {
    rmSync(rig.folder, { recursive: true });
    expect((await restoreBackup({ backup, data: rig.folder })).keptIn).toBeNull();
  });
  expect(rig.farm.view.job(waiting.id).state).toBe('withdrawn');
  rig.machines.a.finish();
  await rig.job('finished');
  rig.farm.setDispatch(null, false, ACTOR);
  await rig.print();
  expect(rig.counts(order)).toEqual({ done: 1, inProgress: 1 });
});

it('touches nothing if the backup is damaged, from a newer version or not taken over', async () => {
  const rig = await testFarm();
  await rig.order();
  const data = tempFolder();
  openStore(data).close();
  const refused = async (backup, why) => {
    await expect(restoreBackup({ backup, data, waitSeconds: 0 })).rejects.toThrow(why);
    expect(ordersIn(data)).toEqual([]);
    expect(readdirSync(data).filter((name) => /restore|replaced/.test(name))).toEqual([]);
  };
  await refused(join(data, 'absent'), /There is no backup/);
  await refused(tempFolder(), /not a whole backup/);
  const backup = await backUp(rig.folder);
  const unlock = lockDataFolder(data);
  await refused(backup, /did not take the backup, and nothing has changed/);
  unlock();
  const meshes = join(backup, 'files', 'meshes');
  writeFileSync(join(meshes, readdirSync(meshes)[0]), 'rot');
  await refused(backup, /damaged: files\/meshes/);
  rig.farm.context.store.database.pragma('user_version = 9999');
  await refused(await backUp(rig.folder), /newer Plateherd/);
});

it('puts a database alone, such as the copy before a migration, in place of a damaged one', async () => {
  const rig = await testFarm();
  const order = await rig.order();
  const backup = join(await backUp(rig.folder), DATABASE_FILE);
  await rig.restart(async () => {
    writeFileSync(join(rig.folder, DATABASE_FILE), 'rot'.repeat(1000));
    await restoreBackup({ backup, data: rig.folder });
  });
  rig.farm.setDispatch(null, false, ACTOR);
  await rig.print();
  expect(rig.counts(order)).toEqual({ inProgress: 1 });
});

it.each(['ready', 'clearing', 'filling'] as const)('finishes a swap that was killed while %s', (stage) => {
  const data = tempFolder();
  const [draft, kept] = [join(data, 'draft'), join(data, 'kept')];
  for (const folder of [draft, kept]) mkdirSync(folder);
  for (const name of ['one', 'two']) {
    writeFileSync(join(data, name), 'old');
    writeFileSync(join(draft, name), 'new');
  }
  offerRestore(data, draft, { keepIn: 'kept', outgoing: [], incoming: ['one', 'two'] });
  renameSync(stagePath(data, 'ready'), stagePath(data, stage));
  for (const name of { ready: [], clearing: ['one'], filling: ['one', 'two'] }[stage]) {
    renameSync(join(data, name), join(kept, name));
  }
  if (stage === 'filling') renameSync(join(stagePath(data, stage), 'one'), join(data, 'one'));
  expect(applyRestore(data)).toBe(true);
  const read = (folder) => ['one', 'two'].map((name) => readFileSync(join(folder, name), 'utf8'));
  expect([read(data), read(kept), isRestoring(data)]).toEqual([['new', 'new'], ['old', 'old'], false]);
});

it('backs up and restores by the commands while the daemon runs, on its last good farm file', async () => {
  const [data, backup] = [tempFolder(), join(tempFolder(), 'backup')];
  const config = join(tempFolder(), 'elsewhere.yaml');
  writeFileSync(config, 'printers: [{ id: one, simulated: {} }]');
  const daemon = await spawnDaemon(data, ['--config', config]);
  await daemon.api('printers/one/clear-bed', 'POST');
  expect(await runCommand(['backup', backup, '--data', data])).toMatchObject({ code: 0, stderr: '' });
  expect(existsSync(join(backup, 'farm', 'elsewhere.yaml'))).toBe(true);
  await daemon.api('tokens', 'POST', { name: 'later', role: 'viewer' });
  writeFileSync(config, 'retenton: {}');
  const restore = await runCommand(['restore', backup, '--data', data]);
  expect(restore).toMatchObject({ code: 0, stdout: expect.stringContaining('daemon has taken it over') });
  const attention = await daemon.until(() => daemon.api('attention').catch(() => null));
  expect(attention.dispatchPaused).toBe(true);
  expect(attention.tasks[0].text).toMatch(/retenton[\s\S]*last good farm file/);
  expect(await daemon.api('tokens')).toEqual([]);
  expect(await daemon.api('printers')).toMatchObject([{ id: 'one', bed: 'occupied' }]);
  expect((await daemon.stop()).code).toBe(0);
});
