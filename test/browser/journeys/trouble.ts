import { join } from 'node:path';
import { expect } from 'vitest';
import { circle, tube } from '../../../src/mesh/solids.js';
import { until } from '../../support/until.js';
import { audit, openPage, PHONE } from '../support/browser.js';
import { startMachine, startSite, writeKit } from '../support/site.js';

export async function printsThatGoWrong(browser) {
  const machine = await startMachine('moonraker');
  const printers = [{ id: 'a', host: machine.host, model: 'creality_ender3', objectLabels: 'klipper' }];
  const site = await startSite({ printers });
  const phone = { viewport: PHONE, hasTouch: true };
  const { page, problems, button, link, heading, field, see, visit } = await openPage(browser, site.signInUrl, phone);
  const printer = () => site.farm.view.printer('a');
  const results = (id) => site.farm.view.job(id).plate.map(({ result }) => result);
  const printing = async (starts) => {
    await until(() => machine.record.starts.length === starts && printer().job?.state === 'printing', { seconds: 300 });
    return printer().job.id;
  };

  await link('Orders').tap();
  const path = join(writeKit('kit', { 'shim.stl': tube(circle(8, 12), circle(3, 12), 1) }), 'shim.stl');
  await page.locator('input[type=file]').first().setInputFiles(path);
  await field('Quantity').fill('4');
  await button('Order').tap();
  await heading('shim').waitFor();
  await visit('#/bed/a');
  await heading('Is this bed empty?').waitFor();
  await audit(page);
  await button('Clear bed of a').tap();
  const first = await printing(1);

  await visit(`#/jobs/${first}`);
  await button('Cancel copy 2').tap();
  await audit(page);
  await button('Cancel the copy').tap();
  await link('2 shim.stl Cancelled').waitFor();

  await link('Printers').tap();
  await button('Pause').tap();
  await button('Resume').waitFor();
  expect(machine.look().state).toBe('paused');
  await button('Resume').tap();
  await button('Pause').waitFor();
  await button('Cancel print').tap();
  await page.keyboard.press('Escape');
  expect(machine.look().state).toBe('printing');
  await button('Cancel print').tap();
  await button('Cancel the print').tap();

  await link(/^To do/).tap();
  await link('Decide and clear on a').tap();
  await button('1 shim.stl').press('Space');
  await see('1 good, 2 to print again');
  await audit(page);
  machine.clearBed();
  await button('Clear bed of a').tap();
  const second = await printing(2);
  expect(results(first)).toEqual(['good', 'excluded', 'returned', 'returned']);

  machine.fail('Heater fault');
  await link('Sort copies on a').tap();
  await heading('Tap any copy that is good').waitFor();
  // The middle of a ring is its hole.
  await page.locator('.plate .copy').first().tap({ force: true });
  await button('1 shim.stl Good').waitFor();
  await site.farm.setDispatch(null, true, 'test');
  await see('Dispatch is paused.');
  await audit(page);
  machine.clearBed();
  await button('Clear bed of a').tap();
  await heading('To do').waitFor();
  expect(results(second).filter((result) => result !== 'rejected')).toEqual(['good']);

  expect(machine.record.starts).toHaveLength(2);
  await button('Resume dispatch').tap();
  const third = await printing(3);
  machine.cancel();
  await link('Decide and clear on a').waitFor();
  // A bed that is cleared without a decision leaves the question on the list.
  machine.clearBed();
  await site.farm.clearBed('a', {}, 'test');
  await link('Decide').tap();
  await field('Give them up').check();
  await audit(page);
  await button('Decide').tap();
  await see('Given up');
  expect(new Set(results(third))).toEqual(new Set(['dropped']));

  await visit('#/printers/a');
  await button('Begin maintenance').tap();
  await button('Change filament').tap();
  await field('Material').selectOption('PETG');
  await field('Colour').fill('red');
  await field('Grams on the spool').fill('750');
  await audit(page);
  await button('It is loaded').tap();
  await see('750 g');
  expect(printer()).toMatchObject({ maintenance: true, filament: { material: 'PETG', colour: 'red', grams: 750 } });
  expect(problems).toEqual([]);
}
