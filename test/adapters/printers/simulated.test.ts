import { describe, expect, it } from 'vitest';
import { faultsOf } from '../../../adapters/printers/simulated/index.js';
import { scanGcode } from '../../../adapters/printers/simulated/scan-gcode.js';
import { createRandom } from '../../../src/common/random.js';
import { simulate, TYPES, until, watch } from './support.js';

describe('scanGcode', () => {
  it('finds time, temperatures and objects wherever the chunks are cut', async () => {
    const text = ';TIME:754\nM104 S0\nM190 S65\nM109 T0 S225\nM486 S0 A"ONE"\nM486 S-1\nM486 S1\nM486 ATWO\nM486 S0';
    const gcode = await scanGcode([...text].map((character) => Buffer.from(character)));
    expect(gcode).toMatchObject({ size: text.length, seconds: 754, nozzle: 225, bed: 65, objects: ['ONE', 'TWO'] });
    expect(await scanGcode([Buffer.from(text)])).toEqual(gcode);
  });

  it("reads PrusaSlicer's time from the end", async () => {
    const text = 'G28\n; estimated printing time (normal mode) = 1h 2m 3s\n';
    expect((await scanGcode([Buffer.from(text)])).seconds).toBe(3723);
  });
});

describe.each(TYPES)('simulated %s', (type) => {
  it('prints through by itself and records what it was made to do', async () => {
    const { printer, host, print } = await simulate({ type, speed: 1e5 });
    await print('first.gcode');
    await host.cancelObject({ index: 0, label: 'LEFT_1' });
    expect(printer.clearBed()).toBe(false);
    printer.setManual(false);
    await until(() => expect(printer.look()).toMatchObject({ state: 'idle', bedOccupied: true }));
    printer.setManual(true);
    await print('second.gcode');
    printer.fail();
    printer.clearBed();
    printer.startPrint({ name: 'third.gcode' });
    expect(printer.record).toMatchObject({
      starts: [
        { file: 'first.gcode', by: 'api', bedOccupied: false, objects: ['LEFT_1', 'RIGHT_2'] },
        { file: 'second.gcode', by: 'api', bedOccupied: true },
        { file: 'third.gcode', by: 'person', bedOccupied: false },
      ],
      ends: [
        { file: 'first.gcode', outcome: 'finished', cancelledObjects: ['LEFT_1'] },
        { file: 'second.gcode', outcome: 'failed', cancelledObjects: [] },
      ],
    });
  });

  it('is usable again after any run of faults, and was never started wrongly by the adapter', async () => {
    const { printer, host, upload, print } = await simulate({ type }, { timeoutSeconds: 30 });
    const { sees } = watch(host);
    const random = createRandom(7);
    const faults = faultsOf(type);
    // These leave a call waiting for its timeout.
    const slow = [
      'start-late',
      'start-ignored',
      'upload-stalled',
      'host-hangs',
      'commands-wait',
      'null-fields',
    ] as const;
    for (let step = 0; step < 60; step++) {
      printer.inject(faults[Math.floor(random() * faults.length)]);
      for (const name of slow) printer.heal(name);
      if (step % 2 === 0) await upload(`job_${step}.gcode`).then(host.start, () => {});
      if (random() < 0.4) printer.heal();
      if (random() < 0.2) printer.finish();
    }
    printer.heal();
    printer.cancel();
    await sees({ state: 'idle' });
    await print('last.gcode');
    const ours = printer.record.starts.filter(({ by }) => by === 'api');
    expect(ours.length).toBeGreaterThan(2);
    expect(new Set(ours.map(({ file }) => file)).size).toBe(ours.length);
    expect(ours.filter(({ overPaused }) => overPaused)).toEqual([]);
  });
});

describe('simulated Klipper, asked without the care of the adapter', () => {
  async function careless() {
    const setting = await simulate({ type: 'moonraker', apiKey: '' });
    const post = async (path: string) => (await fetch(setting.printer.host.url + path, { method: 'POST' })).status;
    return { ...setting, post };
  }

  it('throws a paused print away for a new start, and records that', async () => {
    const { printer, upload, print, post } = await careless();
    await upload('next.gcode');
    await print();
    expect(await post('/printer/print/start?filename=next.gcode')).toBe(400);
    printer.pause();
    expect(await post('/printer/print/start?filename=next.gcode')).toBe(200);
    expect(printer.record).toMatchObject({ starts: [{}, { overPaused: true }], ends: [{ outcome: 'replaced' }] });
  });

  it('ignores a pause after one was pressed while idle', async () => {
    const { printer, post } = await careless();
    await post('/printer/print/pause');
    printer.startPrint();
    await post('/printer/print/pause');
    expect(printer.look().state).toBe('printing');
  });

  it('starts a queued file on the full bed when a print finishes', async () => {
    const { printer, print } = await careless();
    await print();
    printer.inject('job-queued');
    printer.finish();
    await until(() => expect(printer.record.starts[1]).toMatchObject({ by: 'queue', bedOccupied: true }));
  });
});
