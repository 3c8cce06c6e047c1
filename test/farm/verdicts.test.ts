import { expect, test } from 'vitest';
import { ACTOR, testFarm } from '../support/farm.js';

/** A farm with a plate of three copies that has just ended. */
async function ended(how, state) {
  const rig = await testFarm();
  const order = await rig.order([{ quantity: 3 }]);
  const { id: jobId } = await rig.print();
  rig.machines.a[how]();
  await rig.job(state);
  return { rig, order, jobId };
}

test('keeping some copies of a finished plate does not count the others as good', async () => {
  const { rig, order } = await ended('finish', 'finished');
  for (const keep of [[0], []]) await expect(rig.clear('a', { keep })).rejects.toThrow('unless "reject" names it');
  expect([rig.counts(order), rig.printer().bed]).toEqual([{ inProgress: 3 }, 'occupied']);
  await rig.clear('a', { keep: [0], decision: 'drop' });
  expect(rig.counts(order)).toEqual({ done: 1, cancelled: 2 });
});

test('rejecting some copies of a failed plate does not throw the others away', async () => {
  const { rig, order } = await ended('fail', 'failed');
  await expect(rig.clear('a', { reject: [0] })).rejects.toThrow('unless "keep" names it');
  await rig.clear('a', { reject: [0], keep: [1, 2] });
  expect(rig.counts(order).done).toBe(2);
});

test('a copy that a decision has counted cannot be rejected at the clearing', async () => {
  const { rig, order, jobId } = await ended('cancel', 'cancelled');
  await rig.farm.decideJob(jobId, { decision: 'accept' }, ACTOR);
  await expect(rig.clear('a', { reject: [1] })).rejects.toThrow('settled with another verdict');
  await rig.clear('a', { keep: [1] });
  expect([rig.counts(order), rig.printer().bed]).toEqual([{ done: 3 }, 'clear']);
});

test('a decision for a job that has left the bed is not dropped in silence', async () => {
  const { rig, order, jobId } = await ended('cancel', 'cancelled');
  await rig.clear('a', { jobId, keep: [0] });
  for (const clearing of [{ jobId }, {}]) {
    await expect(rig.clear('a', { ...clearing, decision: 'drop' })).rejects.toThrow(`Job ${jobId} has left the bed`);
  }
  await expect(rig.farm.decideJob(jobId, { decision: 'drop', reject: [0] }, ACTOR)).rejects.toThrow('another verdict');
  expect(rig.counts(order)).toEqual({ done: 1, held: 2 });
});
