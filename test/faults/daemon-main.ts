// The real daemon in a process of its own, with short timeouts, and with faults that its parent asks for by message.
import { subscribe } from 'node:diagnostics_channel';
import { setTimeout as sleep } from 'node:timers/promises';
import { createHost } from '../../adapters/printers/index.js';
import { SliceError, SliceTimeout } from '../../adapters/slicers/errors.js';
import { createSlicer } from '../../adapters/slicers/index.js';
import { startDaemon } from '../../src/daemon/daemon.js';
import { createTasks } from '../../src/workers/tasks.js';
import { quickSlicer } from '../support/quick-slicer.js';
import { fillDatabase } from './full-database.js';
import { type Step, TOKEN } from './steps.js';

/** A plan takes a while, so that the farm moves on under it. */
const PLANNING_MS = 400;

const { data, realEngine, ...initial } = JSON.parse(process.argv[2]);
const state = { clockShift: 0, dieAt: null, slicerFaults: [], ...initial };
const frozen = new Set<{ kill(signal: string): void }>();

const realNow = Date.now;
Date.now = () => realNow() + state.clockShift;
globalThis.Date = new Proxy(Date, {
  construct: (target, given, kind) => Reflect.construct(target, given.length > 0 ? given : [Date.now()], kind),
});

function thaw() {
  for (const engine of frozen) engine.kill('SIGCONT');
  frozen.clear();
}

function reach(step: Step) {
  if (state.dieAt !== step) return;
  thaw();
  process.kill(process.pid, 'SIGKILL');
}

const between =
  (before, work, after) =>
  async (...given) => {
    reach(before);
    const result = await work(...given);
    reach(after);
    return result;
  };

function nextSlicerFault() {
  const fault = state.slicerFaults.shift();
  if (fault) process.send!({ struck: fault });
  return fault;
}

// The only processes that this daemon starts are its slicing engines.
subscribe('child_process', ({ process: engine }: never) => {
  const fault = nextSlicerFault();
  if (fault === 'slicer-hangs') frozen.add(engine);
  if (fault) engine.once('spawn', () => engine.kill(fault === 'slicer-hangs' ? 'SIGSTOP' : 'SIGKILL'));
});

const instant = quickSlicer(async ({ timeoutSeconds, signal }) => {
  const fault = nextSlicerFault();
  if (fault === 'slicer-dies') throw new SliceError('The slicer crashed.');
  if (!fault) return;
  await sleep(timeoutSeconds * 1000, null, { signal });
  throw new SliceTimeout('Slicing took too long.');
});

function workshop(files) {
  const tasks = createTasks(files, realEngine ? createSlicer() : instant);
  return {
    ...tasks,
    analyse: between('', tasks.analyse, 'file read'),
    schedule: between('', async (task) => sleep(PLANNING_MS, await tasks.schedule(task)), 'planned'),
    slice: between('', tasks.slice, 'sliced'),
    slicingLanes: () => (realEngine ? 1 : 4),
    close: async () => {},
  };
}

async function connect(printer) {
  const host = createHost(printer.host, { pollSeconds: 2, timeoutSeconds: 3 });
  return {
    ...host,
    upload: between('before upload', host.upload, 'after upload'),
    start: between('before start', host.start, 'after start'),
    remove: between('', host.remove, 'after remove'),
  };
}

/** The farm logs each event of its history from inside the transaction that stores it. */
function write({ kind, printerId = '', err }: never, message: string) {
  process.stdout.write(`${printerId} ${message} ${err?.stack ?? ''}\n`);
  const what = message.startsWith('Cleared') ? 'clearing' : kind;
  reach(`storing ${what}` as Step);
  queueMicrotask(() => reach(`stored ${what}` as Step));
}

const log = { debug: write, info: write, warn: write, error: write };
const options = { data, config: `${data}/farm.json`, host: '127.0.0.1', port: 0, token: TOKEN, log, connect, workshop };
const daemon = await startDaemon(options).catch((error) => {
  console.log(error.message);
  process.exit(1);
});

let makeRoom = () => {};
process.on('message', ({ databaseFull, slicerFaults = [], ...changes }: never) => {
  if (databaseFull === true) makeRoom = fillDatabase(daemon.farm.context.store);
  if (databaseFull === false) makeRoom();
  if (changes.thaw) thaw();
  Object.assign(state, changes).slicerFaults.push(...slicerFaults);
  process.send!({ done: true });
});
process.on('disconnect', () => {
  thaw();
  process.exit(1);
});
process.send!({ url: daemon.url });
