import { describe, expect, test } from 'vitest';
import { observe } from '../../src/farm/dispatch/observe.js';
import { ACTOR, testFarm } from '../support/farm.js';
import { fillDatabase } from './full-database.js';

const HALF_AN_HOUR = 31 * 60_000;
const startsBy = (rig) => rig.machines.a.record.starts.map(({ by }) => by);

/** Has something happen at the printer just before the farm's next call of a host's method, unseen by its watch. */
function justBefore(rig, method, happen) {
  const { host, sight } = rig.farm.context.stations.get('a');
  const real = host[method];
  host[method] = async (...given) => {
    host[method] = real;
    await happen(sight);
    return real(...given);
  };
}

describe.each(['octoprint', 'moonraker'])('through %s', (type) => {
  const farmOfOne = (entry = {}) => testFarm({ printers: [{ id: 'a', type, ...entry }] });
  const briefPrint = ({ machines }) => machines.a.startPrint() && machines.a.cancel();

  test('an unconfirmed start is called off when someone else prints', async () => {
    const rig = await testFarm({ printers: [{ id: 'a', type }], settings: { scheduling: { graceSeconds: 3600 } } });
    await rig.order();
    const { hostFile } = await rig.uploaded();
    rig.machines.a.inject('start-lost');
    await rig.clear();
    await rig.until(() => rig.printer().job?.message);
    expect(rig.machines.a.files()).toContain(hostFile);
    rig.machines.a.startPrint();
    await rig.until(() => !rig.machines.a.files().includes(hostFile));
    expect(rig.tasks('decision')).toHaveLength(1);
  });

  test('a start that gets no answer says so at once to whoever was looking', async () => {
    const rig = await testFarm({ printers: [{ id: 'a', type }], settings: { scheduling: { graceSeconds: 3600 } } });
    await rig.order();
    await rig.uploaded();
    rig.machines.a.inject('start-lost');
    justBefore(rig, 'start', async () => {
      await rig.until(() => !rig.farm.busy());
      rig.printer();
    });
    await rig.clear();
    await rig.until(() => rig.jobs()[0].message);
    expect(rig.printer().job.message).toMatch(/may still take effect/);
  });

  test('a start that the host holds back can no longer begin once the operator is asked', async () => {
    const rig = await farmOfOne();
    const order = await rig.order();
    const { hostFile } = await rig.uploaded();
    rig.machines.a.inject('start-late');
    await rig.clear();
    await rig.job('unknown');
    await rig.until(() => !rig.machines.a.files().includes(hostFile));
    rig.machines.a.heal();
    await rig.settle();
    expect([startsBy(rig), rig.tasks('decision').length]).toEqual([[], 1]);

    await rig.clear('a', { decision: 'reprint' });
    await rig.job('printing');
    expect([startsBy(rig), rig.counts(order)]).toEqual([['api'], { inProgress: 1 }]);
  });

  test('a start that begins just as it is called off is followed to its end', async () => {
    const rig = await farmOfOne();
    const order = await rig.order();
    const { hostFile: name } = await rig.uploaded();
    rig.machines.a.inject('start-lost');
    justBefore(rig, 'remove', () => rig.machines.a.startPrint({ name }));
    await rig.clear();
    await rig.job('printing');
    rig.machines.a.finish();
    await rig.job('finished');
    await rig.clear();
    expect(rig.counts(order)).toEqual({ done: 1 });
  });

  test("a stranger's print that comes and goes just before the start stops it", async () => {
    const rig = await farmOfOne();
    await rig.order();
    await rig.uploaded();
    rig.machines.a.inject('socket-silent');
    justBefore(rig, 'start', () => briefPrint(rig));
    await rig.clear();
    await rig.until(() => rig.printer().bedReason?.includes('print'));
    expect(startsBy(rig)).toEqual(['person']);
    expect(rig.farm.context.store.printers.get('a').failures).toBe(0);
  });

  test("an ejection is not trusted if a stranger's print came and went right after it", async () => {
    const rig = await farmOfOne({ eject: { gcode: 'G1 Y0' }, simulator: { selfEjecting: true } });
    await rig.order([{ size: [150, 150, 2], quantity: 2 }]);
    await rig.print();
    rig.machines.a.inject('socket-silent');
    rig.machines.a.finish();
    briefPrint(rig);
    await rig.until(() => rig.printer().bedReason?.includes('cannot be trusted'));
    expect(startsBy(rig)).toEqual(['api', 'person']);
  });
});

test('a full database starts nothing and says so, and the farm goes on when there is room', async () => {
  const rig = await testFarm();
  const order = await rig.order();
  await rig.uploaded();
  await rig.clear().then(() => {
    rig.makeRoom = fillDatabase(rig.farm.context.store);
  });
  await rig.until(() => rig.tasks('printer').some(({ text }) => text.includes('disk is full')));
  expect(startsBy(rig)).toEqual([]);
  rig.makeRoom();
  await rig.job('printing');

  const makeRoom = fillDatabase(rig.farm.context.store);
  rig.machines.a.finish();
  await rig.until(() => rig.tasks('printer').length > 0);
  makeRoom();
  await rig.job('finished');
  const again = fillDatabase(rig.farm.context.store);
  await expect(rig.clear()).rejects.toMatchObject({ code: 'SQLITE_FULL' });
  expect([rig.counts(order), rig.printer().bed]).toEqual([{ inProgress: 1 }, 'occupied']);
  again();
  await rig.clear();
  expect([rig.counts(order), startsBy(rig)]).toEqual([{ done: 1 }, ['api']]);
});

test('a farm file that cannot be stored leaves every printer working', async () => {
  const rig = await testFarm();
  const makeRoom = fillDatabase(rig.farm.context.store);
  rig.machines.b = { ...rig.machines.a, close() {} };
  await expect(rig.configure([{ id: 'b' }])).rejects.toMatchObject({ code: 'SQLITE_FULL' });
  makeRoom();
  await rig.order();
  await rig.print();
  expect(startsBy(rig)).toEqual(['api']);
});

test('an upload that could not be stored is removed from the host before the next', async () => {
  const rig = await testFarm();
  let makeRoom = () => {};
  justBefore(rig, 'upload', () => {
    makeRoom = fillDatabase(rig.farm.context.store);
  });
  await rig.order();
  await rig.until(() => rig.printer().troubles.length > 0);
  expect(rig.machines.a.files()).toHaveLength(1);
  makeRoom();
  const { hostFile } = await rig.uploaded();
  expect(rig.machines.a.files()).toEqual([hostFile]);
});

test("a repeated clearing does not vouch for a stranger's print", async () => {
  const rig = await testFarm();
  await rig.order();
  const { id: jobId } = await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear('a', { jobId, keep: [0] });
  await rig.clear('a', { jobId, keep: [0] });
  await expect(rig.clear('a', { jobId, reject: [0] })).rejects.toThrow('another verdict');
  rig.machines.a.startPrint();
  await rig.until(() => rig.printer().bed === 'occupied');
  rig.machines.a.finish();
  await expect(rig.farm.clearBed('a', { jobId }, ACTOR)).rejects.toThrow('Look again');
  expect(rig.printer().bed).toBe('occupied');
});

test('a clearing is refused if a print comes and goes while it waits for the host', async () => {
  const rig = await testFarm();
  justBefore(rig, 'activityMark', async (sight) => {
    rig.machines.a.startPrint();
    await rig.until(() => sight.status.state === 'printing');
    rig.machines.a.cancel();
  });
  await expect(rig.clear()).rejects.toThrow('A print has just been on the bed');
});

test('an answer about a job of unknown fate is refused if the job turns out to have printed', async () => {
  const rig = await testFarm();
  const order = await rig.order();
  const { hostFile: name } = await rig.uploaded();
  rig.machines.a.inject('socket-silent');
  rig.machines.a.inject('start-lost');
  rig.farm.context.stations.get('a').host.remove = () => Promise.reject(new Error('No permission'));
  await rig.clear();
  await rig.job('unknown');
  justBefore(rig, 'activityMark', () => rig.machines.a.startPrint({ name }) && rig.machines.a.finish());
  await expect(rig.clear('a', { decision: 'reprint' })).rejects.toThrow('turned out to be finished');
  expect([rig.counts(order), rig.printer().bed]).toEqual([{ inProgress: 1 }, 'occupied']);

  await rig.clear('a', { decision: 'drop' });
  expect(rig.counts(order)).toEqual({ cancelled: 1 });
});

test('a printer that stays busy is reported and loses its plate, until it is free', async () => {
  const rig = await testFarm();
  await rig.order();
  await rig.uploaded();
  rig.machines.a.inject('job-queued');
  await rig.until(() => rig.printer().state === 'busy');
  rig.shift.steady += HALF_AN_HOUR;
  rig.farm.reconcile();
  await rig.until(() => rig.printer().next === null);
  expect(rig.tasks('printer')).toMatchObject([{ text: expect.stringContaining('busy for over 30') }]);
  rig.machines.a.heal();
  await rig.uploaded();
  expect(rig.tasks('printer')).toEqual([]);
});

test('an old file that the host will not delete bars no start', async () => {
  const rig = await testFarm({ settings: { retention: { gcodeDays: 0 } } });
  await rig.order();
  await rig.print();
  rig.machines.a.finish();
  await rig.job('finished');
  await rig.clear();
  rig.farm.context.stations.get('a').host.remove = () => Promise.reject(new Error('No permission'));
  rig.shift.wall += 1000;
  await rig.farm.tidy();
  await rig.order();
  await rig.job('printing');
  expect(startsBy(rig)).toEqual(['api', 'api']);
});

test.each([
  { minutes: 20, target: 210, bed: 'occupied' },
  { minutes: 2, target: 210, bed: 'clear' },
  { minutes: 20, target: 0, bed: 'clear' },
])('$minutes minutes of other G-code with the nozzle at $target leave a bed $bed', async ({ minutes, target, bed }) => {
  const rig = await testFarm();
  await rig.clear();
  const { context } = rig.farm;
  const station = context.stations.get('a');
  const idle = station.sight.status;
  observe(context, station, { ...idle, state: 'busy', nozzle: { actual: target, target } });
  rig.shift.steady += minutes * 60_000;
  observe(context, station, idle);
  await rig.settle();
  expect(rig.printer().bed).toBe(bed);
});
