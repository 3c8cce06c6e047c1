import { packingArea } from '../nest/bed.js';
import type { Nester, Search } from '../nest/types.js';
import { sumOf } from './collections.js';
import { proposeChanges } from './filament-changes.js';
import { machineOf } from './fit.js';
import { forecastOrders } from './forecast.js';
import { sidelinePassedOver } from './hand-over.js';
import { lotsOf } from './lots.js';
import { type Farm, type Lane, type Machine, type Plate, withShare } from './model.js';
import { createQuote } from './offers.js';
import { planGroup } from './plan-group.js';
import { shapesOf } from './plate.js';
import { type Group, groupsOf } from './pools.js';
import { prospectsOf } from './prospects.js';
import { hoursOf, spansOf } from './timeline.js';
import type { PrinterPlan, PrinterState, Schedule, ScheduleInput } from './types.js';
import { explain } from './unplaced.js';
import { correctedBySlice, soundWaitingPlate } from './waiting.js';

/** Plans all the demand on the farm as it stands. Every copy ends up on exactly one plate, or among the unplaced. */
export function planFarm(input: ScheduleInput, tools: { nester: Nester; search: Search }): Schedule {
  const farm: Farm = { ...tools, ...hoursOf(input), input };
  const lots = lotsOf(input);
  const byPart = new Map(lots.map((lot) => [lot.demand.partId, lot]));
  const quote = createQuote(farm);
  const able = input.printers.map((state) => {
    const machine = machineOf(farm, quote, lots, state);
    const corrected = correctedBySlice(farm, machine, byPart);
    return corrected ? machineOf(farm, quote, lots, corrected) : machine;
  });

  const totals = lots.map((lot) => lot.demand.copies);
  for (const { partId } of input.printers.flatMap((state) => state.waiting?.copies ?? [])) {
    const lot = byPart.get(partId);
    if (lot) totals[lot.index]++;
  }
  const machines = sidelinePassedOver(able, totals);
  const waiting = new Map<Machine, Plate>();
  for (const machine of machines) {
    const plate = soundWaitingPlate(farm, machine, byPart);
    if (plate) waiting.set(machine, plate);
  }

  const left = [...totals];
  const plans = new Map<PrinterState, PrinterPlan>();
  const sizeOf = (group: Group): number => sumOf(group.lots, (lot) => totals[lot.index]);
  // Small groups go first, so that the budget they do not use passes to the large ones.
  const groups = groupsOf(machines, lots).sort((a, b) => sizeOf(a) - sizeOf(b));
  let remaining = sumOf(groups, sizeOf);
  for (const group of groups) {
    const own = withShare(farm, sizeOf(group) / Math.max(1, remaining));
    remaining -= sizeOf(group);
    const { pool, plan } = planGroup(own, group, totals, waiting);
    pool.lanes.forEach((lane, place) => {
      const kept = lane.waiting ? (waiting.get(lane.machine) ?? []) : [];
      for (const plate of plan[place].concat(kept)) for (const lot of plate.lots) left[lot.index]--;
      plans.set(lane.machine.state, printerPlanOf(farm, lane, plan[place]));
    });
  }

  const printers = machines.flatMap((machine) => {
    const plan = plans.get(machine.state);
    return plan ? { machine, plan } : [];
  });
  const unplaced = lots.filter((lot) => left[lot.index] > 0);
  const states = machines.map(({ state }) => state);
  const blocked = unplaced.map((lot) => explain(farm, quote, states, lot, left[lot.index]));
  const workAhead = (printer: PrinterState): number => {
    const plan = plans.get(printer);
    return (plan?.plates.at(-1)?.endAt ?? plan?.waiting?.endAt ?? Math.max(input.now, printer.freeAt)) - input.now;
  };
  const outside = [...unplaced.map(({ demand, index }) => ({ ...demand, copies: left[index] })), ...(input.held ?? [])];
  const prospects = prospectsOf(farm, quote, byPart, printers, outside);
  return {
    printers: printers.map(({ plan }) => plan),
    unplaced: blocked.map(({ work }) => work),
    filamentChanges: proposeChanges(blocked, workAhead, input.proposed ?? []),
    orders: forecastOrders(farm, byPart, printers, unplaced, prospects),
  };
}

function printerPlanOf(farm: Farm, lane: Lane, plates: readonly Plate[]): PrinterPlan {
  const { machine, waiting } = lane;
  const spans = spansOf(farm, lane, plates);
  const area = packingArea(machine.state.bed);
  return {
    id: machine.state.id,
    waiting: waiting && { startAt: waiting.from, endAt: waiting.to },
    plates: plates.map(({ lots, placements, copySeconds, seconds, grams }, place) => ({
      process: lots[0].demand.process,
      copies: lots.map(({ demand }, i) => ({
        partId: demand.partId,
        placement: placements?.[i] ?? null,
        seconds: copySeconds[i],
      })),
      seconds,
      grams,
      startAt: spans[place].from,
      endAt: spans[place].to,
      coverage: sumOf(shapesOf(machine, lots), ({ outline }) => outline.area) / area,
    })),
  };
}
