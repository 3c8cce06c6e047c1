import { expect } from 'vitest';
import type { HostState } from '../../../src/farm/ports/printer-host.js';
import type { FaultCases } from './fault-cases.js';
import { connect, until, watch } from './support.js';

type Printer = Parameters<NonNullable<FaultCases['stall']>[1]>[0]['printer'];

/** Watches with polling all but off, and returns once a reading has come by websocket. */
async function watchBySocket(printer: Printer) {
  const watcher = watch(connect(printer.host, { pollSeconds: 3600, timeoutSeconds: 30 }));
  await watcher.sees({ state: 'idle' });
  printer.startPrint({ seconds: 1e6 });
  await watcher.sees({ state: 'printing', nozzle: { actual: 215, target: 215 } });
  return watcher;
}

const socketRecovers = (newSockets: number): FaultCases['socket-dropped'] => [
  'hears the next change by websocket',
  async ({ printer, inject }) => {
    const { seen, sees } = await watchBySocket(printer);
    inject();
    // Progress would not move again without a working socket; one poll follows the loss of the old one.
    const reports = seen.length;
    await until(() => expect(seen.length).toBeGreaterThan(reports + 1));
    printer.pause();
    await sees({ state: 'paused' });
    expect(printer.traffic()).toMatchObject({ sockets: 1 + newSockets, openSockets: 1 });
  },
];

const outage = (state: HostState, results: { octoprint: string; moonraker: string }): FaultCases['host-down'] => [
  `is ${state} meanwhile, starts nothing, and then says what can be known`,
  async ({ type, printer, host, upload, print, inject, heal }) => {
    const { sees } = watch(host);
    const next = await upload('next.gcode');
    await print();
    await sees({ state: 'printing' });
    inject();
    await sees({ state });
    expect((await host.start(next)).result).toBe('refused');
    await expect(host.outcome('job.gcode')).rejects.toThrow(printer.host.url);
    heal();
    await sees({ state: results[type] === 'running' ? 'printing' : 'idle' });
    expect((await host.outcome('job.gcode')).result).toBe(results[type]);
  },
];

/** Faults between the farm and the host, and of the host itself. */
export const linkCases: FaultCases = {
  'socket-dropped': socketRecovers(1),
  'session-stale': socketRecovers(0),
  'socket-silent': [
    'notices by polling, and replaces the socket',
    async ({ printer, host, inject, heal }) => {
      const { sees } = watch(host);
      await until(() => expect(printer.traffic().openSockets).toBe(1));
      printer.startPrint();
      await sees({ state: 'printing', progress: 0.99 });
      inject();
      heal();
      const { sockets } = printer.traffic();
      printer.finish();
      await sees({ state: 'idle' });
      await until(() => expect(printer.traffic().sockets).toBeGreaterThan(sockets));
    },
  ],
  'socket-refused': [
    'polls, and takes up the socket when it can',
    async ({ printer, host, inject, heal }) => {
      inject();
      const { sees } = watch(host);
      await sees({ state: 'idle' });
      printer.startPrint({ name: 'other.gcode' });
      await sees({ state: 'printing', file: 'other.gcode' });
      expect(printer.traffic().openSockets).toBe(0);
      heal();
      await until(() => expect(printer.traffic().openSockets).toBe(1));
    },
  ],
  'key-revoked': outage('unauthorised', { octoprint: 'running', moonraker: 'running' }),
  'network-down': outage('offline', { octoprint: 'running', moonraker: 'running' }),
  'host-down': outage('offline', { octoprint: 'unknown', moonraker: 'running' }),
  'power-cut': outage('offline', { octoprint: 'unknown', moonraker: 'unknown' }),
  'host-hangs': [
    'is offline after the timeout',
    async ({ printer, inject, heal }) => {
      const { sees } = watch(connect(printer.host, { pollSeconds: 0.1, timeoutSeconds: 0.5 }));
      await sees({ state: 'idle' });
      inject();
      await sees({ state: 'offline', message: `${printer.host.url} did not answer in time` });
      heal();
      await sees({ state: 'idle' });
    },
  ],
  'host-restart': [
    "does not take Moonraker's uncorrected row, or OctoPrint's silence, for a failure",
    async ({ type, printer, host, print, inject }) => {
      await print();
      const mark = await host.activityMark();
      inject();
      printer.finish();
      expect((await host.outcome('job.gcode')).result).toBe(type === 'octoprint' ? 'unknown' : 'finished');
      expect(await host.activityMark()).toBe(mark);
      printer.startPrint();
      expect((await host.outcome('job.gcode')).result).toBe('unknown');
    },
  ],
  'klipper-restart': [
    'fails the print and subscribes again',
    async ({ printer, host, inject }) => {
      const { sees } = await watchBySocket(printer);
      inject();
      await sees({ state: 'idle' });
      expect((await host.outcome(printer.record.starts[0].file)).result).toBe('failed');
      printer.startPrint({ name: 'after.gcode' });
      await sees({ state: 'printing', file: 'after.gcode' });
      expect(printer.traffic().sockets).toBe(1);
    },
  ],
  'klipper-absent': [
    'is disconnected, not offline',
    async ({ host, inject, heal }) => {
      inject();
      const { sees } = watch(host);
      await sees({ state: 'disconnected' });
      heal();
      await sees({ state: 'idle' });
    },
  ],
  'klipper-link-lost': [
    'does not believe the failed row while Klipper prints on',
    async ({ host, print, inject, heal }) => {
      await print();
      inject();
      expect((await host.status()).state).toBe('disconnected');
      expect((await host.outcome('job.gcode')).result).toBe('unknown');
      heal();
      expect((await host.outcome('job.gcode')).result).toBe('running');
    },
  ],
};
