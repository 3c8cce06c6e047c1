import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { packagePath } from '../../../src/common/paths.js';

export const DESK = { width: 1280, height: 800 };
export const PHONE = { width: 390, height: 844 };

/** A folder that gets a picture of each audited view. */
const PICTURES = process.env.PLATEHERD_PICTURES;
let audits = 0;

/** Builds the dashboard as `npm run build` does, into the folder that the daemon serves. */
export async function buildDashboard() {
  const vite = packagePath('node_modules', 'vite', 'bin', 'vite.js');
  const config = packagePath('src', 'dashboard', 'vite.config.ts');
  const env = { ...process.env, NODE_ENV: 'production' };
  await promisify(execFile)(process.execPath, [vite, 'build', '--config', config], { env });
}

/** Debian's Chromium, with WebGL in software. */
export function launchBrowser() {
  const executablePath = process.env.PLATEHERD_CHROMIUM ?? '/usr/bin/chromium';
  return chromium.launch({ executablePath, args: ['--enable-unsafe-swiftshader'] });
}

/** A page of its own for the running test. `problems` gathers console errors and requests to any other origin. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: DESK, locale: 'en-GB', ...options });
  onTestFinished(() => context.close());
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const problems = [];
  page.on('console', (line) => line.type() === 'error' && problems.push(`${line.text()} (${line.location().url})`));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(`Fetched ${request.url()}`);
  });
  await page.goto(url);
  const named = (role) => (name) => page.getByRole(role, { name, exact: typeof name === 'string' });
  return {
    page,
    problems,
    button: named('button'),
    link: named('link'),
    heading: named('heading'),
    field: (label) => page.getByLabel(label, { exact: true }),
    see: (text) => page.getByText(text).first().waitFor(),
    visit: (hash) => page.goto(new URL(hash, url).href),
  };
}

async function savePictures(page, path) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: `${path}-${colorScheme}.png`, fullPage: true });
  }
}

/** Checks the view that is open: light at a desk, and dark on a phone, where it must not scroll sideways. */
export async function audit(page) {
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const before = page.viewportSize();
  const name = `${String(++audits).padStart(2, '0')}${new URL(page.url()).hash.replace(/\W+/g, '-')}`;
  for (const [viewport, colorScheme] of [
    [DESK, 'light'],
    [PHONE, 'dark'],
  ]) {
    await page.setViewportSize(viewport);
    if (PICTURES) await savePictures(page, join(PICTURES, `${name}-${viewport.width}`));
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    const findings = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
    const where = `${page.url()} at ${viewport.width} px`;
    expect(findings, where).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth'), where).toBeLessThanOrEqual(viewport.width);
  }
  await page.setViewportSize(before);
}
