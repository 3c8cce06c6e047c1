import { describe, expect, test } from 'vitest';
import { ACTOR, testFarm } from '../support/farm.js';

const BIG = { size: [150, 150, 2] };

describe.each(['octoprint', 'moonraker'])('dispatch through %s', (type) => {
  const farmOfOne = (entry = {}, settings = {}) => testFarm({ printers: [{ id: 'a', type, ...entry }], settings });

  test('a plate waits for a cleared bed, and its copies are done when the bed is cleared again', async () => {
    const rig = await farmOfOne();
    const order = await rig.order([{ quantity: 3 }]);
    await rig.uploaded();
    await rig.settle();
    expect(rig.printer()).toMatchObject({ bed: 'occupied', nextWaitsFor: 'The bed must be cleared.' });
    expect(rig.machines.a.record.starts).toEqual([]);

    await rig.print();
    await expect(rig.clear()).rejects.toThrow('a is printing');
    rig.machines.a.finish();
    await rig.job('finished');
    expect(rig.counts(order)).toEqual({ inProgress: 3 });
    expect(rig.tasks('bed')).toHaveLength(1);

    await rig.clear();
    await rig.clear();
    expect(rig.counts(order)).toEqual({ done: 3 });
    expect(rig.farm.view.order(order).state).toBe('done');
    expect(rig.events('order-done')).toHaveLength(1);
    expect(rig.machines.a.record.starts).toMatchObject([{ bedOccupied: false }]);
  });

  test('the next plate is sliced during the print, and not started on the finished one', async () => {
    const rig = await farmOfOne();
    await rig.order([{ ...BIG, quantity: 2 }]);
    await rig.print();
    await rig.until(() => rig.printer().next?.state === 'ready');
    rig.machines.a.finish();
    await rig.uploaded();
    await rig.settle();
    expect(rig.machines.a.record.starts).toHaveLength(1);
    await rig.print();
    expect(rig.machines.a.record.starts.map((start) => start.bedOccupied)).toEqual([false, false]);
  });

  test("someone else's print leaves a cleared bed occupied, also while the daemon is down", async () => {
    const rig = await farmOfOne();
    await rig.clear();
    rig.machines.a.startPrint();
    await rig.until(() => rig.printer().bed === 'occupied');
    rig.machines.a.finish();
    await rig.until(() => rig.printer().state === 'idle');
    await rig.clear();

    await rig.restart(() => rig.machines.a.startPrint() && rig.machines.a.finish());
    await rig.order();
    await rig.until(() => rig.printer().bed === 'occupied');
    await rig.settle();
    expect(rig.machines.a.record.starts.map((start) => start.by)).toEqual(['person', 'person']);
  });

  test('a restart neither repeats a start nor counts a copy twice', async () => {
    const rig = await farmOfOne();
    const order = await rig.order([{ quantity: 2 }]);
    await rig.print();
    await rig.restart();
    await rig.settle();
    expect(rig.printer().job.state).toBe('printing');
    await rig.restart(() => rig.machines.a.finish());
    await rig.job('finished');
    await rig.clear();
    await rig.restart();
    await rig.clear();
    await rig.settle();
    expect(rig.counts(order)).toEqual({ done: 2 });
    expect(rig.machines.a.record.starts).toHaveLength(1);
  });

  test('a start whose answer is lost is found running, and not sent again', async () => {
    const rig = await farmOfOne();
    await rig.order();
    rig.machines.a.inject('start-reply-lost');
    await rig.print();
    expect(rig.machines.a.record.starts).toHaveLength(1);
  });

  test('a start that never arrives becomes a question, and its file is gone before the reprint', async () => {
    const rig = await farmOfOne();
    const order = await rig.order();
    const { hostFile } = await rig.uploaded();
    rig.machines.a.inject('start-lost');
    await rig.clear();
    const job = await rig.job('unknown');
    expect(rig.tasks('decision')).toMatchObject([{ jobId: job.id, text: expect.stringContaining('never confirmed') }]);
    await rig.clear();
    await rig.settle();
    expect(rig.counts(order)).toEqual({ held: 1 });
    expect(rig.machines.a.record.starts).toEqual([]);

    await rig.farm.decideJob(job.id, { decision: 'reprint' }, ACTOR);
    await rig.job('printing');
    expect(rig.machines.a.files()).not.toContain(hostFile);
  });

  test('a waiting plate that a person starts is counted, and not printed again', async () => {
    const rig = await farmOfOne();
    const order = await rig.order();
    const { hostFile: name } = await rig.uploaded();
    await rig.restart(() => rig.machines.a.startPrint({ name }) && rig.machines.a.finish());
    await rig.settle();
    await rig.job('finished');
    await rig.clear();
    await rig.settle();
    expect(rig.counts(order)).toEqual({ done: 1 });
    expect(rig.machines.a.record.starts).toHaveLength(1);
  });

  test('a print cancelled at the printer is not retried until the operator says so', async () => {
    const rig = await farmOfOne();
    const order = await rig.order([{ quantity: 3 }]);
    const job = await rig.print();
    rig.machines.a.cancel();
    await rig.job('cancelled');
    await rig.clear('a', { keep: [0] });
    await rig.settle();
    expect(rig.counts(order)).toEqual({ done: 1, held: 2 });
    expect(rig.machines.a.record.starts).toHaveLength(1);

    await rig.farm.decideJob(job.id, { decision: 'reprint' }, ACTOR);
    expect((await rig.job('printing')).copies).toBe(2);
    await expect(rig.farm.decideJob(job.id, { decision: 'accept' }, ACTOR)).rejects.toThrow('needs no decision');
  });

  test('pause, resume and cancel reach the printer', async () => {
    const rig = await farmOfOne();
    await expect(rig.farm.commandPrint('a', 'pause', ACTOR)).rejects.toThrow('nothing to pause');
    const order = await rig.order();
    const job = await rig.print();
    for (const [command, state] of Object.entries({ pause: 'paused', resume: 'printing', cancel: 'cancelled' })) {
      await rig.farm.commandPrint('a', command, ACTOR);
      await rig.job(state);
    }
    await rig.clear('a', { jobId: job.id, decision: 'drop' });
    expect(rig.counts(order)).toEqual({ cancelled: 1 });
  });

  test('a self-ejecting printer goes on alone, unless the end of its print went unseen', async () => {
    const rig = await farmOfOne({ eject: { gcode: 'G1 Y0' }, simulator: { selfEjecting: true } });
    const order = await rig.order([{ ...BIG, quantity: 3 }]);
    await rig.print();
    rig.machines.a.finish();
    await rig.until(() => rig.machines.a.record.starts.length === 2);
    expect(rig.counts(order).done).toBe(1);

    await rig.restart(() => rig.machines.a.finish());
    await rig.job('finished');
    await rig.settle();
    expect(rig.printer().bed).toBe('occupied');
    expect(rig.machines.a.record.starts).toHaveLength(2);
  });
});

test('a bed cleared while a new host was unreachable must be cleared again', async () => {
  const rig = await testFarm();
  rig.machines.a.inject('network-down');
  await rig.clear();
  rig.machines.a.startPrint();
  rig.machines.a.finish();
  rig.machines.a.heal();
  await rig.order();
  await rig.until(() => rig.printer().bedReason?.includes('could not be asked'));
  expect(rig.machines.a.record.starts).toHaveLength(1);
});

test('a clearing meant for an earlier job is refused', async () => {
  const rig = await testFarm();
  await rig.order();
  const job = await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await expect(rig.clear('a', { jobId: job.id - 1 })).rejects.toThrow(`now holds job ${job.id}`);
  await expect(rig.clear('a', { reject: [5] })).rejects.toThrow('no copy 5');
  expect(rig.printer().bed).toBe('occupied');
});

test('a print that stops making progress is reported, whatever the wall clock does', async () => {
  const rig = await testFarm();
  await rig.order();
  rig.machines.a.inject('stall');
  await rig.print();
  rig.shift.wall += 86_400_000;
  await rig.settle();
  expect(rig.events('job-stalled')).toEqual([]);
  rig.shift.steady += 31 * 60_000;
  await rig.settle();
  expect(rig.events('job-stalled')).toHaveLength(1);
  expect(rig.printer()).toMatchObject({ stalled: true, unavailable: 'stalled' });
});

test('a job stays with a printer that goes away, asks after a while, and ends by evidence', async () => {
  const rig = await testFarm();
  const order = await rig.order();
  await rig.print();
  rig.machines.a.inject('network-down');
  await rig.until(() => rig.printer().state === 'offline');
  await rig.settle();
  expect(rig.printer().job.state).toBe('printing');
  rig.shift.steady += 31 * 60_000;
  await rig.settle();
  expect(rig.printer().job).toMatchObject({ state: 'unknown', asks: true });
  expect(rig.counts(order)).toEqual({ inProgress: 1 });

  rig.machines.a.finish();
  rig.machines.a.heal();
  expect(await rig.job('finished')).toMatchObject({ asks: false });
});

test('no more printers of a group heat up at once than it allows', async () => {
  const simulator = { heatingSeconds: 1e6 };
  const printers = ['a', 'b'].map((id) => ({ id, group: 'wall', simulator }));
  const rig = await testFarm({ printers, settings: { groups: { wall: { maxHeating: 1 } } } });
  await rig.order([{ ...BIG, quantity: 2 }]);
  await Promise.all([rig.uploaded('a'), rig.uploaded('b')]);
  await Promise.all([rig.clear('a'), rig.clear('b')]);
  const first = await rig.until(() => rig.farm.view.printers().find(({ state }) => state === 'printing'));
  const other = first.id === 'a' ? 'b' : 'a';
  await rig.settle();
  expect(rig.printer(other).nextWaitsFor).toBe('Other printers of wall are heating up.');
  expect(rig.machines[other].record.starts).toEqual([]);
  rig.machines[first.id].finish();
  await rig.job('printing', other);
});

test('nothing starts while nobody is in, if the farm file forbids it', async () => {
  const operators = { hours: ['Mon-Sun 08:00-18:00'], printUnattended: false };
  const rig = await testFarm({ settings: { operators } });
  rig.shift.wall = Date.parse('2027-01-04T20:00:00Z') - Date.now();
  await rig.order();
  await rig.clear();
  await rig.uploaded();
  await rig.settle();
  expect(rig.printer().nextWaitsFor).toBe('It would print while nobody is in.');
  rig.shift.wall += 12.5 * 3_600_000;
  rig.farm.reconcile();
  await rig.job('printing');
});

test('dispatch can be paused for the farm or for one printer', async () => {
  const rig = await testFarm();
  rig.farm.setDispatch(null, true, ACTOR);
  await rig.order();
  await rig.clear();
  await rig.uploaded();
  await rig.restart();
  await rig.settle();
  rig.farm.setDispatch('a', true, ACTOR);
  rig.farm.setDispatch(null, false, ACTOR);
  await rig.settle();
  expect(rig.machines.a.record.starts).toEqual([]);
  rig.farm.setDispatch('a', false, ACTOR);
  await rig.job('printing');
});
