import { stepBudget } from '../../src/common/budget.js';
import { createRandom, type Random } from '../../src/common/random.js';
import type { Nester } from '../../src/nest/types.js';
import { createCalendar } from '../../src/schedule/calendar.js';
import { planFarm } from '../../src/schedule/plan-farm.js';
import type { Demand, PrinterState, ScheduleInput, Strategy } from '../../src/schedule/types.js';
import { DAY, MINUTE } from '../../src/schedule/units.js';
import { commit, moveCopies } from './ledger.js';
import { START } from './stock.js';
import { aloneOn, DAYS } from './workload.js';

const FAILURE_CHANCE = 0.05;
/** The standard deviation of real over expected print time; draws beyond three of them are cut off. */
const TIME_ERROR = 0.15;

export type Policy = 'single' | Strategy;

export interface Outcome {
  copies: number;
  /** The hours of prints that succeeded, over all printer hours. */
  utilisation: number;
  lateOrders: number;
  /** Orders that fell due within the run. */
  dueOrders: number;
  /** Summed over the late orders; an unfinished one counts until the end of the run. */
  lateDays: number;
  visits: number;
  givenUp: number;
}

interface Print {
  startedAt: number;
  expected: number;
  real: number;
  endAt: number;
  fails: boolean;
}

interface Station {
  state: PrinterState;
  /** Its nth print has the same luck under every policy. */
  luck: Random;
  print: Print | null;
  /** When the bed will have been cleared, once a print has ended. */
  clearAt: number;
}

/** Runs one policy through the month on a virtual clock. A failed print loses its whole plate, at a random point. */
export function simulate(
  farm: ScheduleInput,
  orders: readonly Demand[],
  run: { policy: Policy; nester: Nester; steps: number; seed: number },
): Outcome {
  const { policy, nester, seed } = run;
  const end = START + DAYS * DAY;
  const calendar = createCalendar(farm.operators);
  const changeover = (farm.operators?.changeoverMinutes ?? 0) * MINUTE;
  const random = createRandom(seed);
  const stations = farm.printers.map(
    (state, i): Station => ({
      state: { ...state },
      luck: createRandom(seed * 1000 + i),
      print: null,
      clearAt: Infinity,
    }),
  );
  const states = stations.map(({ state }) => state);
  const demand = new Map<string, Demand>();
  const open = new Map<string, { copies: number; due: number; finishedAt: number }>();
  for (const { orderId, copies, due } of orders)
    open.set(orderId, { copies: copies + (open.get(orderId)?.copies ?? 0), due: due ?? Infinity, finishedAt: end });
  const changed = new Set<string>();
  const outcome = { copies: 0, utilisation: 0, visits: 0, givenUp: 0 };

  function finish(station: Station, { fails, real }: Print, now: number): void {
    const { state } = station;
    if (state.running && fails) moveCopies(demand, state.running, 1);
    for (const { orderId } of fails ? [] : (state.running?.copies ?? [])) {
      const order = open.get(orderId);
      if (order && --order.copies === 0) order.finishedAt = now;
      outcome.copies++;
    }
    if (!fails) outcome.utilisation += real / (DAYS * DAY * stations.length);
    changed.add(state.loaded.material);
    Object.assign(state, { running: null, freeAt: now });
    Object.assign(station, { print: null, clearAt: calendar.nextStaffed(now) + changeover });
  }

  function start(station: Station, now: number): boolean {
    const { state, luck } = station;
    if (!state.waiting || !state.bedClear) return false;
    const normal = Math.sqrt(-2 * Math.log(1 - luck())) * Math.cos(2 * Math.PI * luck());
    const expected = state.waiting.seconds * 1000;
    const real = expected * (1 + TIME_ERROR * Math.max(-3, Math.min(3, normal)));
    const [fails, point] = [luck() < FAILURE_CHANCE, luck()];
    station.print = { startedAt: now, expected, real, fails, endAt: now + real * (fails ? point : 1) };
    Object.assign(state, { running: state.waiting, waiting: null, bedClear: false });
    changed.add(state.loaded.material);
    return true;
  }

  /** Printers of different materials share no work, so each material is planned by itself. */
  function replan(now: number, strategy: Strategy, material: string): void {
    // A host's forecast nears the truth as the print goes on.
    for (const { state, print } of stations)
      if (print) state.freeAt = now + (1 - (now - print.startedAt) / print.real) * print.expected;
    const printers = states.filter(({ loaded }) => loaded.material === material);
    const held = new Set(printers.flatMap(({ waiting }) => waiting?.copies.map(({ partId }) => partId) ?? []));
    const wanted = [...demand.values()].filter(
      ({ partId, copies, process }) => process.material === material && (copies > 0 || held.has(partId)),
    );
    const search = { budget: stepBudget(run.steps), random };
    const schedule = planFarm({ ...farm, now, strategy, printers, demand: wanted }, { nester, search });
    outcome.givenUp += commit(printers, demand, schedule);
  }

  /** Plans each material for which something changed, if one of its printers has a clear bed or no plate waiting. */
  function decide(now: number): void {
    const asking = states.filter(
      ({ bedClear, waiting, loaded }) => changed.has(loaded.material) && (bedClear || !waiting),
    );
    changed.clear();
    if (policy === 'single') handOut();
    else for (const material of new Set(asking.map(({ loaded }) => loaded.material))) replan(now, policy, material);
  }

  /** The oldest part that it can take goes to each free printer, one copy a job. */
  function handOut(): void {
    for (const state of states.filter(({ bedClear }) => bedClear))
      for (const entry of demand.values()) {
        const usage = entry.copies > 0 && aloneOn(state, entry, farm, nester);
        if (!usage) continue;
        state.waiting = { ...usage, copies: [entry] };
        entry.copies--;
        break;
      }
  }

  let arrived = 0;
  for (let now = START; now < end; ) {
    for (; orders[arrived]?.arrivedAt <= now; arrived++) {
      demand.set(orders[arrived].partId, { ...orders[arrived] });
      changed.add(orders[arrived].process.material);
    }
    for (const station of stations) {
      if (station.print && station.print.endAt <= now) finish(station, station.print, now);
      if (station.clearAt > now) continue;
      station.clearAt = Infinity;
      station.state.bedClear = true;
      changed.add(station.state.loaded.material);
      outcome.visits++;
    }
    do decide(now);
    while (stations.filter((station) => start(station, now)).length > 0);
    const events = stations.flatMap(({ print, clearAt }) => [print?.endAt ?? Infinity, clearAt]);
    now = Math.min(orders[arrived]?.arrivedAt ?? Infinity, ...events);
  }

  const due = [...open.values()].filter((order) => order.due < end);
  const late = due.filter((order) => order.finishedAt > order.due);
  const lateDays = late.reduce((sum, order) => sum + (order.finishedAt - order.due) / DAY, 0);
  return { ...outcome, lateOrders: late.length, dueOrders: due.length, lateDays };
}
