import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { parseFarm } from '../../src/config/load.js';
import { FARM_FILE_SETTING, farmFileOf } from '../../src/operations/backup/farm-files.js';
import { makeBackup } from '../../src/operations/backup/make.js';
import { backUpIfDue } from '../../src/operations/backup/nightly.js';
import { restoreBackup } from '../../src/operations/backup/restore.js';
import { repeat } from '../../src/operations/periodic.js';
import { openStore } from '../../src/store/store.js';
import { testFarm } from '../support/farm.js';
import { tempFolder } from '../support/temp.js';

function write(folder, files) {
  for (const [name, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

function dataFolder(files = {}) {
  const data = tempFolder();
  openStore(data).close();
  write(data, { 'farm.yaml': 'printers: []', ...files });
  return { data, farmFile: join(data, 'farm.yaml') };
}

it('brings the farm file, its profiles and the drops in hand to a new machine, and leaves a newer farm file', async () => {
  const files = {
    'farm.yaml': `printers: [{ id: a, host: { apiKey: "\${UNSET}" }, slicer: { engine: prusa, profiles: own/a.ini } }]`,
    'own/a.ini': 'layer_height = 0.2',
    'intake/taking/drop/part.stl': 'solid',
  };
  const [backup, data] = [join(tempFolder(), 'backup'), tempFolder()];
  expect((await makeBackup({ ...dataFolder(files), target: backup })).warnings).toEqual([]);
  expect(statSync(backup).mode & 0o077).toBe(0);
  await restoreBackup({ backup, data });
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(data, name), 'utf8')).toBe(text);
  write(data, { 'farm.yaml': 'edited' });
  expect((await restoreBackup({ backup, data })).notes.join()).toMatch(/stays as it is/);
  expect(readFileSync(join(data, 'farm.yaml'), 'utf8')).toBe('edited');
});

it('makes a restored farm file the one that later commands read', async () => {
  const [{ data: old }, { farmFile }, data] = [dataFolder(), dataFolder(), tempFolder()];
  const store = openStore(old);
  store.setSetting(FARM_FILE_SETTING, farmFile);
  store.close();
  const backup = join(tempFolder(), 'backup');
  await makeBackup({ data: old, farmFile: farmFileOf(old), target: backup });
  await expect(restoreBackup({ backup: join(backup, 'backup.json'), data })).rejects.toThrow(/Give a folder/);
  await restoreBackup({ backup, data });
  expect(farmFileOf(data)).toBe(join(data, 'farm.yaml'));
});

it("lets another user than the daemon's make nothing in the data folder", async () => {
  const places = dataFolder();
  const stranger = vi.spyOn(process, 'getuid').mockReturnValue(statSync(places.data).uid + 1);
  onTestFinished(() => stranger.mockRestore());
  const backup = join(tempFolder(), 'backup');
  await makeBackup({ ...places, target: backup });
  await expect(makeBackup({ ...places, target: join(places.data, 'backups', 'b') })).rejects.toThrow(/another user/);
  await expect(restoreBackup({ backup, data: places.data })).rejects.toThrow(/another user/);
  expect(readdirSync(places.data)).not.toContain('backups');
});

it('never writes over anything, or into the inbox', async () => {
  const places = dataFolder();
  await expect(makeBackup({ ...places, target: places.data })).rejects.toThrow(/exists already/);
  await expect(makeBackup({ ...places, target: join(places.data, 'inbox', 'b') })).rejects.toThrow(/works in/);
  await expect(makeBackup({ ...places, data: tempFolder(), target: tempFolder() })).rejects.toThrow(
    /no Plateherd data/,
  );
});

it('shares unchanged files with the backup before, unless they have rotted there', async () => {
  const rig = await testFarm();
  await rig.order([{}], {}, { held: true });
  const [previous, target] = [tempFolder(), tempFolder()];
  const places = { data: rig.folder, farmFile: join(rig.folder, 'none') };
  const { files } = await makeBackup({ ...places, target: previous });
  const [mesh, source] = ['meshes', 'sources'].map((shelf) => files.find(({ name }) => name.includes(shelf))!.name);
  writeFileSync(join(previous, mesh), 'rot');
  await makeBackup({ ...places, target, previous });
  expect(statSync(join(target, source)).ino).toBe(statSync(join(previous, source)).ino);
  expect(readFileSync(join(target, mesh))).toEqual(readFileSync(join(rig.folder, mesh)));
});

it('makes one backup a night, keeps the newest, and drops none when one fails', async () => {
  const places = dataFolder({ 'backups/manual/note': 'mine' });
  const config = (keep) => parseFarm(`{ backups: { keep: ${keep} }, operators: { timezone: Asia/Tokyo } }`, 'farm');
  const at = async (time, keep = 2) => {
    await backUpIfDue(places, config(keep), Date.parse(`2030-01-${time}+09:00`));
    return readdirSync(join(places.data, 'backups')).map((name) => name.replace('nightly-2030-01-', ''));
  };
  expect(await at('10T03:07', 0)).toEqual(['manual']);
  expect(await at('10T03:07')).toEqual(['manual', '10']);
  expect(await at('11T02:07')).toEqual(['manual', '10']);
  expect(await at('11T15:07')).toEqual(['manual', '10', '11']);
  expect(await at('12T03:07')).toEqual(['manual', '11', '12']);
  // The clock jumps ahead, and is put right.
  expect(await at('30T03:07')).toEqual(['manual', '12', '30']);
  expect(await at('13T03:07')).toEqual(['manual', '12', '13', '30']);
  write(places.data, { 'plateherd.db': 'rot'.repeat(1000) });
  await expect(at('14T03:07')).rejects.toThrow(/is damaged/);
  expect(await at('13T04:07')).toEqual(['manual', '12', '13', '30']);
});

it('keeps periodic work going, once a slot, when the clock jumps either way', async () => {
  vi.useFakeTimers({ now: Date.parse('2030-01-01T00:00:01Z') });
  onTestFinished(() => void vi.useRealTimers());
  const work = vi.fn(async () => {});
  const stop = repeat('*/10 * * * * *', work);
  const after = async (days) => {
    work.mockClear();
    vi.setSystemTime(Date.now() + days * 86_400_000);
    await vi.advanceTimersByTimeAsync(30_000);
    return work.mock.calls.length;
  };
  expect([await after(0), await after(-400), await after(800)]).toEqual([3, 3, 4]);
  await stop();
  expect(await after(0)).toBe(0);
});
