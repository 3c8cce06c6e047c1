import { afterAll, beforeAll, test } from 'vitest';
import { accessAndRoles } from './journeys/access.js';
import { firstScreenBehindProxy } from './journeys/connection.js';
import { firstOrder } from './journeys/first-order.js';
import { ordersAndParts } from './journeys/orders.js';
import { holdsAndLongLists, printsThatAreLost } from './journeys/questions.js';
import { printsThatGoWrong } from './journeys/trouble.js';
import { buildDashboard, launchBrowser } from './support/browser.js';

// One file runs them all, because they share the one build that the daemon serves.

/** Each slices for real and audits many views. */
const patience = { timeout: 900_000 };

let browser = null;

beforeAll(async () => {
  await buildDashboard();
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

test('from sign-in through a new printer, an upload and a rejected copy to a finished order', patience, () =>
  firstOrder(browser),
);

test('a cancelled copy, a cancelled print and a failed one are settled on a phone', patience, () =>
  printsThatGoWrong(browser),
);

test('a print of unknown outcome, and one on a printer that does not answer, are decided', patience, () =>
  printsThatAreLost(browser),
);

test('approvals, holds, refusals and ready G-code are answered, and long lists are paged', patience, () =>
  holdsAndLongLists(browser),
);

test('an order is dropped, mended, posed, planned, changed and cancelled', patience, () => ordersAndParts(browser));

test('accounts and tokens are made, and a viewer sees no controls', patience, () => accessAndRoles(browser));

test('under a sub-path it is small, admits a lost connection and never orders twice', patience, () =>
  firstScreenBehindProxy(browser),
);
