import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startSimulatedPrinter } from '../../adapters/printers/simulated/index.js';
import { receiveFile, sendFile } from '../../adapters/queue/parcels.js';
import { openLink, showCard } from '../../adapters/queue/redis.js';
import { createSlicer } from '../../adapters/slicers/index.js';
import { silentLog } from '../../src/common/log.js';
import { startCore } from '../../src/daemon/core.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { examineFarm } from '../../src/operations/doctor/doctor.js';
import { createTasks } from '../../src/workers/tasks.js';
import { spawnCommand } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';
import { until as untilFor } from '../support/until.js';
import { PASSWORD, startRedis } from './redis-server.js';

// A test starts several workers, slices for real and sits out leases, which adds up on a busy machine.
vi.setConfig({ testTimeout: 900_000 });
const until = (look, options = {}) => untilFor(look, { seconds: 300, ...options });

const PROFILE =
  'bed_shape = 0x0,200x0,200x200,0x200\ngcode_flavor = marlin\nfill_density = 35%\nprinthost_apikey = SECRET\n';

/** The daemon, with a PrusaSlicer printer or an embedded one. `local` counts the plates that it sliced itself. */
async function sharedFarm(engine = 'prusa') {
  const redis = await startRedis();
  const machine = await startSimulatedPrinter({ type: 'moonraker', manual: true, apiKey: 'SECRET' });
  const data = tempFolder();
  const printers = [{ id: 'a', host: machine.host, slicer: engine === 'cura' ? {} : { engine, profiles: 'a.ini' } }];
  const settings = { scheduling: { batchSeconds: 0, searchSeconds: 0 }, inbox: { settleSeconds: 0 } };
  writeFileSync(join(data, 'a.ini'), PROFILE);
  writeFileSync(join(data, 'farm.yaml'), JSON.stringify({ printers, redis: redis.url, ...settings }));
  const sliced = { local: 0 };
  const workshop = (files) => {
    const tasks = createTasks(files, createSlicer({ configFolder: data }));
    const slice = (task, signal) => tasks.slice(task, signal).finally(() => sliced.local++);
    return { ...tasks, slice, slicingLanes: () => 1, close: async () => {} };
  };
  const { farm, close } = await startCore({ data, log: silentLog, workshop });
  onTestFinished(async () => void (await Promise.all([close(), machine.close()])));
  const wait = (look) => until(look, { explain: () => [farm.view.attention(), farm.view.printers()] });
  const lanes = (count) => wait(() => farm.context.workshop.slicingLanes() === count);
  return {
    ...{ redis, machine, farm, data, sliced, wait, lanes },
    troubles: () => [...farm.context.troubles.values()].join(),
    async order() {
      const path = join(data, 'tile.stl');
      writeFileSync(path, writeStl(box(10, 10, 1)));
      await farm.desk.submit({
        key: String(Math.random()),
        name: 'tile',
        notes: [],
        files: [{ file: 'tile.stl', path }],
      });
    },
    /** Prints the next plate to its end, and gives its G-code. */
    async print() {
      await wait(() => farm.view.printer('a').next?.state === 'ready');
      await farm.clearBed('a', {}, 'tester');
      await wait(() => farm.view.printer('a').state === 'printing');
      const gcode = readFileSync(farm.context.files.path(`gcode/${farm.view.printer('a').job.id}.gcode`), 'utf8');
      machine.finish();
      await wait(() => farm.view.printer('a').job.state === 'finished');
      expect(farm.view.events({ limit: 100 }).filter(({ kind }) => kind === 'held')).toEqual([]);
      return gcode;
    },
    /** The real command, with a temporary folder of its own. Two lanes tell it from the daemon's one. */
    async worker(flags = [], env = {}) {
      const before = (await redis.client.keys('plateherd:worker:*')).length;
      const command = spawnCommand(['worker', '--redis', redis.url, '--lanes', '2', ...flags], {
        env: { TMPDIR: tempFolder(), ...env },
      });
      await until(async () => (await redis.client.keys('plateherd:worker:*')).length > before, {
        explain: () => command.output,
      });
      return command;
    },
  };
}

/** PrusaSlicer behind a script that says when a slice has begun, and waits for `go` to exist. */
function gatedSlicer(command = 'exec prusa-slicer "$@"') {
  const folder = tempFolder();
  const [script, begun, go] = ['slicer', 'begun', 'go'].map((name) => join(folder, name));
  const lines = [
    '#!/bin/sh',
    '[ "$1" = --help ] && exit 0',
    `touch '${begun}'`,
    // Its worker may be killed, and it must not outlive the test.
    `until [ -e '${go}' ]; do [ -e '${begun}' ] || exit 1; sleep 0.1; done`,
    command,
  ];
  writeFileSync(script, lines.join('\n'), { mode: 0o755 });
  return { flags: ['--prusa', script], begun: () => until(() => existsSync(begun)), go: () => writeFileSync(go, '') };
}

it('sends meshes and profiles but no key, prints what comes back, and leaves nothing in Redis', async () => {
  const rig = await sharedFarm();
  const monitor = await rig.redis.client.monitor();
  let traffic = '';
  monitor.on('monitor', (_, words) => {
    traffic += `${words.join(' ')}\n`;
  });
  const worker = await rig.worker();
  await rig.lanes(2);
  await rig.order();
  const gcode = await rig.print();
  monitor.disconnect();
  expect(gcode).toMatch(/EXCLUDE_OBJECT_START NAME=TILE_1[\s\S]*fill_density = 35%/);
  expect(rig.sliced.local).toBe(0);
  expect(traffic).toContain('fill_density');
  for (const secret of ['SECRET', rig.machine.host.url, rig.data]) expect(traffic).not.toContain(secret);
  await until(async () => (await rig.redis.client.keys('*-????-????-*')).every((key) => key.includes(':worker:')));
  const findings = [];
  for await (const { text } of examineFarm({ data: rig.data })) findings.push(text);
  expect(findings.join()).toMatch(/with 1 worker.*here and on a worker/);
  expect((await worker.stop()).code).toBe(0);
  await rig.lanes(1);
});

it("gives a killed worker's plate to another", async () => {
  const rig = await sharedFarm();
  const gate = gatedSlicer();
  const doomed = await rig.worker(gate.flags);
  await rig.order();
  await gate.begun();
  const heir = await rig.worker();
  await doomed.stop('SIGKILL');
  expect(await rig.print()).toContain('TILE_1');
  expect(heir.output.stderr).toContain('Sliced a plate');
  expect(rig.sliced.local).toBe(0);
});

it('loses nothing when Redis restarts empty in mid-slice, and the worker goes on afterwards', async () => {
  const rig = await sharedFarm();
  const gate = gatedSlicer();
  const worker = await rig.worker(gate.flags);
  await rig.order();
  await gate.begun();
  await rig.redis.kill();
  await rig.wait(() => /Redis at .* cannot be used/.test(rig.troubles()));
  expect(rig.troubles()).not.toContain(PASSWORD);
  await rig.redis.start();
  expect(await rig.print()).toContain('TILE_1');
  await until(() => worker.output.stderr.includes('given up'));
  gate.go();
  await rig.lanes(2);
  await rig.order();
  await rig.print();
  expect([rig.sliced.local, rig.troubles()]).toEqual([1, '']);

  await rig.redis.kill();
  await rig.order();
  await rig.print();
  expect(rig.sliced.local).toBe(2);
  expect((await worker.stop()).code).toBe(0);
});

it('slices by itself, blaming nobody, beside a worker whose slicer is missing, broken or killed', async () => {
  const rig = await sharedFarm();
  const lacking = await rig.worker([], { PATH: tempFolder() });
  await rig.order();
  await rig.print();
  expect(lacking.output.stderr).not.toContain('Slicing a plate');
  const broken = gatedSlicer('exit 1');
  broken.go();
  const failing = await rig.worker(broken.flags);
  await rig.order();
  await rig.print();
  expect((await failing.stop()).stderr).toContain('A plate was not sliced');
  const gate = gatedSlicer();
  const last = await rig.worker(gate.flags);
  await rig.order();
  await gate.begun();
  await last.stop('SIGKILL');
  await rig.print();
  expect(rig.sliced.local).toBe(3);
});

it('slices with the embedded engine, and gives no work to another version', async () => {
  const rig = await sharedFarm('cura');
  const link = openLink({ url: rig.redis.url, name: 'plateherd' });
  onTestFinished(() => link.redis.disconnect());
  await rig.worker();
  await showCard(link, 'other', { name: 'old', version: '0.0.1', lanes: 9, engines: ['cura'] });
  await rig.wait(() => rig.troubles().includes('old (0.0.1)'));
  await rig.lanes(2);
  await rig.order();
  expect(await rig.print()).toContain('TILE_1');
  expect(rig.sliced.local).toBe(0);
});

it('takes a file from Redis only if it is whole', async () => {
  const redis = await startRedis();
  const link = openLink({ url: redis.url, name: 'farm' });
  onTestFinished(() => link.redis.disconnect());
  await link.tried;
  const { signal } = new AbortController();
  const [from, to] = [join(tempFolder(), 'from'), join(tempFolder(), 'to')];
  writeFileSync(from, randomBytes(2_000_000));
  const parcel = await sendFile(link, from, signal);
  await receiveFile(link, parcel, to, signal);
  expect(readFileSync(to).equals(readFileSync(from))).toBe(true);
  rmSync(to);
  await expect(receiveFile(link, { ...parcel, sha256: 'other' }, to, signal)).rejects.toThrow(/hash differs/);
  await redis.client.rpop(`farm:parcel:${parcel.id}`);
  await expect(receiveFile(link, parcel, to, signal)).rejects.toThrow(/piece is missing/);
  expect(existsSync(to)).toBe(false);
});
