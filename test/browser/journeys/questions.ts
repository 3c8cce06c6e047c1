import { expect, onTestFinished } from 'vitest';
import { record } from '../../../src/farm/context.js';
import { holdPart, holdPrinter } from '../../../src/farm/holds.js';
import { listen } from '../../../src/http/server.js';
import { GCODE } from '../../http/ready-gcode.js';
import { testApi } from '../../support/api.js';
import { TOKEN } from '../../support/daemon.js';
import { audit, openPage } from '../support/browser.js';

/** The dashboard of a farm with an instant slicer. */
async function openFarm(browser, options) {
  const rig = await testApi(options);
  const { url, close } = await listen({ host: '127.0.0.1', port: 0 }, rig.services);
  onTestFinished(close);
  return { rig, ...(await openPage(browser, `${url}#token=${TOKEN}`)) };
}

export async function printsThatAreLost(browser) {
  const { rig, page, problems, button, link, heading, field, see } = await openFarm(browser, {});
  const order = await rig.order([{ quantity: 3 }]);
  await rig.uploaded();
  rig.machines.a.inject('start-lost');
  await rig.clear();
  await rig.job('unknown');
  await link('Decide and clear on a').waitFor();
  await audit(page);
  await link('Decide and clear on a').click();
  await see('0 good, 3 to print again');
  await audit(page);
  await button('Clear bed of a').click();

  const { id } = await rig.job('printing');
  rig.machines.a.inject('network-down');
  await see('Printers to look at');
  expect(await page.locator('main').textContent()).not.toContain(new URL(rig.machines.a.host.url).host);
  await audit(page);
  await link(`Decide job ${id}`).click();
  await button('2 part0.stl').click();
  await field('Give them up').check();
  await see('1 good, 2 given up');
  await audit(page);
  await button('Decide').click();
  await see(`Job ${id} is settled.`);
  expect(rig.counts(order)).toEqual({ done: 1, cancelled: 2 });
  expect(rig.printer().bed).toBe('occupied');
  await link('Clear bed…').click();
  await heading('Its copies are settled').waitFor();
  await button('Clear bed of a').waitFor();
  await audit(page);
  expect(problems).toEqual([]);
}

export async function holdsAndLongLists(browser) {
  const farm = await openFarm(browser, { settings: { scheduling: { approval: true } } });
  const { rig, page, problems, button, link, heading, field, see, visit } = farm;
  const { context } = rig.farm;
  const order = await rig.order([{}], { name: 'Hooks' });
  holdPart(context, 1, 'It failed 3 times in a row.');
  holdPrinter(context, 'a', 'It failed 3 times in a row.');
  rig.farm.noteRefusals(['cat.jpg', 'dog.jpg', 'notes.txt'].map((file) => ({ file, reason: 'It is not a model.' })));
  await see('cat.jpg was refused');
  await see('In order Hooks, part0.stl is held.');
  await see('To clear 1 bed.');
  await audit(page);
  const answer = async (name, kind, left) => {
    await button(name).first().click();
    await rig.until(() => rig.tasks(kind).length === left);
  };
  await answer('Dismiss', 'refused', 2);
  await page.getByText('notes.txt was refused').waitFor({ state: 'detached' });
  await answer('Dismiss all', 'refused', 0);
  await answer('Approve', 'approval', 0);
  await button('Approve').waitFor({ state: 'detached' });
  await answer('Release hold', 'printer', 0);
  await button('Release hold').waitFor({ state: 'detached' });
  await link('Open').click();
  await see('It failed 3 times in a row.');
  await answer('Print it as it is', 'part', 0);
  await rig.until(() => rig.counts(order).inProgress === 1);
  rig.farm.setOrderState(order, 'cancelled', 'test');

  const ready = await rig.order([{ file: 'lid.gcode', bytes: GCODE }], { name: 'Lid' });
  await visit(`#/orders/${ready}`);
  await button('Approve').click();
  await button('Say what it is for').waitFor();
  await audit(page);
  await button('Say what it is for').click();
  await field('Sliced for printers').fill('a');
  await field('Material').selectOption('PLA');
  await audit(page);
  await button('Save').click();
  await rig.until(() => rig.counts(ready).inProgress === 1);
  expect(rig.events('action')[0].text).toBe('Changed order Lid: printers a.');
  const job = await rig.print();
  await link(`Job ${job.id}`).click();
  await link('G-code').waitFor();
  expect(await link('STL').count()).toBe(0);
  await audit(page);
  rig.machines.a.finish();
  await link('Clear bed…').click();
  await see('1 good, 0 to print again');
  await audit(page);
  await button('Clear bed of a').click();
  await heading('Nothing needs you now').waitFor();
  expect(rig.counts(ready)).toEqual({ done: 1 });

  for (let line = 1; line <= 100; line++) record(context, 'action', `Line ${line}.`, { actor: 'test' });
  await visit('#/history/log');
  await see('Line 100.');
  await button('Older').press('Enter');
  await see('Line 50.');
  expect(await page.getByText(/^Line \d+\.$/).count()).toBe(50);
  await page.keyboard.press('Enter');
  await see('Approved order Hooks.');
  expect(await button('Older').isDisabled()).toBe(true);
  await audit(page);
  await button('Newer').click();
  await see('Line 1.');
  expect(problems).toEqual([]);
}
