import { z } from 'zod';
import type { PlannedPlate } from '../../schedule/types.js';
import type { Context } from '../context.js';
import { isUnderWay, type JobView } from './jobs.js';
import type { PrinterView } from './printers.js';
import { instant, iso } from './shared.js';

const slotView = z.object({
  kind: z.enum(['running', 'committed', 'forecast']),
  jobId: z.number().int().nullable().describe('Null for a forecast'),
  startAt: instant,
  endAt: instant,
  material: z.string(),
  copies: z.number().int(),
  coverage: z.number(),
});

export const scheduleView = z.object({
  from: instant,
  to: instant,
  timezone: z.string(),
  unstaffed: z.array(z.object({ from: instant, to: instant })),
  printers: z.array(z.object({ id: z.string(), unavailable: z.string().nullable(), plates: z.array(slotView) })),
});

export type ScheduleView = z.infer<typeof scheduleView>;
type SlotView = z.infer<typeof slotView>;

/** Each printer's plates that begin within `hours` from now. Its n-th forecast plate has the index n. */
export function viewSchedule(context: Context, printers: PrinterView[], hours: number): ScheduleView {
  const from = context.clock.now();
  const to = from + hours * 3_600_000;
  const plans = new Map(context.schedule?.printers.map((plan) => [plan.id, plan]));
  return {
    from: iso(from),
    to: iso(to),
    timezone: context.config.operators?.timezone ?? 'UTC',
    unstaffed: context.calendar.unstaffed(from, to).map((span) => ({ from: iso(span.from), to: iso(span.to) })),
    printers: printers.map(({ id, unavailable, job, next, secondsLeft }) => {
      const plan = plans.get(id);
      const plates: SlotView[] = [];
      if (job?.startedAt && isUnderWay(job) && secondsLeft !== null) {
        plates.push(jobSlot('running', job, Date.parse(job.startedAt), from + secondsLeft * 1000));
      }
      if (next && plan?.waiting) plates.push(jobSlot('committed', next, plan.waiting.startAt, plan.waiting.endAt));
      plates.push(...(plan?.plates ?? []).filter(({ startAt }) => startAt < to).map(forecastSlot));
      return { id, unavailable, plates };
    }),
  };
}

function jobSlot(kind: SlotView['kind'], job: JobView, startAt: number, endAt: number): SlotView {
  const { id: jobId, material, copies, coverage } = job;
  return { kind, jobId, startAt: iso(startAt), endAt: iso(endAt), material, copies, coverage };
}

function forecastSlot({ startAt, endAt, process, copies, coverage }: PlannedPlate): SlotView {
  const span = { startAt: iso(startAt), endAt: iso(endAt) };
  return { kind: 'forecast', jobId: null, ...span, material: process.material, copies: copies.length, coverage };
}
