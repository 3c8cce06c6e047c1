import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { stepBudget, timeBudget } from '../common/budget.js';
import { createRandom } from '../common/random.js';
import { processKey } from '../estimate/profile.js';
import { createNester } from '../nest/nester.js';
import { distinctProcesses, farmRules, idlePrinter } from '../prepare/fleet.js';
import { floorsAfter, longestSlice } from '../schedule/overruns.js';
import { planFarm } from '../schedule/plan-farm.js';
import { hoursOf } from '../schedule/timeline.js';
import type { ScheduleInput } from '../schedule/types.js';
import { type Gathered, gatherParts } from './gather.js';
import { type PlateWork, platesOf } from './plates.js';
import { type SliceFailure, slicePlates } from './slice-plates.js';
import type { PlanFile, PlanOptions, PlanPart } from './types.js';
import { writePlan } from './write-plan.js';

/** Runs the pipeline once, on idle printers, and writes the plan with its plates into `options.out`. */
export async function runPlan(options: PlanOptions): Promise<PlanFile> {
  const { config, slicer, strategy, search, start: now } = options;
  await mkdir(options.out, { recursive: true });
  const gathered = await gatherParts(options);
  const processes = distinctProcesses(gathered.parts.map(({ demand }) => demand));
  const printers = config.printers.map((printer) => idlePrinter(printer, { config, slicer, processes, now }));
  const nester = createNester({ spacing: config.plates.spacing, strategy });
  const budget = 'steps' in search ? stepBudget(search.steps) : timeBudget(search.seconds, () => performance.now());
  const tools = { nester, search: { budget, random: createRandom(options.seed) } };
  const scratch = await mkdtemp(join(options.out, '.slicing-'));
  try {
    // Slicing can fault a plan. Each further round has fewer parts, more parts alone or longer estimates, so it ends.
    for (;;) {
      const demand = gathered.parts.map((part) => part.demand);
      const input: ScheduleInput = { now, strategy, printers, demand, layouts: 'all', ...farmRules(config) };
      const schedule = planFarm(input, tools);
      const plates = platesOf(schedule, input, gathered.parts, options);
      const failures = options.slice ? await slicePlates(plates, scratch, options) : [];
      for (const failure of failures) setAside(failure, gathered);
      if (allowForOverruns(plates, input) || failures.length > 0) continue;
      const unplaced = schedule.unplaced.map(({ partId, reason, copies }) => {
        const { path } = gathered.parts.find((part) => part.demand.partId === partId) as PlanPart;
        return { file: path, reason, copies };
      });
      return await writePlan(
        plates,
        input,
        { unplaced: [...gathered.unplaced, ...unplaced], notes: gathered.notes },
        options,
      );
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function setAside({ plate, breakers }: SliceFailure, gathered: Gathered): void {
  for (const [part, why] of breakers) {
    if (!gathered.parts.includes(part)) continue;
    gathered.parts = gathered.parts.filter((other) => other !== part);
    gathered.unplaced.push({ file: part.path, reason: `it breaks the slicer: ${why}`, copies: part.demand.copies });
  }
  if (breakers.size === 0) for (const { demand } of plate.parts) demand.alone = true;
}

/** Raises the estimates of the parts on plates that were sliced too long, and says whether there were any. */
function allowForOverruns(plates: PlateWork[], input: ScheduleInput): boolean {
  const { attendedOnly, calendar } = hoursOf(input);
  const limits = { seconds: longestSlice(input.maxHours, 1, attendedOnly ? calendar : null), grams: Infinity };
  const before = new Map(plates.map(({ state }) => [state, state.floors]));
  let overran = false;
  for (const { state, planned, parts, placed, sliced } of plates) {
    if (!sliced || placed.length === 0 || sliced.seconds <= limits.seconds) continue;
    overran = true;
    const profile = state.profiles[processKey(planned.process)];
    const raised = floorsAfter(
      { copies: parts.map(({ demand }) => demand), profile, sliced, limits },
      before.get(state),
    );
    const higher = Object.entries(raised).filter(([id, { seconds }]) => seconds > (state.floors?.[id]?.seconds ?? 0));
    state.floors = { ...state.floors, ...Object.fromEntries(higher) };
  }
  return overran;
}
