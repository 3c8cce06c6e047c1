import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createHost } from '../../adapters/printers/index.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { spawnDaemon } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';
import { startRealHost } from './support/index.js';

/** The first run installs the hosts. */
const timeout = 1_200_000;
const PATIENCE_SECONDS = 300;

/** The host's own count of the prints that it has begun. */
async function printsBegun({ type, url, apiKey }) {
  const path = type === 'octoprint' ? 'plugin/achievements/' : 'server/history/list';
  const reply = await (await fetch(`${url}/${path}`, { headers: { 'X-Api-Key': apiKey } })).json();
  return type === 'octoprint' ? reply.stats.prints_started : reply.result.jobs.length;
}

test.each(['octoprint', 'moonraker'])(
  'a copy is made once on real %s, through kills of the daemon, a cancel at the printer and a restart of the host',
  { timeout },
  async (type) => {
    const real = await startRealHost(type);
    const onlooker = createHost(real.host);
    onTestFinished(() => onlooker.close().then(real.close));
    const data = tempFolder();
    const printers = [{ id: 'a', host: real.host, model: 'creality_ender3' }];
    writeFileSync(join(data, 'farm.yaml'), JSON.stringify({ printers, scheduling: { batchSeconds: 0 } }));
    let daemon = await spawnDaemon(data);
    const until = (look) => daemon.until(look, PATIENCE_SECONDS);
    const printer = () => daemon.api('printers/a');
    const part = async () => (await daemon.api('orders'))[0].parts[0];
    const clear = (answer = {}) => daemon.api('printers/a/clear-bed', 'POST', answer);
    const reaches = (state, jobState) =>
      until(async () => {
        const now = await printer();
        return now.state === state && now.job?.state === jobState && (now.job ?? true);
      });
    async function killDaemon(meanwhile = async () => {}) {
      await daemon.stop('SIGKILL');
      await meanwhile();
      daemon = await spawnDaemon(data);
    }

    real.hold();
    await reaches('idle', undefined);
    await clear();
    writeFileSync(join(data, 'inbox', 'tile.stl'), writeStl(box(30, 30, 3)));
    const first = await reaches('printing', 'printing');
    await killDaemon();
    expect(await reaches('printing', 'printing')).toMatchObject({ id: first.id });

    await real.cancelAtPrinter();
    expect(await reaches('idle', 'cancelled')).toMatchObject({ id: first.id, asks: true });
    await clear({ jobId: first.id });
    expect([await part(), await printsBegun(real.host)]).toMatchObject([{ held: 1, waiting: 0, done: 0 }, 1]);
    await daemon.api(`jobs/${first.id}/decision`, 'POST', { decision: 'reprint' });
    const second = await reaches('printing', 'printing');

    await real.restart();
    // OctoPrint's print dies with it and leaves no record. Klipper's goes on.
    if (type === 'octoprint') {
      expect(await reaches('idle', 'unknown')).toMatchObject({ id: second.id, asks: true });
      expect((await daemon.api('attention')).tasks).toMatchObject([{ kind: 'decision' }, { kind: 'bed' }]);
      await clear({ jobId: second.id, decision: 'reprint' });
    }
    const last = await reaches('printing', 'printing');
    expect(last.id === second.id).toBe(type === 'moonraker');

    await killDaemon(async () => {
      real.release();
      await expect.poll(onlooker.status, { timeout, interval: 500 }).toMatchObject({ state: 'idle' });
    });
    expect(await reaches('idle', 'finished')).toMatchObject({ id: last.id, asks: false });
    await clear({ jobId: last.id });
    expect(await part()).toMatchObject({ quantity: 1, done: 1 });
    expect(await printsBegun(real.host)).toBe(type === 'octoprint' ? 3 : 2);
  },
);
