import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addAccountCommands } from '../../src/cli/accounts.js';
import { addOrderActions } from '../../src/cli/order-actions.js';
import { addPrinterCommands } from '../../src/cli/printer.js';
import { listen } from '../../src/http/server.js';
import { testApi } from '../support/api.js';
import { TOKEN } from '../support/daemon.js';

test('the daily actions work from the command line', async () => {
  const api = await testApi();
  const { url, close } = await listen({ host: '127.0.0.1', port: 0 }, api.services);
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => {
    log.mockRestore();
    return close();
  });
  async function run(line) {
    const program = new Command().exitOverride();
    for (const add of [addPrinterCommands, addOrderActions, addAccountCommands]) add(program);
    log.mockClear();
    await program.parseAsync([...line.split(' '), '--url', url, '--token', TOKEN], { from: 'user' });
    return log.mock.calls.join('\n');
  }

  await api.order([{ file: 'clip.stl' }]);
  expect(await run('order hold 1')).toContain('held');
  await run('order set 1 --priority 2 --due 2099-03-04T10:00Z');
  await run('part set 1 --quantity 3 --material PETG --colour red');
  expect(await run('order set 1 --printers a --tags enclosed')).toMatch(/Only on a\.\n.*tagged enclosed/);
  expect(await run('order set 1 --printers none --tags none')).not.toContain('Only on');
  await expect(run('order set 1 --printers a,')).rejects.toThrow('no printer with an empty name');
  await api.until(async () =>
    (await run('order show 1')).includes('Forecast if all of it could go ahead now: done 20'),
  );
  await expect(run('order set 1')).rejects.toThrow('Say what to change: --priority');
  await expect(run('order show clip')).rejects.toThrow('by its number in `plateherd status`, not by "clip"');
  await run('load a petg --colour red --grams 500');
  await run('dispatch pause');
  await run('printer maintenance a on');
  expect(api.farm.view.order(1)).toMatchObject({ priority: 2, due: '2099-03-04T10:00:00.000Z', held: 3 });
  expect(api.printer()).toMatchObject({ maintenance: true, filament: { material: 'PETG', colour: 'red', grams: 500 } });
  expect(api.farm.view.attention().dispatchPaused).toBe(true);

  for (const line of ['printer maintenance a off', 'dispatch resume', 'order release 1', 'clear a']) await run(line);
  const { id } = await api.job('printing');
  expect(await run('order show 1')).toMatch(/Forecast: done \d{4}-.*at a cost of \d/);
  await expect(run(`job cancel-copy ${id} 4`)).rejects.toThrow('has 3 copies, so there is no copy 4');
  await run(`job cancel-copy ${id} 3`);
  await run('printer cancel a');
  await api.job('cancelled');
  await run('dispatch pause a');
  await expect(run('clear a --keep 1 --reject 1')).rejects.toThrow('Copy 1 cannot be both');
  await run('clear a --keep 1');
  expect(await run(`job show ${id}`)).toMatch(/1 +clip\.stl +order +good\n2 .*held\n3 .*excluded/);
  await run(`job decide ${id} drop`);
  await run('order cancel 1');
  expect(api.counts(1)).toEqual({ done: 1, cancelled: 2 });

  await api.order([{ quantity: 2, material: 'PETG' }]);
  await run('dispatch resume a');
  await api.job('printing');
  api.machines.a.finish();
  await api.job('finished');
  await expect(run('clear a --keep 1')).rejects.toThrow('every copy is kept unless --reject names it');

  expect(api.access.identify(await run('token add slicer --printers a'))).toMatchObject({
    role: 'operator',
    printers: ['a'],
  });
  await expect(run('clear nope')).rejects.toThrow('There is no printer nope');
  await close();
  await expect(run('order show 1')).rejects.toThrow('No Plateherd answers');
});
