import { writeFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Contact } from '../src/daemon/contact.js';
import { type Child, FOLDER, type Served, startChild } from './load-rig.js';

/** What ten open pages fetch again at each change: wall and to-do pages live on the stream alone. */
const PAGES = [
  [],
  [],
  [],
  [],
  ['orders?open=true&limit=26'],
  ['orders?open=true&limit=26'],
  ['schedule?hours=168'],
  ['jobs?printerId=p1&limit=11', 'jobs/1'],
  ['jobs?limit=51'],
  ['statistics?by=day&days=30', 'statistics?by=printer&days=30', 'statistics?by=order&days=30'],
];
/** What a program asks for, in turn, at a steady pace however slow the answers are. */
const PROBES = ['printers', 'printers/p1', 'orders', 'jobs', 'attention'];
const PROBE_MS = 100;
/** As on the History page. */
const FIGURES_REST_MS = 15_000;

const PEER = `import { createServer } from 'node:http';
const server = createServer((_, response) => response.end('{}')).listen(0, '127.0.0.1');
process.on('message', ({ id }) => process.send({ id, result: server.address().port }));`;

/** Milliseconds of each request, by route. */
export type Timings = Map<string, number[]>;

const agent = new Agent({ keepAlive: true, timeout: 3000 });

function timed({ url, token }: Contact, path: string, timings: Timings): Promise<void> {
  const from = performance.now();
  return new Promise((resolve) => {
    const note = (route: string): void => {
      timings.set(route, [...(timings.get(route) ?? []), performance.now() - from]);
      resolve();
    };
    get(`${url}api/v1/${path}`, { agent, headers: { Authorization: `Bearer ${token}` } }, (response) => {
      response.resume().on('end', () => note(response.statusCode === 200 ? path : `FAILED ${path}`));
    }).on('error', () => note(`FAILED ${path}`));
  });
}

/** Opens the dashboards, which fetch as the real one does: at each change, one request a route at a time. */
export function openDashboards(daemon: Served, timings: Timings): () => void {
  const streams = PAGES.map((paths) => {
    const loaders = paths.map((path) => {
      let [busy, stale] = [false, false];
      return async (): Promise<void> => {
        stale = true;
        if (busy) return;
        for (busy = true; stale; ) {
          stale = false;
          await timed(daemon, path, timings);
          if (path.startsWith('statistics')) await sleep(FIGURES_REST_MS);
        }
        busy = false;
      };
    });
    return get(`${daemon.url}api/v1/stream`, { headers: { Authorization: `Bearer ${daemon.token}` } }, (stream) => {
      if (stream.statusCode !== 200) throw new Error(`The stream answered ${stream.statusCode}`);
      stream.on('error', () => {});
      stream.on('data', (bytes: Buffer) => bytes.includes('event: change') && loaders.map((load) => load()));
    });
  });
  return () => {
    for (const stream of streams) stream.destroy();
  };
}

/** A bare Node HTTP server: what the machine and the client add to any answer. */
export async function startPeer(): Promise<Child & Contact> {
  writeFileSync(join(FOLDER, 'peer.mjs'), PEER);
  const child = startChild('peer.mjs');
  return { ...child, url: `http://127.0.0.1:${await child.ask<number>()}/`, token: 'none' };
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

/** "median / 99th percentile (count)". */
export function spread(values: number[]): string {
  if (values.length === 0) return 'none';
  return `${percentile(values, 0.5).toFixed(0)} / ${percentile(values, 0.99).toFixed(0)} (${values.length})`;
}

/** Probes the daemon and the peer alike until `work` is done, and gives the figures by name. */
export async function measure(
  daemon: Served,
  peer: Child & Contact,
  timings: Timings,
  work: () => Promise<unknown>,
): Promise<Record<string, string>> {
  const [from, before, peerTimings] = [performance.now(), daemon.usage(), new Map()];
  const [sizes, requests]: [number[], Promise<void>[]] = [[], []];
  let done = false;
  timings.clear();
  const working = work().finally(() => {
    done = true;
  });
  for (let turn = 0; !done; turn++) {
    const path = PROBES[turn % PROBES.length];
    requests.push(timed(daemon, path, timings), timed(peer, path, peerTimings));
    sizes.push(daemon.usage().megabytes);
    await sleep(PROBE_MS);
  }
  const [seconds, after] = [(performance.now() - from) / 1000, daemon.usage()];
  await Promise.all([working, ...requests]);
  const failed = [...timings].flatMap(([route, times]) => (route.startsWith('FAILED') ? times : []));
  return {
    'Event loop, cores': ((after.loop - before.loop) / seconds).toFixed(2),
    'With all threads, cores': ((after.all - before.all) / seconds).toFixed(2),
    'Resident with all threads, median / peak MB': `${percentile(sizes, 0.5).toFixed(0)} / ${Math.max(...sizes).toFixed(0)}`,
    'API, median / p99 ms (requests)': spread([...timings.values()].flat()),
    'Bare Node server, the same': spread([...peerTimings.values()].flat()),
    'Failed requests': String(failed.length),
  };
}
