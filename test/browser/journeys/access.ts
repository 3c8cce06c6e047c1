import { expect } from 'vitest';
import { audit, openPage } from '../support/browser.js';
import { startSite } from '../support/site.js';

const PASSWORD = 'a long enough password';

export async function accessAndRoles(browser) {
  const site = await startSite({ printers: [{ id: 'demo', simulated: {} }] });
  const admin = await openPage(browser, site.signInUrl);
  await admin.see('These printers are simulated');
  await admin.link('Settings').click();
  await admin.button('Make token').click();
  await admin.field('Name').fill('shop');
  await admin.button('Make').click();
  const headers = { Authorization: `Bearer ${await admin.field('The new token').inputValue()}` };
  const statusWithToken = async () => (await fetch(`${site.url}api/v1/printers`, { headers })).status;
  expect(await statusWithToken()).toBe(200);
  await admin.button('Close').click();
  await admin.button('Add account').click();
  await admin.field('Name').fill('front desk');
  await admin.field('Password').fill(PASSWORD);
  await admin.field('Role').selectOption('viewer');
  await audit(admin.page);
  await admin.button('Add').click();
  await admin.button('Remove front desk').waitFor();
  await audit(admin.page);
  await admin.button('Revoke shop').click();
  await admin.button('Revoke the token').click();
  await admin.button('Revoke shop').waitFor({ state: 'detached' });
  expect(await statusWithToken()).toBe(401);

  await admin.button('Dark').click();
  await admin.page.emulateMedia({ colorScheme: 'light' });
  await admin.page.reload();
  await admin.heading('Accounts').waitFor();
  expect(await admin.page.evaluate('getComputedStyle(document.documentElement).colorScheme')).toBe('dark');

  // As if a label had been scanned.
  const viewer = await openPage(browser, `${site.url}#/bed/demo`);
  await viewer.field('Name').fill('front desk');
  await viewer.field('Password').fill(PASSWORD);
  await viewer.field('Password').press('Enter');
  await viewer.heading('Bed of demo').waitFor();
  const controls = /Clear|Pause|Change|maintenance|starts|Choose|Add|Make/;
  for (const [hash, title] of Object.entries({
    '#/bed/demo': 'Bed of demo',
    '#/': 'To do',
    '#/printers': 'Printers',
    '#/printers/demo': 'demo',
    '#/orders': 'Orders',
    '#/settings': 'Settings',
    '#/add-printer': 'Not found',
  })) {
    await viewer.visit(hash);
    await viewer.heading(title).waitFor();
    expect(await viewer.button(controls).or(viewer.link(controls)).allTextContents(), hash).toEqual([]);
    if (hash.includes('demo')) await viewer.page.getByText('Simulated', { exact: true }).waitFor();
  }
  expect(viewer.problems).toEqual([]);

  await admin.button('Remove front desk').click();
  await admin.button('Remove the account').click();
  await viewer.see('Your session has ended.');
  expect(admin.problems).toEqual([]);
  await admin.button('Sign out').click();
  await admin.heading('Sign in').waitFor();
  await admin.page.reload();
  await admin.heading('Sign in').waitFor();
  // A list that was being fetched again as the session ended is rightly refused.
  expect(admin.problems.filter((text) => !/401.*\/(users|tokens|stream)\)$/.test(text))).toEqual([]);
}
