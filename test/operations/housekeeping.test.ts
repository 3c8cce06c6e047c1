import { existsSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { testFarm } from '../support/farm.js';

const DAY_MS = 86_400_000;

it('removes an old stray file, and no fresh one when the clock is put forward', async () => {
  const rig = await testFarm();
  const [old, fresh] = ['sources/old', 'sources/fresh'].map(rig.farm.context.files.path);
  for (const path of [old, fresh]) writeFileSync(path, 'solid');
  utimesSync(old, new Date(), new Date(Date.now() - 2 * DAY_MS));
  const jump = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 400 * DAY_MS);
  onTestFinished(() => jump.mockRestore());
  await rig.farm.tidy();
  expect([old, fresh].map(existsSync)).toEqual([false, true]);
});

it('lets no retention lift the bar of a start that may still take effect', async () => {
  const rig = await testFarm({ settings: { retention: { gcodeDays: 0 } } });
  await rig.order();
  await rig.uploaded();
  rig.machines.a.inject('start-lost');
  await rig.clear();
  await rig.job('unknown');
  const { host } = rig.farm.context.stations.get('a');
  const { remove } = host;
  host.remove = () => Promise.reject(new Error('No answer'));
  await rig.clear('a', { decision: 'reprint' });
  rig.shift.wall += 1000;
  await rig.farm.tidy();
  await rig.uploaded();
  await rig.settle();
  expect(rig.machines.a.record.starts).toEqual([]);
  host.remove = remove;
  await rig.job('printing');
});
