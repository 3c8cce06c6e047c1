import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createDice } from './dice.js';
import { createDrops } from './drops.js';
import { copiesMade, judge } from './judge.js';
import { startMachine } from './machines.js';
import { createOperator } from './operator.js';
import { startSaboteur } from './saboteur.js';

/** A tick also waits for the daemon's answer, so that a slow machine gets no more faults for each plate. */
const TICK_MS = 250;
/** One of the daemon's own troubles comes after this many faults. */
const TROUBLE_EVERY = 24;
/** Longer than any of the daemon's waits before it tries again. */
const STANDSTILL_TICKS = 900;

export interface RoundOptions {
  /** The folder from `buildCopy`. */
  copy: string;
  seed: number;
  printers: number;
  faults: number;
  kills: number;
  firstKill?: number;
  realEngine?: boolean;
  fileLimit?: boolean;
}

function farmFile(machines, realEngine) {
  const printers = machines.map(({ id, printer: { host }, ejects }) => ({
    // The judge tells copies apart by their labels, and M486 gives them only numbers.
    ...{ id, host, model: 'creality_ender3', objectLabels: 'klipper' },
    eject: ejects ? { gcode: 'G1 Y0', minutes: 0 } : undefined,
  }));
  const patience = { graceSeconds: 1, stallMinutes: 0.05, sliceMinutes: realEngine ? 1.5 : 0.03 };
  const scheduling = { batchSeconds: 0, searchSeconds: 0, ...patience };
  return JSON.stringify({ printers, scheduling, backups: { keep: 0 }, inbox: { settleSeconds: 0, scanSeconds: 2 } });
}

async function everyPage(api, path) {
  const items = await api(`${path}?limit=1000`);
  for (let page = items; page.length === 1000; items.push(...page)) {
    page = await api(`${path}?limit=1000&before=${items.at(-1).id}`);
  }
  return items;
}

/**
 * Runs one farm under faults, heals it, lets the operator finish every order, and judges it. The seed fixes the
 * draws, not the timing, so the folder of a round that fails is kept, with a diary.
 */
export async function runRound(options: RoundOptions) {
  const { seed, copy, realEngine = false, fileLimit = false, firstKill = 0 } = options;
  const data = mkdtempSync(join(tmpdir(), `plateherd-faults-${seed}-`));
  const faults: Record<string, number> = {};
  const violations: string[] = [];
  let injected = 0;
  const tools = {
    dice: createDice(seed),
    violations,
    note: (line) => appendFileSync(join(data, 'diary.log'), `${(performance.now() / 1000).toFixed(2)} ${line}\n`),
    count(name) {
      faults[name] = (faults[name] ?? 0) + 1;
      injected++;
    },
  };
  const machines = await Promise.all(
    Array.from({ length: options.printers }, (_, index) => startMachine(index, { ...tools, ejects: index % 5 === 4 })),
  );
  mkdirSync(join(data, 'inbox'));
  writeFileSync(join(data, 'farm.json'), farmFile(machines, realEngine));
  const { dropped, drop } = createDrops(join(data, 'inbox'), tools.dice, realEngine ? 'small' : 'large');
  const operator = createOperator(machines, tools);
  const saboteur = await startSaboteur({ copy, data, realEngine, fileLimit, firstKill }, tools);
  const ordered = () => dropped.reduce((sum, { quantity }) => sum + quantity, 0);
  const made = () => [...copiesMade(machines, operator.kept).values()].reduce((sum, count) => sum + count, 0);

  async function tick(withFaults: boolean) {
    await sleep(TICK_MS);
    for (const machine of machines) await machine.tick(withFaults);
    await saboteur.tick();
    const { api } = saboteur.daemon;
    const tasks = (await api('attention').catch(() => null))?.tasks;
    operator.work(api, tasks ?? []);
    return tasks;
  }

  async function harm() {
    let troubles = 0;
    while ((injected < options.faults || saboteur.kills < options.kills) && violations.length === 0) {
      if (ordered() - made() < 4 * options.printers) drop();
      await tick(true);
      if (saboteur.daemon.alive() && injected > (troubles + 1) * TROUBLE_EVERY) {
        troubles++;
        await saboteur.makeTrouble();
      }
      if (!saboteur.calm()) continue;
      if (injected > options.faults / 3 && !faults['second-daemon']) await saboteur.startSecondDaemon();
      const due = injected > ((saboteur.kills + 0.5) * options.faults) / options.kills;
      if (due && saboteur.kills < options.kills) await saboteur.planKill();
    }
  }

  async function recover() {
    tools.note('healing');
    let tasks: unknown[] | undefined;
    for (let still = 0, last = 0; still < STANDSTILL_TICKS; still = last === made() ? still + 1 : 0) {
      last = made();
      tasks = await tick(false);
      if (tasks?.length !== 0 || readdirSync(join(data, 'inbox')).length > 0) continue;
      const orders = await everyPage(saboteur.daemon.api, 'orders');
      const all = orders.flatMap(({ parts }) => parts).length >= dropped.length;
      if (all && shelved().length >= dropped.length && orders.every(({ state }) => state === 'done')) return;
    }
    violations.push(`stood still after healing, with the tasks ${JSON.stringify(tasks)}`);
  }

  function shelved() {
    const names = readdirSync(data, { recursive: true, encoding: 'utf8' });
    return names.filter((name) => name.startsWith('accepted') && name.endsWith('.stl')).map((name) => basename(name));
  }

  try {
    await harm();
    await recover();
    await operator.rest();
    const { api } = saboteur.daemon;
    const parts = (await everyPage(api, 'orders')).flatMap((order) => order.parts);
    const counted = new Set<number>();
    for (const id of operator.writtenOff) {
      if ((await api(`jobs/${id}`)).plate.some(({ result }) => result === 'good')) counted.add(id);
    }
    const claims = { parts, jobs: await everyPage(api, 'jobs'), counted };
    const ruling = judge({ machines, dropped, shelved: shelved(), ...operator, claims });
    violations.push(...ruling.violations);
    return { ...ruling, violations, seed, data, faults, injected, kills: saboteur.kills, files: dropped.length };
  } finally {
    await saboteur.daemon.kill();
    await Promise.all(machines.map(({ printer }) => printer.close()));
    if (violations.length === 0) rmSync(data, { recursive: true, force: true, maxRetries: 3 });
  }
}
