import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { buildCopy } from './build.js';
import { runRound } from './round.js';
import { STEPS } from './steps.js';

/** Most of the time is spent waiting for the daemon to try something again. */
const timeout = 900_000;

test('a farm under faults and kills does no harm, and completes every order', { timeout }, async () => {
  const copy = await buildCopy();
  onTestFinished(() => rmSync(copy, { recursive: true, force: true }));
  const firstKill = STEPS.indexOf('after upload');
  const round = await runRound({ copy, seed: 1, printers: 12, faults: 150, kills: 4, firstKill });
  expect(round.violations, `See ${round.data}/diary.log`).toEqual([]);
  expect(round.plates).toBeGreaterThan(12);
  expect(round.faults).toMatchObject({ 'second-daemon': 1, 'database-full': expect.any(Number) });
});
