import { expect } from 'vitest';
import { box, prism } from '../../../src/mesh/solids.js';
import { writeStl } from '../../../src/mesh/write-stl.js';
import { until } from '../../support/until.js';
import { audit, openPage } from '../support/browser.js';
import { startMachine, startSite, writeKit } from '../support/site.js';

/** A table on one leg, standing upright: its top overhangs. */
function table() {
  const outline = [-2, 0, 2, 0, 2, 8, 12, 8, 12, 10, -12, 10, -12, 8, -2, 8];
  const flat = prism(
    outline.flatMap((x, i) => (i % 2 ? [] : [[x, outline[i + 1]]])),
    10,
  );
  const at = flat.positions;
  return { ...flat, positions: at.map((value, i) => [value, -at[i + 1], at[i - 1]][i % 3]) };
}

/** Drops files and folders on the page as the desktop would. */
async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 500, data });
  }
}

export async function ordersAndParts(browser) {
  const { host } = await startMachine('moonraker');
  const site = await startSite({
    printers: [{ id: 'a', host, model: 'creality_ender3' }],
    operators: { hours: ['Mon-Sun 08:00-08:30'] },
    plates: { maxHours: 0.5 },
  });
  const { page, problems, button, link, heading, field, see, visit } = await openPage(browser, site.signInUrl);
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  const part = (file) => site.farm.view.part(site.farm.view.order(1).parts.find((each) => each.file === file).id);

  await link('Orders').click();
  await heading('No open orders').waitFor();
  const meshes = { 'table.stl': table(), 'more/tiny.stl': box(0.02, 0.02, 0.002), '.git/hidden.stl': box(5, 5, 5) };
  await drop(page, [writeKit('Lamp', meshes)]);
  await see('2 files');
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles({
      name: 'spare.stl',
      mimeType: 'model/stl',
      buffer: Buffer.from(writeStl(box(5, 5, 5))),
    });
  await button('Leave out spare.stl').click();
  await button('Order').click();
  await heading('Lamp').waitFor();
  await button('Read it in metres').waitFor();
  await audit(page);
  await button('Read it in metres').click();
  await see('20 × 20 × 2 mm');

  expect(fetched.filter((url) => url.includes('/assets/scene'))).toEqual([]);
  await link('table.stl').click();
  await see('No overhang needs support');
  expect(fetched.filter((url) => url.includes('/assets/scene'))).toHaveLength(1);
  const canvas = page.locator('canvas');
  await page.getByRole('radio', { name: /As in the file/ }).check();
  await see('Overhangs that need support');
  const fromBelow = await canvas.screenshot();
  await button('From above').click();
  await until(async () => !(await canvas.screenshot()).equals(fromBelow));
  await audit(page);
  await button("Keep the file's pose").click();
  await page.getByRole('radio', { name: /As in the file In use/ }).waitFor();
  expect(part('table.stl').poses[0].asGiven).toBe(true);

  await button('Change').click();
  await field('Quantity').fill('12');
  await audit(page);
  await button('Save').click();
  await see('0 of 12 done');
  expect(site.farm.view.events({ limit: 50 }).map(({ text }) => text)).toContain('Changed table.stl: quantity 12.');

  await page.addInitScript('HTMLCanvasElement.prototype.getContext = () => null');
  await page.reload();
  await see('This browser has no WebGL');

  await until(() => site.farm.view.printer('a').next?.state === 'ready', { seconds: 300 });
  await link('Schedule').click();
  await page.locator('.backdrop .unstaffed').first().waitFor();
  await link(/^Forecast on a/)
    .first()
    .press('Enter');
  await page.getByRole('img', { name: /^A plate with/ }).waitFor();
  await link('STL').waitFor();
  await audit(page);

  await visit('#/orders/1');
  await button('Hold').click();
  await button('Release').waitFor();
  await button('Change order').click();
  await field('Customer').fill('The school');
  await button('Save').click();
  await see('The school');
  await button('Cancel order').click();
  await button('Cancel the order').click();
  await see('13 cancelled');
  expect(site.farm.view.order(1)).toMatchObject({ state: 'cancelled', customer: 'The school' });
  expect(problems).toEqual([]);
}
