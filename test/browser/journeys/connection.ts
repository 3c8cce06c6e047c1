import { join } from 'node:path';
import { expect } from 'vitest';
import { box } from '../../../src/mesh/solids.js';
import { audit, openPage } from '../support/browser.js';
import { startMachine, startProxy, startSite, writeKit } from '../support/site.js';

const FIRST_SCREEN_BYTES = 150_000;
const LOADED = `['navigation', 'resource'].flatMap((type) => performance.getEntriesByType(type))
  .map(({ name, transferSize }) => ({ name, transferSize }))`;

export async function firstScreenBehindProxy(browser) {
  const site = await startSite({ printers: ['a', 'b', 'c'].map((id) => ({ id, simulated: {} })) });
  const proxy = await startProxy(site.url);
  const signInUrl = site.signInUrl.replace(site.url, proxy.url);
  const { page, problems, button, link, heading, field, see } = await openPage(browser, signInUrl);
  const beds = () => site.farm.view.printers().map(({ bed }) => bed);

  await button('Clear bed of a').waitFor();
  const loaded = await page.evaluate(LOADED);
  expect(loaded.find(({ name }) => name.endsWith('.js')).transferSize).toBeGreaterThan(10_000);
  expect(loaded.reduce((sum, { transferSize }) => sum + transferSize, 0)).toBeLessThan(FIRST_SCREEN_BYTES);

  // The next printer's button moves under the finger. A second tap at that moment must not clear its bed.
  await page.evaluate(`new MutationObserver((_, watcher) => {
    if (document.querySelector('[aria-label="Clear bed of a"]')) return;
    watcher.disconnect();
    document.querySelector('[aria-label="Clear bed of b"]').click();
  }).observe(document.body, { childList: true, subtree: true })`);
  await button('Clear bed of a').click();
  await see('That button had just moved');

  proxy.silent = true;
  await see('Connection lost.');
  expect(beds()).toEqual(['clear', 'occupied', 'occupied']);
  expect(await button('Clear bed of b').isDisabled()).toBe(true);
  await audit(page);
  await site.farm.clearBed('c', {}, 'test');
  await button('Clear bed of b').and(page.locator('[aria-disabled="false"]')).waitFor();
  // As the banner goes, the rows move up under a finger that may still be tapping.
  await page.evaluate(`new MutationObserver((_, watcher) => {
    if (document.querySelector('.banner')) return;
    watcher.disconnect();
    window.deaf = document.querySelector('[aria-label="Clear bed of b"]').ariaDisabled;
  }).observe(document.body, { childList: true, subtree: true })`);
  proxy.silent = false;
  await page.getByText('Connection lost.').waitFor({ state: 'detached' });
  expect(await page.evaluate('window.deaf')).toBe('true');
  expect(await button('Clear bed of c').count()).toBe(0);
  await button('Clear bed of b').click();
  await see('Nothing needs you now');

  await link('Printers').click();
  await page.reload();
  await page.getByLabel('Filter printers').fill('no such printer');
  await button('Show them all').click();
  await button('Compact').click();
  await link(/^c Ready Simulated/).waitFor();
  await audit(page);

  const { host } = await startMachine('moonraker');
  await link('Add printer').click();
  await field('Address').fill(host.url.replace('http://', ''));
  await field('API key').fill(host.apiKey);
  await button('Test connection').click();
  await field('Name').fill('real');
  expect(await field('Remove the simulated printers').isChecked()).toBe(true);
  await button('Add printer').click();
  await heading('real').waitFor();
  expect(site.farm.view.printers().map(({ id }) => id)).toEqual(['real']);
  expect(problems).toEqual([]);

  await link('Orders').click();
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles(join(writeKit('kit', { 'shim.stl': box(9, 9, 1) }), 'shim.stl'));
  proxy.impatient = true;
  await button('Order').click();
  await see('A proxy answered with status 504');
  proxy.impatient = false;
  await button('Order').click();
  await heading('shim').waitFor();
  await see('An earlier try had already ordered shim: 1 copy.');
  expect(site.farm.view.orders({ limit: 10 })).toHaveLength(1);
  expect(problems).toEqual([expect.stringContaining('504')]);
}
