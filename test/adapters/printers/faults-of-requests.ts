import { expect } from 'vitest';
import type { HostConfig } from '../../../src/config/schema.js';
import type { FaultCases } from './fault-cases.js';
import { connect, gcodeFile, until } from './support.js';

/** Starts with little patience. On a loaded machine the checks before the start may time out, so it tries again. */
async function hastyStart(config: HostConfig, name: string, hasArrived = () => true) {
  return until(async () => {
    const hasty = connect(config, { timeoutSeconds: 0.5 });
    const { result } = await hasty.start(name);
    expect(result !== 'refused' && hasArrived()).toBe(true);
    return { hasty, result };
  });
}

const startThatTookEffect: FaultCases['start-reply-lost'] = [
  'finds that the print began, and starts it once',
  async ({ printer, print, inject }) => {
    inject();
    await print();
    expect(printer.record.starts).toHaveLength(1);
  },
];

const failedUpload = (message: RegExp): FaultCases['upload-cut'] => [
  'rejects, leaves no file, and succeeds the next time',
  async ({ printer, upload, inject }) => {
    inject();
    await expect(upload()).rejects.toThrow(message);
    expect(printer.files()).toEqual([]);
    expect(await upload()).toBe('job.gcode');
  },
];

/** Faults that strike a start, an upload or a command. */
export const requestCases: FaultCases = {
  'start-late': [
    'says unknown, never resends, and sees the print when it comes',
    async ({ printer, host, upload, inject, heal }) => {
      const name = await upload();
      inject();
      const { hasty, result } = await hastyStart(printer.host, name);
      expect(result).toBe('unknown');
      expect((await host.status()).state).toBe('idle');
      const { requests } = printer.traffic();
      expect(await hasty.start(name)).toMatchObject({ result: 'unknown', message: expect.stringMatching(/twice/) });
      expect(printer.traffic().requests).toBe(requests);
      heal();
      await until(async () => expect(await host.outcome(name)).toEqual({ result: 'running' }));
      expect(printer.record.starts).toHaveLength(1);
    },
  ],
  'start-reply-lost': startThatTookEffect,
  'start-gateway-timeout': startThatTookEffect,
  'start-lost': [
    'says unknown and does not try again',
    async ({ printer, host, upload, inject }) => {
      inject();
      expect((await host.start(await upload())).result).toBe('unknown');
      expect(printer.record.starts).toEqual([]);
    },
  ],
  'start-ignored': [
    'does not believe the answer',
    async ({ printer, upload, inject }) => {
      inject();
      const { result } = await hastyStart(printer.host, await upload(), () => !printer.hasFault('start-ignored'));
      expect(result).toBe('unknown');
      expect(printer.record.starts).toEqual([]);
    },
  ],
  'upload-cut': failedUpload(/connection was cut/),
  'upload-damaged': failedUpload(/did not arrive whole/),
  'upload-too-large': failedUpload(/raise the upload limit/),
  'upload-stalled': [
    'gives up',
    async ({ printer, inject }) => {
      inject();
      const hasty = connect(printer.host, { timeoutSeconds: 0.1 });
      await until(async () => {
        await expect(hasty.upload('job.gcode', gcodeFile())).rejects.toThrow('did not answer in time');
        expect(printer.hasFault('upload-stalled')).toBe(false);
      });
    },
  ],
  'upload-renamed': [
    'goes by the stored name',
    async ({ printer, host, print, inject }) => {
      inject();
      await print();
      expect(printer.record.starts).toMatchObject([{ file: 'job_1.gcode' }]);
      expect((await host.outcome('job_1.gcode')).result).toBe('running');
    },
  ],
  'files-deleted': [
    'refuses to start a missing file, and knows of the last print what the host still does',
    async ({ type, printer, host, upload, print, inject }) => {
      await print('first.gcode');
      printer.finish();
      const [name, mark] = [await upload(), await host.activityMark()];
      inject();
      expect((await host.start(name)).result).toBe('refused');
      expect((await host.outcome('first.gcode')).result).toBe(type === 'octoprint' ? 'unknown' : 'finished');
      expect(await host.activityMark()).toBe(mark);
    },
  ],
  'no-file-hash': [
    'goes by the size',
    async ({ upload, inject }) => {
      inject();
      expect(await upload()).toBe('job.gcode');
    },
  ],
  'commands-wait': [
    'says that the pause may still come',
    async ({ printer, print, inject, heal }) => {
      await print();
      inject();
      const hasty = connect(printer.host, { timeoutSeconds: 0.5 });
      await until(() => expect(hasty.pause()).rejects.toThrow('may be waiting behind heating'));
      heal();
      await until(() => expect(printer.look().state).toBe('paused'));
    },
  ],
  'pause-while-idle': [
    'clears it, so that the next print can be paused',
    async ({ printer, host, print, inject }) => {
      inject();
      await print();
      await host.pause();
      expect(printer.look().state).toBe('paused');
    },
  ],
};
