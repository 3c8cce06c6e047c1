// npx tsx bench/load.ts [KITS_FOLDER] [--only idle,farm,urgent] [--seconds 60] [--rounds 2] [--profile] [--compiled]
// The daemon under load, on Linux. The parts are generated, so the kits are not read.
import { rmSync } from 'node:fs';
import { loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { mapLimited } from '../src/common/parallel.js';
import type { OrderView } from '../src/farm/views/orders.js';
import type { PrinterView } from '../src/farm/views/printers.js';
import { measure, openDashboards, percentile, spread, startPeer, type Timings } from './load-clients.js';
import { compile, newDataFolder, type Printers, type Served, serve, startPrinters, waitFor } from './load-rig.js';
import { addHistory, order } from './load-work.js';
import { printTable } from './support/table.js';

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: 'idle,farm,urgent' },
    seconds: { type: 'string', default: '60' },
    rounds: { type: 'string', default: '2' },
    profile: { type: 'boolean', default: false },
    compiled: { type: 'boolean', default: false },
  },
});
const FARM = { printers: 500, pastJobs: 100_000, cutOff: 100 };
/** One plate of 500 ends this often if plates take 25 minutes. Longer ones make less work. */
const TURNOVER_MS = 3000;
/** The planner's thread ends after a minute without work. */
const REST_MS = 80_000;

const note = (text: string): void => console.error(`${process.uptime().toFixed(0)} s: ${text}`);
const printersOf = (daemon: Served): Promise<PrinterView[]> => daemon.api('printers');
const clear = (daemon: Served, id: string): Promise<unknown> => daemon.api(`printers/${id}/clear-bed`, '');
const all = (daemon: Served, what: string, test: (printer: PrinterView) => unknown): Promise<unknown> =>
  waitFor(what, async () => (await printersOf(daemon)).every(test), 2000).then(() => note(what));

function show(title: string, columns: Record<string, Record<string, string>>): void {
  const figures = Object.values(columns);
  const rows = Object.keys(figures[0]).map((name) => [name, ...figures.map((column) => column[name])]);
  printTable(`${title} (load average ${loadavg()[0].toFixed(1)})`, ['', ...Object.keys(columns)], rows);
}

async function idle(data: string, printers: Printers): Promise<void> {
  const daemon = await serve(data, printers.entries);
  await order(daemon, 1, 1);
  const { id } = await waitFor('a slice', async () =>
    (await printersOf(daemon)).find(({ next }) => next?.state === 'ready'),
  );
  await clear(daemon, id);
  await sleep(REST_MS / 2);
  const planning = daemon.usage().megabytes.toFixed(0);
  await sleep(REST_MS / 2);
  const before = daemon.usage();
  await sleep(10_000);
  const { megabytes, all: cpu } = daemon.usage();
  show('Ten printers, at rest after an order', {
    Plateherd: {
      'Resident MB': megabytes.toFixed(0),
      "With the planner's thread": planning,
      Cores: ((cpu - before.all) / 10).toFixed(3),
    },
    'Bare Node server': {
      'Resident MB': peer.usage().megabytes.toFixed(0),
      "With the planner's thread": '',
      Cores: '',
    },
  });
  await daemon.stop();
}

/** Ends a print, lets an operator walk over, and gives the milliseconds from the clearing to the printer's start. */
async function turnOver(daemon: Served, printers: Printers, index: number): Promise<number[]> {
  await printers.tell('finish', index);
  await sleep(TURNOVER_MS);
  const { next } = await daemon.api<PrinterView>(`printers/p${index}`);
  await printers.tell('empty', index);
  const from = Date.now();
  await clear(daemon, `p${index}`);
  if (next?.state !== 'ready') return [];
  await waitFor('a start', async () => (await printers.tell('lastStart', index)) >= from, 200);
  return [(await printers.tell('lastStart', index)) - from];
}

async function farm(data: string, printers: Printers): Promise<void> {
  let daemon = await serve(data, printers.entries.slice(0, 1), { standIn: true });
  await order(daemon, 1, 1, 1);
  await all(daemon, 'a pattern for the history', ({ next }) => next?.state === 'ready');
  await daemon.stop();
  addHistory(data, FARM.pastJobs, FARM.printers);
  daemon = await serve(data, printers.entries, { standIn: true, profile: flags.profile });
  await all(daemon, 'all connected', ({ state }) => state === 'idle');
  for (let count = 0; count < 20; count++) await order(daemon, 5, 80);
  await all(daemon, 'all with a plate', ({ next }) => next?.state === 'ready');
  await mapLimited(await printersOf(daemon), 8, ({ id }) => clear(daemon, id));
  await all(daemon, 'all printing', ({ state, next }) => state === 'printing' && next?.state === 'ready');
  const timings: Timings = new Map();
  const closeDashboards = openDashboards(daemon, timings);
  let turn = 0;
  async function round(): Promise<Record<string, string>> {
    const turns: Promise<number[]>[] = [];
    const figures = await measure(daemon, peer, timings, async () => {
      for (let ms = 0; ms < Number(flags.seconds) * 1000; ms += TURNOVER_MS) {
        turns.push(turnOver(daemon, printers, turn++ % (FARM.printers - FARM.cutOff)));
        await sleep(TURNOVER_MS);
      }
    });
    const starts = (await Promise.all(turns)).flat();
    note([...timings].map(([route, times]) => `\n  ${route}: ${spread(times)}`).join(''));
    return {
      ...figures,
      'Clearing to start, median / longest ms (starts)': `${percentile(starts, 0.5)} / ${Math.max(...starts)} (${starts.length})`,
      "Event loop's heap after collection, MB": ((await daemon.ask<number>()) / 1e6).toFixed(1),
      'Starts on a full bed': String(await printers.tell('wrongStarts')),
    };
  }
  const columns: Record<string, Record<string, string>> = {};
  for (let count = 1; count <= Number(flags.rounds); count++) columns[`Round ${count}`] = await round();
  await printers.tell('cutOff', FARM.cutOff);
  columns[`${FARM.cutOff} unreachable`] = await round();
  show(`${FARM.printers} printers, ${FARM.pastJobs} past jobs, 10 dashboards; ${flags.seconds} s a round`, columns);
  await daemon.ask({ endThreads: true });
  await sleep(5000);
  console.log(`\nResident at the end, with the worker threads ended: ${daemon.usage().megabytes.toFixed(0)} MB`);
  closeDashboards();
  await daemon.stop();
}

async function urgent(data: string, printers: Printers): Promise<void> {
  const daemon = await serve(data, printers.entries);
  await all(daemon, 'all connected', ({ state }) => state === 'idle');
  for (let count = 0; count < 20; count++) await order(daemon, 25, 20);
  await all(daemon, 'all with a plate', ({ next }) => next);
  const waits: string[] = [];
  const figures = await measure(daemon, peer, new Map(), async () => {
    for (let count = 0; count < 5; count++) {
      const from = performance.now();
      const { id } = await order(daemon, 1, 1, 1);
      await waitFor('a plate', async () => (await daemon.api<OrderView>(`orders/${id}`)).inProgress > 0, 100);
      waits.push(((performance.now() - from) / 1000).toFixed(1));
      await sleep(1000 + 700 * count);
    }
  });
  show('200 printers, 10,000 copies of 500 parts, while real slicing goes on', {
    Plateherd: { 'Upload to committed plate, s': waits.join(', '), ...figures },
  });
  await daemon.stop();
}

if (!flags.compiled) compile();
const peer = await startPeer();
for (const [scenario, count] of [
  [idle, 10],
  [farm, FARM.printers],
  [urgent, 200],
] as const) {
  if (!flags.only.split(',').includes(scenario.name)) continue;
  const [data, printers] = [newDataFolder(), await startPrinters(count)];
  process.once('exit', () => rmSync(data, { recursive: true, force: true, maxRetries: 5 }));
  await scenario(data, printers);
  await printers.stop();
}
process.exit();
