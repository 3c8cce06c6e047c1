import { expect } from 'vitest';
import type { FaultCases } from './fault-cases.js';
import { connect, until, watch } from './support.js';

const printerLost = (states: { octoprint: string; moonraker: string }): FaultCases['printer-off'] => [
  'shows neither idle nor paused, and knows that the print ended early',
  async ({ type, host, upload, print, inject, heal }) => {
    const next = await upload('next.gcode');
    await print();
    inject();
    expect(await host.status()).toMatchObject({ state: states[type], file: null, message: expect.any(String) });
    expect((await host.start(next)).result).toBe('refused');
    const result = type === 'octoprint' ? 'stopped' : 'failed';
    expect((await host.outcome('job.gcode')).result).toBe(result);
    heal();
    expect((await host.outcome('job.gcode')).result).toBe(result);
    expect(await host.start(next)).toEqual({ result: 'started' });
  },
];

const notStartable: FaultCases['busy'] = [
  'is busy and starts nothing',
  async ({ printer, host, upload, inject, heal }) => {
    const { sees } = watch(host);
    const name = await upload();
    await sees({ state: 'idle' });
    inject();
    await sees({ state: 'busy', file: null });
    expect((await host.start(name)).result).toBe('refused');
    expect(printer.record.starts).toEqual([]);
    heal();
    expect(await host.start(name)).toEqual({ result: 'started' });
  },
];

const endedAtPrinter = (result: string): FaultCases['print-fails'] => [
  `says ${result}, or stopped if it was not there and OctoPrint cannot tell`,
  async ({ type, printer, print, inject }) => {
    const watched = connect(printer.host, { pollSeconds: 3600, timeoutSeconds: 30 });
    const { sees } = watch(watched);
    await print();
    await sees({ progress: 0.99 });
    inject();
    await sees({ state: 'idle' });
    expect((await watched.outcome('job.gcode')).result).toBe(result);
    expect((await connect(printer.host).outcome('job.gcode')).result).toBe(type === 'octoprint' ? 'stopped' : result);
  },
];

/** Faults of the printer, of the host's records and of the people round it. */
export const printerCases: FaultCases = {
  'printer-off': printerLost({ octoprint: 'disconnected', moonraker: 'error' }),
  'firmware-halt': printerLost({ octoprint: 'error', moonraker: 'error' }),
  busy: notStartable,
  'job-queued': notStartable,
  'person-cancels': endedAtPrinter('cancelled'),
  'print-fails': endedAtPrinter('failed'),
  'null-fields': [
    'stays printing and invents no end',
    async ({ type, host, print, inject, heal }) => {
      await print();
      const mark = await host.activityMark();
      inject();
      expect(await host.status()).toMatchObject({ state: 'printing', file: null, progress: null });
      expect((await host.outcome('job.gcode')).result).toBe(type === 'octoprint' ? 'unknown' : 'running');
      expect(await host.activityMark()).toBe(mark);
      heal();
      expect((await host.status()).file).toBe('job.gcode');
    },
  ],
  'old-complete': [
    'is idle, and does not credit our file with it',
    async ({ host, upload, inject }) => {
      const name = await upload();
      inject();
      expect(await host.status()).toMatchObject({ state: 'idle', file: null, progress: null });
      expect(await host.outcome(name)).toEqual({ result: 'unknown' });
    },
  ],
  stall: [
    'shows a print that is hot and does not move',
    async ({ host, print, inject, heal }) => {
      const { sees } = watch(host);
      inject();
      await print();
      await sees({ state: 'printing', progress: 0, nozzle: { actual: 210, target: 210 } });
      heal();
      await sees({ progress: 0.99 });
    },
  ],
  'history-missed': [
    "goes by Klipper's own word",
    async ({ printer, host, print, inject }) => {
      const mark = await host.activityMark();
      inject();
      await print();
      printer.finish();
      expect((await host.outcome('job.gcode')).result).toBe('finished');
      expect(await host.activityMark()).not.toBe(mark);
    },
  ],
  'record-late': [
    'waits for the record, and says unknown without it',
    async ({ printer, host, print, inject, heal }) => {
      await print();
      inject();
      printer.finish();
      expect((await host.outcome('job.gcode')).result).toBe('unknown');
      const { requests } = printer.traffic();
      const asked = host.outcome('job.gcode');
      await until(() => expect(printer.traffic().requests).toBeGreaterThanOrEqual(requests + 2));
      heal();
      expect((await asked).result).toBe('finished');
    },
  ],
  'no-print-counter': [
    "takes the mark from the files' records",
    async ({ printer, host, upload, inject }) => {
      inject();
      const before = await host.activityMark();
      await host.remove(await upload());
      expect(await host.activityMark()).toBe(before);
      printer.startPrint();
      expect(await host.activityMark()).not.toBe(before);
      printer.cancel();
      const after = await host.activityMark();
      expect(after).not.toBe(before);
      printer.inject('host-restart');
      expect(await host.activityMark()).toBe(after);
    },
  ],
  'person-pauses': [
    'shows the pause and does not throw the print away',
    async ({ printer, host, upload, print, inject }) => {
      await print();
      inject();
      expect(await host.status()).toMatchObject({ state: 'paused', file: 'job.gcode' });
      expect((await host.start(await upload('next.gcode'))).result).toBe('refused');
      expect(printer.record.starts).toHaveLength(1);
    },
  ],
  'person-starts': [
    'shows it in the mark, though it is over and its file is gone',
    async ({ printer, host, inject }) => {
      const mark = await host.activityMark();
      inject();
      printer.finish();
      printer.inject('files-deleted');
      printer.inject('host-restart');
      expect(await connect(printer.host).activityMark()).not.toBe(mark);
    },
  ],
};
