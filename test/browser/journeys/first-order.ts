import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { box } from '../../../src/mesh/solids.js';
import { until } from '../../support/until.js';
import { audit, openPage } from '../support/browser.js';
import { startMachine, startSite, writeKit } from '../support/site.js';

/** It would be markup, if names did not stay text. */
const ORDER = '<img src=x> & "kit"';

export async function firstOrder(browser) {
  const machine = await startMachine('octoprint');
  const site = await startSite({ materials: { PLA: { pricePerKg: 25 } } });
  const { page, problems, button, link, heading, field, see, visit } = await openPage(browser, site.url);
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent('download'), link(name).last().click()]);
    return readFileSync(await file.path());
  };

  await heading('Sign in').waitFor();
  await audit(page);
  await page.goto(site.signInUrl);
  await heading('No printers yet').waitFor();
  expect(page.url()).toBe(`${site.url}#/`);
  await audit(page);

  await link('Add the first one').click();
  await field('Address').fill(machine.host.url);
  await field('API key').fill(machine.host.apiKey);
  await button('Test connection').click();
  await see('OctoPrint answers at');
  await field('Name').fill('left');
  await field('Maker').selectOption('Creality3D');
  await field('Model').selectOption('creality_ender3');
  expect(Number(await field('Width (mm)').inputValue())).toBeGreaterThan(0);
  await field('Width (mm)').fill('180');
  await audit(page);
  await button('Add printer').click();
  await page.getByAltText('What the camera of left sees').waitFor();
  expect(readFileSync(site.config, 'utf8')).toMatch(/# The workshop.*creality_ender3.*width: 180/s);
  await audit(page);

  await link('Orders').click();
  await heading('No open orders').waitFor();
  const kit = writeKit('kit', { 'clip_x2.stl': box(30, 20, 1), 'small/<b>tag.stl': box(12, 12, 1) });
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Choose a folder').click()]);
  await chooser.setFiles(kit);
  await field('Order name').fill(ORDER);
  await field('Priority').fill('2');
  await field('Due').fill('2099-05-04T10:30');
  await audit(page);
  await button('Order').click();
  await heading(ORDER).waitFor();
  await see('small/<b>tag.stl');
  const order = () => site.farm.view.order(1);
  expect(order()).toMatchObject({ quantity: 3, priority: 2, due: new Date('2099-05-04T10:30').toISOString() });
  await audit(page);

  await link('Printers').click();
  await see('The bed must be cleared.');
  expect(machine.record.starts).toHaveLength(0);
  await audit(page);
  await link('Schedule').click();
  await link(/^Committed on left: 3 copies/).waitFor();
  await audit(page);
  await link(/^Committed on left/).click();
  expect((await download('STL')).readUInt32LE(80)).toBe(3 * 12);
  expect((await download('G-code')).toString()).toMatch(/^G1 /m);
  await audit(page);

  await link(/^To do/).click();
  await button('Clear bed of left').click();
  await heading('Ending first').waitFor();
  await heading('Nothing needs you now').waitFor();
  await audit(page);
  machine.finish();
  await see('3 copies in PLA, finished');
  await audit(page);

  await visit('#/labels');
  await page.getByRole('img', { name: `QR code for ${site.url}#/bed/left` }).waitFor();
  await audit(page);
  await link(/Scan to clear/).click();
  await page.locator('.plate .copy', { hasText: 'clip' }).first().click();
  await see('2 good, 1 to print again');
  await link(/^To do/).click();
  await see('To clear 1 bed.');
  await page.reload();
  await link(/^Go on sorting/).waitFor();
  expect(await button('Clear bed of left').count()).toBe(0);
  await link(/^Go on sorting/).click();
  await button(/clip_x2.stl Rejected/).waitFor();
  await audit(page);
  const width = async () => (await page.locator('.plate').boundingBox()).width;
  const fitted = await width();
  await button('Enlarge').click();
  expect(await width()).toBeGreaterThan(2 * fitted);
  await audit(page);
  machine.clearBed();
  await button('Clear bed of left').click();

  await until(() => machine.record.starts.length === 2, { seconds: 300 });
  await heading('Ending first').waitFor();
  expect(order()).toMatchObject({ state: 'active', done: 2, inProgress: 1 });
  expect(site.farm.view.job(site.farm.view.printer('left').job.id).plate[0].file).toBe('clip_x2.stl');
  machine.finish();
  machine.clearBed();
  await see('1 copy in PLA, finished');
  await button('Clear bed of left').click();
  await heading('Nothing needs you now').waitFor();

  await link('Orders').click();
  await button('Closed').click();
  await see('3 of 3 done');
  await audit(page);
  expect(order().state).toBe('done');
  expect(machine.record.starts).toHaveLength(2);

  await link('History').click();
  await heading('By order').waitFor();
  await see(ORDER);
  expect((await download('CSV')).toString()).toContain('& ""kit""",2,0');
  await audit(page);
  await link('Jobs').click();
  await link('Job 1').waitFor();
  await audit(page);
  await link('Who did what').click();
  await see('Cleared the bed of left, rejecting 1 copy.');
  await audit(page);
  expect(problems).toEqual([]);
}
