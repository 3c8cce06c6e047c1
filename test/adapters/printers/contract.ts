import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { createHost } from '../../../adapters/printers/index.js';
import { probeHost } from '../../../adapters/printers/probe.js';
import type { HostConfig } from '../../../src/config/schema.js';
import type { PrinterHost } from '../../../src/farm/ports/printer-host.js';
import { connect, gcodeFile, until, watch } from './support.js';

/** A host on a printer that runs at the speed of life. */
export interface HostUnderTest {
  host: HostConfig;
  restart(): Promise<void>;
  cancelAtPrinter(): Promise<void>;
  /** Switches the printer off or on while the host stays up. */
  setPower(on: boolean): Promise<void>;
  /** The objects that the printer was told to leave out of the print that ended last. */
  cancelledObjects(): Promise<string[]>;
  close(): Promise<void>;
}

/** What the farm relies on. Real hosts and simulated ones must pass it alike. */
export function describeHostContract(title: string, type: HostConfig['type'], start: () => Promise<HostUnderTest>) {
  describe(title, () => {
    let target: HostUnderTest;
    let host: PrinterHost;
    let count = 0;
    const timeoutSeconds = 60;
    const reaches = (state: string) => until(async () => expect(await host.status()).toMatchObject({ state }));
    const endsAs = (name: string, result: string, asked = host) =>
      until(async () => expect(await asked.outcome(name)).toMatchObject({ result }));
    const upload = (seconds = 600) => host.upload(`contract_${++count}.gcode`, gcodeFile(seconds, type));
    const print = async (seconds = 600) => {
      const name = await upload(seconds);
      expect(await host.start(name)).toEqual({ result: 'started' });
      return name;
    };
    /** With polling all but off, only the websocket can bring news. */
    const watchBySocket = async () => {
      const watched = connect(target.host, { pollSeconds: 3600, timeoutSeconds });
      const watcher = watch(watched);
      await watcher.sees({ state: 'idle' });
      return { watched, ...watcher };
    };

    beforeAll(async () => {
      target = await start();
      host = createHost(target.host, { timeoutSeconds });
    }, 900_000);
    afterAll(async () => {
      await host?.close();
      await target?.close();
    });
    beforeEach(async () => {
      if ((await host.status()).file) await host.cancel();
      await reaches('idle');
    });

    it('is idle, with temperatures and no file', async () => {
      const reading = { actual: expect.any(Number), target: 0 };
      const idle = { state: 'idle', message: null, file: null, progress: null, nozzle: reading, bed: reading };
      await until(async () => expect(await host.status()).toEqual(idle));
    });

    it('is recognised by a probe, which proposes its bed', async () => {
      expect(await probeHost({ ...target.host, timeoutSeconds })).toMatchObject({
        type,
        bed: { shape: 'rectangle', width: 235, depth: 235, height: 250 },
      });
    });

    it('refuses a wrong key and a missing one', async () => {
      const stranger = connect({ ...target.host, apiKey: 'not-the-key' }, { timeoutSeconds });
      expect((await stranger.status()).state).toBe('unauthorised');
      expect((await stranger.start(await upload())).result).toBe('refused');
      await expect(stranger.activityMark()).rejects.toThrow(/40[13]/);
      const kind = type === 'octoprint' ? 'OctoPrint' : 'Moonraker';
      const { url } = target.host;
      await expect(probeHost({ url, apiKey: 'wrong', timeoutSeconds })).rejects.toThrow(`${kind} at ${url} refuses`);
      await expect(probeHost({ url, timeoutSeconds })).rejects.toThrow(`${kind} at ${url} needs an API key`);
    });

    it('stores and deletes a file without starting it or moving the mark', async () => {
      const mark = await host.activityMark();
      const name = await upload();
      expect(name).toBe(`contract_${count}.gcode`);
      expect(await host.outcome(name)).toEqual({ result: 'unknown' });
      expect((await host.status()).state).toBe('idle');
      expect(await host.activityMark()).toBe(mark);
      await host.remove(name);
      await host.remove(name);
      expect((await host.start(name)).result).toBe('refused');
      expect(await host.activityMark()).toBe(mark);
    });

    it('prints a file through, and says so afterwards to a caller who was away', async () => {
      const before = await host.activityMark();
      const name = await print(2);
      await endsAs(name, 'finished');
      await reaches('idle');
      expect((await connect(target.host).outcome(name)).printSeconds).toBeGreaterThan(1);
      const after = await host.activityMark();
      expect(after).not.toBe(before);
      await expect(host.upload(name, gcodeFile(1))).rejects.toThrow('each attempt needs a new name');
      expect((await connect(target.host).start(name)).result).toBe('unknown');
      expect(await host.activityMark()).toBe(after);
      await endsAs(await print(1), 'finished');
      expect((await host.outcome(name)).result).toBe('finished');
      expect(await host.activityMark()).not.toBe(after);
    });

    it('reports a start, progress, a pause, a resume and a cancel by websocket', async () => {
      const { watched, seen, sees } = await watchBySocket();
      const name = await print();
      await sees({ state: 'printing', file: name });
      await until(() => expect(seen.at(-1)).toMatchObject({ nozzle: { target: 210 }, bed: { target: 60 } }));
      await until(() => expect(seen.at(-1)?.progress).toBeGreaterThan(0));
      expect(seen.at(-1)?.progress).toBeLessThan(0.5);
      await host.pause();
      await sees({ state: 'paused', file: name });
      await host.pause();
      expect((await host.outcome(name)).result).toBe('running');
      await host.resume();
      await sees({ state: 'printing' });
      await target.cancelAtPrinter();
      await sees({ state: 'idle', file: null, progress: null });
      await endsAs(name, 'cancelled', watched);
      await endsAs(name, type === 'octoprint' ? 'stopped' : 'cancelled', connect(target.host));
    });

    it('starts nothing over a running or a paused print, and keeps its file', async () => {
      const other = await upload();
      const name = await print();
      expect((await host.start(other)).result).toBe('refused');
      await until(async () => expect((await host.status()).progress).toBeGreaterThan(0));
      await host.pause();
      await reaches('paused');
      expect((await host.start(other)).result).toBe('refused');
      await expect(host.remove(name)).rejects.toThrow(/40[39]: .*(in use|being printed)/);
      expect(await host.status()).toMatchObject({ state: 'paused', file: name });
    });

    it('sends no command to an idle printer', async () => {
      await expect(host.pause()).rejects.toThrow('no print to pause');
      await expect(host.resume()).rejects.toThrow('no print to resume');
      await expect(host.cancel()).rejects.toThrow('no print to cancel');
    });

    it('cancels one copy and prints on', async () => {
      const name = await print();
      await until(async () => expect((await host.status()).progress).toBeGreaterThan(0));
      await host.cancelObject({ index: 1, label: 'RIGHT_2' });
      expect(await host.status()).toMatchObject({ state: 'printing', file: name });
      await host.cancel();
      await reaches('idle');
      await until(async () => expect(await target.cancelledObjects()).toEqual(['RIGHT_2']));
    });

    it('keeps one mark from a start through the end, the deletion of the file and a restart', async () => {
      const before = await host.activityMark();
      const name = await print(2);
      await until(async () => expect(await host.activityMark()).not.toBe(before));
      await endsAs(name, 'finished');
      await reaches('idle');
      const mark = await host.activityMark();
      await host.remove(name);
      expect(await host.activityMark()).toBe(mark);
      await target.restart();
      await reaches('idle');
      expect(await host.activityMark()).toBe(mark);
    });

    it('is followed through a restart in mid-print, which only Klipper survives', async () => {
      const { sees } = watch(connect(target.host, { pollSeconds: 0.5, timeoutSeconds }));
      const name = await print();
      await sees({ state: 'printing' });
      await target.restart();
      await sees({ state: type === 'octoprint' ? 'idle' : 'printing' });
      await reaches(type === 'octoprint' ? 'idle' : 'printing');
      const { result } = await host.outcome(name);
      expect(result).toBe(type === 'octoprint' ? 'unknown' : 'running');
    });

    it('tells a printer that is switched off from a host that is away, and follows it back', async () => {
      const { sees } = await watchBySocket();
      const other = await upload();
      const name = await print();
      await sees({ state: 'printing' });
      await target.setPower(false);
      await sees({ state: type === 'octoprint' ? 'disconnected' : 'error', file: null });
      expect((await host.start(other)).result).toBe('refused');
      await target.setPower(true);
      await sees({ state: 'idle' });
      await endsAs(name, type === 'octoprint' ? 'stopped' : 'failed');
      expect(await host.start(other)).toEqual({ result: 'started' });
      await sees({ state: 'printing', file: other });
    });

    it('fetches a picture from a camera with a loopback or relative address', async () => {
      const picture = await host.snapshot();
      expect(picture?.contentType).toBe('image/png');
      expect(picture?.bytes.length).toBeGreaterThan(100);
    });
  });
}
