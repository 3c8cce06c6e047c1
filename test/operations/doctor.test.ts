import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startSimulatedPrinter } from '../../adapters/printers/simulated/index.js';
import { makeBackup } from '../../src/operations/backup/make.js';
import { examineFarm } from '../../src/operations/doctor/doctor.js';
import { openStore } from '../../src/store/store.js';
import { runCommand } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';

function dataWith(printers) {
  const data = tempFolder();
  writeFileSync(join(data, 'farm.yaml'), JSON.stringify({ printers }));
  return data;
}

async function findings(data) {
  const found = {};
  for await (const { subject, level, text } of examineFarm({ data })) found[subject] = `${level}: ${text}`;
  return found;
}

it('tells each kind of trouble with a host, slices a cube, and changes nothing', async () => {
  const machines = await Promise.all([0, 1, 2, 3].map(() => startSimulatedPrinter({ type: 'octoprint' })));
  const [sound, locked, mistaken, off] = machines.map(({ host }) => host);
  await machines.pop()!.close();
  onTestFinished(async () => void (await Promise.all(machines.map((machine) => machine.close()))));
  const bed = { width: 100, depth: 100, height: 100 };
  const data = dataWith([
    { id: 'sound', bed, host: sound },
    { id: 'locked', bed, host: { ...locked, apiKey: 'a-wrong-key' } },
    { id: 'off', bed, host: off },
    {
      id: 'mistaken',
      host: { ...mistaken, type: 'moonraker' },
      slicer: { engine: 'prusa', profiles: 'a.ini', command: './none' },
    },
  ]);
  writeFileSync(join(data, 'a.ini'), 'bed_shape = 0x0,200x0,200x200,0x200\ngcode_flavor = marlin\n');
  const found = await findings(data);
  expect(found).toMatchObject({
    'Farm file': expect.stringMatching(/^ok: .*4 printers/),
    'Printer sound': expect.stringMatching(/^ok: .*idle/),
    'Printer locked': expect.stringMatching(/^problem: .*host\.apiKey/),
    'Printer off': expect.stringMatching(/^problem: .*switched on/),
    'Printer mistaken': expect.stringMatching(/^problem: .*host\.type to octoprint/),
    'Slicer for sound, locked, off': expect.stringMatching(/^ok: cura slices a PLA cube here: \d/),
    'Slicer for mistaken': expect.stringMatching(/^problem: .*Install it/),
  });
  expect(JSON.stringify(found)).not.toMatch(new RegExp(`a-wrong-key|${sound.apiKey}`));
  expect(readdirSync(data)).toEqual(['a.ini', 'farm.yaml']);
  expect(machines.flatMap((machine) => machine.files())).toEqual([]);
});

it('goes on to the inbox and the database past a wrong farm file', async () => {
  const data = dataWith([{ id: 'a', nozle: 1 }]);
  writeFileSync(join(data, 'inbox'), 'a file in the way');
  writeFileSync(join(data, 'plateherd.db'), 'rot'.repeat(1000));
  expect(await findings(data)).toMatchObject({
    'Farm file': expect.stringMatching(/^problem: [\s\S]*nozle/),
    Inbox: expect.stringMatching(/^problem: .*inbox cannot be written \(ENOTDIR: not a directory\)/),
    Disk: expect.stringMatching(/B free/),
    Database: expect.stringMatching(/^problem: .*plateherd restore/),
  });
});

it.each(['files', 'accepted', 'intake'])('finds that %s cannot be written', async (name) => {
  const data = dataWith([]);
  expect((await findings(data))['Data folder']).toMatch(/^ok/);
  writeFileSync(join(data, name), 'a file in the way');
  expect((await findings(data))['Data folder']).toMatch(new RegExp(`^problem: .*${name} cannot be written`));
});

it('does not take a backup from the future for a fresh one', async () => {
  const data = dataWith([]);
  openStore(data).close();
  await makeBackup({ data, farmFile: join(data, 'farm.yaml'), target: join(data, 'backups', 'nightly-2030-01-01') });
  expect((await findings(data)).Backups).toMatch(/^ok/);
  const earlier = vi.spyOn(Date, 'now').mockReturnValue(Date.now() - 86_400_000);
  onTestFinished(() => earlier.mockRestore());
  expect((await findings(data)).Backups).toMatch(/^warning: .*dated in the future/);
});

it("warns that another user's rights prove nothing of the daemon's", async () => {
  const data = dataWith([]);
  openStore(data).close();
  expect(await findings(data)).not.toHaveProperty('User');
  const stranger = vi.spyOn(process, 'getuid').mockReturnValue(statSync(data).uid + 1);
  onTestFinished(() => stranger.mockRestore());
  expect((await findings(data)).User).toMatch(/^warning: .*daemon's user/);
});

it('exits with 1 for a problem, and with 0 for a warning', async () => {
  const [bad, empty] = await Promise.all(
    [tempFolder(), dataWith([])].map((data) => runCommand(['doctor', '--data', data])),
  );
  expect(bad).toMatchObject({ code: 1, stdout: expect.stringContaining('PROBLEM  Farm file') });
  expect(empty).toMatchObject({ code: 0, stdout: expect.stringContaining('WARNING  Farm file') });
});
