import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { createHost } from '../../adapters/printers/index.js';
import { createSlicer } from '../../adapters/slicers/index.js';
import { printerSchema } from '../../src/config/printer-schema.js';
import type { HostConfig } from '../../src/config/schema.js';
import type { PrinterHost } from '../../src/farm/ports/printer-host.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh, translation } from '../../src/mesh/transform.js';
import { connect, gcodeFile, until, watch } from '../adapters/printers/support.js';
import { tempFolder } from '../support/temp.js';
import { type RealHost, startRealHost } from './support/index.js';

let real: RealHost;
let host: PrinterHost;

const reaches = (state: string) => until(async () => expect((await host.status()).state).toBe(state));
const endsAs = (name: string, result: string) =>
  until(async () => expect((await host.outcome(name)).result).toBe(result));

/** What someone else might ask of the host. */
async function ask(method: string, path: string) {
  const response = await fetch(real.host.url + path, { method, headers: { 'X-Api-Key': real.host.apiKey! } });
  expect(response.status).toBe(200);
}

function useRealHost(type: HostConfig['type']) {
  beforeAll(async () => {
    real = await startRealHost(type, { printCounter: false });
    host = createHost(real.host, { timeoutSeconds: 60 });
  }, 900_000);
  afterAll(async () => {
    await host?.close();
    await real?.close();
  });
  beforeEach(() => reaches('idle'));

  it('prints a sliced plate through, heating included, and cancels one of its copies', async () => {
    const outputPath = join(tempFolder(), 'plate.gcode');
    const objectLabels = type === 'moonraker' ? 'klipper' : 'm486';
    const objects = [80, 120].map((x, index) => ({
      label: `CUBE_${index}`,
      mesh: transformMesh(box(15, 15, 10), translation(x, 100, 0)),
      supports: false,
      brim: false,
    }));
    const printer = printerSchema.parse({ id: 'real', bed: { width: 235, depth: 235, height: 250 }, objectLabels });
    const process = { material: 'PLA', quality: 'standard' };
    await createSlicer().slice({ printer, process, objects, outputPath, timeoutSeconds: 150 });
    real.hold();
    expect(await host.start(await host.upload('sliced.gcode', outputPath))).toEqual({ result: 'started' });
    await until(async () => expect((await host.status()).nozzle?.actual).toBeGreaterThan(180));
    await host.cancelObject({ index: 1, label: 'CUBE_1' });
    expect((await host.outcome('sliced.gcode')).result).toBe('running');
    real.release();
    await endsAs('sliced.gcode', 'finished');
    // M486 knows its objects by number alone.
    expect(await real.cancelledObjects()).toEqual([type === 'moonraker' ? 'CUBE_1' : '1']);
  });
}

describe('real OctoPrint without its print counter', () => {
  useRealHost('octoprint');

  it("takes the mark from the files' records", async () => {
    const before = await host.activityMark();
    expect(before).toMatch(/^ended/);
    const name = await host.upload('counted.gcode', gcodeFile(600, 'octoprint'));
    expect(await host.activityMark()).toBe(before);
    await host.start(name);
    expect(await host.activityMark()).not.toBe(before);
    await real.cancelAtPrinter();
    await endsAs(name, 'stopped');
    const after = await host.activityMark();
    expect(after).not.toBe(before);
    await host.remove(await host.upload('unprinted.gcode', gcodeFile(1, 'octoprint')));
    expect(await host.activityMark()).toBe(after);
  });
});

describe('real Moonraker', () => {
  useRealHost('moonraker');

  it('is busy while its own queue holds a job, and says so by websocket', async () => {
    const { sees } = watch(connect(real.host, { pollSeconds: 3600, timeoutSeconds: 60 }));
    const [queued, ours] = [
      await host.upload('queued.gcode', gcodeFile()),
      await host.upload('ours.gcode', gcodeFile()),
    ];
    await sees({ state: 'idle' });
    await ask('POST', `/server/job_queue/job?filenames=${queued}`);
    await sees({ state: 'busy' });
    expect(await host.start(ours)).toMatchObject({ result: 'refused', message: expect.stringContaining('job queue') });
    await ask('DELETE', '/server/job_queue/job?all=true');
    await sees({ state: 'idle' });
  });

  it('can pause a print after a pause was pressed while idle', async () => {
    await ask('POST', '/printer/print/pause');
    real.hold();
    await host.start(await host.upload('paused.gcode', gcodeFile()));
    await host.pause();
    await reaches('paused');
    await host.cancel();
    real.release();
  });
});
