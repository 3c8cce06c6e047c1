import { leastBy, sumOf } from './collections.js';
import { idleAfter, SMALL_LOSS } from './compose.js';
import { takesAll } from './fit.js';
import { assignLongestFirst } from './lpt.js';
import type { Farm, Lot, Plan, Plate, Pool, Position } from './model.js';
import { byOvertaking } from './overtaking.js';
import { roomOf, USUAL_ROOM } from './plate.js';
import type { Scored } from './score.js';
import { isReady, needsPerson, readyAfter, spanOf, spansOf } from './timeline.js';
import { HOUR, MINUTE, WORTHWHILE_GAIN } from './units.js';

/** Urgent work would rather wait this much longer for a printer with no sliced plate to lose. */
const RESLICE = 5 * MINUTE;
/** Plates are split for an idle printer if everything then ends this much sooner, as a share. */
const SPLIT_GAIN = 0.1;
/** A plate below this share of its usual room is under-filled; it is made again if it would grow by this factor. */
const UNDER_FILLED = 0.6 * USUAL_ROOM;
const GROWTH = 1.25;
/** Whether a plate suits the hours is judged only this near the end of the print before it, which is then known. */
const FORESIGHT = 2 * HOUR;
/** In an overloaded farm, two forecasts differ by this share of their late orders by chance alone. */
const LATE_NOISE = 0.1;

/** A reason to give up a lane's waiting plate. It stands only if the new plan, waiting plates included, bears it out. */
export interface Claim {
  lane: number;
  urgent: boolean;
  upheld(after: Scored): boolean;
}

/** How things would go if every waiting plate were kept. */
export interface StandingPlan {
  /** With the waiting plates kept. */
  pool: Pool;
  /** Each lane before its waiting plate. */
  starts: readonly Position[];
  waiting: readonly (Plate | undefined)[];
  /** Its lanes begin with their waiting plates. */
  before: Scored;
}

/** Every reason to give up a waiting plate. */
export function claimsOn(farm: Farm, standing: StandingPlan): Claim[] {
  const ownClaims = standing.waiting.flatMap((plate, lane) =>
    plate ? [underFilled(farm, standing, lane, plate) ?? [], misfit(farm, standing, lane, plate) ?? []].flat() : [],
  );
  return [
    ...byPriority(standing),
    ...byDate(standing),
    ...byOvertaking(farm, standing),
    ...byIdlePrinters(farm, standing),
    ...ownClaims,
  ];
}

const highest = (plate: Plate, value: (lot: Lot) => number): number => Math.max(...plate.lots.map(value));
const platesIn = (plan: Plan): number => sumOf(plan, (plates) => plates.length);

/** The lanes to which LPT would send pressing work, were the plates that it `passes` out of its way. */
function displaced(
  { pool, starts, waiting }: StandingPlan,
  lots: Lot[],
  passes: (lot: Lot, plate: Plate) => boolean,
): number[] {
  const yields = (lane: number, among: readonly Lot[]): boolean => {
    const plate = waiting[lane];
    return plate !== undefined && among.some((lot) => starts[lane].machine.offers[lot.index] && passes(lot, plate));
  };
  if (lots.length === 0) return [];
  const positions = pool.lanes.map((own, lane) =>
    yields(lane, lots) ? { ...starts[lane], readyAt: Math.min(own.readyAt, starts[lane].readyAt + RESLICE) } : own,
  );
  const { copies } = assignLongestFirst(positions, lots, pool.counts, 'share');
  return [...copies.keys()].filter((lane) => yields(lane, copies[lane]));
}

function byPriority(standing: StandingPlan): Claim[] {
  const { pool, waiting } = standing;
  const ranks = new Map(
    waiting.flatMap((plate) =>
      plate ? [[plate, [highest(plate, (lot) => lot.demand.priority), highest(plate, (lot) => lot.level)]]] : [],
    ),
  );
  const passes = (lot: Lot, plate: Plate | undefined): boolean => {
    const rank = plate && ranks.get(plate);
    return rank !== undefined && lot.demand.priority > rank[0] && lot.level > rank[1];
  };
  const urgent = pool.lots.filter((lot) => pool.counts[lot.index] > 0 && waiting.some((plate) => passes(lot, plate)));
  return displaced(standing, urgent, passes).map((lane) => ({
    lane,
    urgent: true,
    upheld: ({ plan }) => plan[lane][0]?.lots.some((lot) => passes(lot, waiting[lane])) ?? false,
  }));
}

function byDate(standing: StandingPlan): Claim[] {
  const { pool, starts, before } = standing;
  const late = new Set(before.score.lateOrders);
  const canBeSaved = (lot: Lot): boolean =>
    starts.some(({ machine, readyAt }) => readyAt + (machine.offers[lot.index]?.alone ?? Infinity) <= lot.due);
  const lots = pool.lots.filter((lot) => pool.counts[lot.index] > 0 && late.has(lot.demand.orderId) && canBeSaved(lot));
  const passes = (lot: Lot, plate: Plate): boolean =>
    plate.lots.every(
      ({ due, demand }) => demand.priority <= lot.demand.priority && (due > lot.due || late.has(demand.orderId)),
    ) && !plate.lots.every(({ demand }) => demand.orderId === lot.demand.orderId);
  return displaced(standing, lots, passes).map((lane) => ({
    lane,
    urgent: true,
    upheld: ({ plan, score }) =>
      score.late < before.score.late &&
      (plan[lane][0]?.lots ?? []).some(
        ({ demand: { orderId } }) => late.has(orderId) && !score.lateOrders.includes(orderId),
      ),
  }));
}

function byIdlePrinters(farm: Farm, { pool, starts, waiting, before }: StandingPlan): Claim[] {
  const { finish, late } = before.score;
  const gain = Math.max(WORTHWHILE_GAIN, SPLIT_GAIN * (finish - farm.now));
  const endOf = (plan: Plan, lane: number): number => spansOf(farm, starts[lane], plan[lane]).at(-1)?.to ?? -Infinity;
  const early = starts.filter(({ machine, readyAt }, lane) => {
    const ready = before.plan[lane].length > 0 ? readyAfter(farm, machine, endOf(before.plan, lane)) : readyAt;
    return ready < finish - gain;
  });
  const copiesIn = (plan: Plan, lane: number): number => sumOf(plan[lane], ({ lots }) => lots.length);
  const uncertain = [...starts.keys()].filter((lane) => needsPerson(starts[lane].machine.state, farm.now));
  /** A plate that is about to start is not given up for a printer that somebody has yet to see to. */
  const isSure = (plan: Plan, lane: number): boolean =>
    !isReady(starts[lane].machine.state, farm.now) ||
    uncertain.every((other) => copiesIn(plan, other) <= copiesIn(before.plan, other));
  const idle = new Set([...starts.keys()].filter((lane) => before.plan[lane].length === 0));
  return pool.lanes
    .flatMap(({ waiting: span }, lane) => (span && waiting[lane] ? { span, lane, plate: waiting[lane] } : []))
    .sort((a, b) => b.span.to - a.span.to)
    .flatMap(({ span, lane, plate }) => {
      const claims: Claim['upheld'][] = [];
      if (span.to > finish - gain && early.some(({ machine }) => plate.lots.some((lot) => machine.offers[lot.index])))
        claims.push(({ score }) => score.late <= late && score.finish <= finish - gain);
      const able = [...idle].filter((other) => takesAll(starts[other].machine, plate));
      const taker = leastBy(able, (other) => starts[other].readyAt);
      if (taker !== undefined && starts[taker].readyAt + WORTHWHILE_GAIN < span.from) {
        idle.delete(taker);
        claims.push(
          ({ plan, score }) =>
            score.late <= late &&
            score.finish <= finish &&
            able.some((other) => plan[other].length > 0) &&
            endOf(plan, lane) <= span.to - WORTHWHILE_GAIN,
        );
      }
      return claims.map(
        (gains): Claim => ({ lane, urgent: false, upheld: (after) => gains(after) && isSure(after.plan, lane) }),
      );
    });
}

function underFilled(farm: Farm, { pool, starts, before }: StandingPlan, lane: number, plate: Plate): Claim | null {
  const { machine } = starts[lane];
  const aboutToStart = isReady(machine.state, farm.now);
  if (aboutToStart || roomOf(machine, plate.lots) > UNDER_FILLED || plate.duration * GROWTH > machine.longest)
    return null;
  const newest = highest(plate, (lot) => lot.demand.arrivedAt);
  const isNewer = (lot: Lot): boolean => lot.demand.arrivedAt > newest && lot.kind === plate.lots[0].kind;
  if (!pool.lots.some((lot) => pool.counts[lot.index] > 0 && machine.offers[lot.index] && isNewer(lot))) return null;
  return {
    lane,
    urgent: false,
    upheld: ({ plan, score }) => {
      const next = plan[lane].at(0);
      if (!next || next.duration < plate.duration * GROWTH || score.late > before.score.late) return false;
      return platesIn(plan) < platesIn(before.plan) && score.value < before.score.value;
    },
  };
}

function misfit(farm: Farm, { pool, starts, before }: StandingPlan, lane: number, plate: Plate): Claim | null {
  const position = starts[lane];
  const { machine, readyAt } = position;
  if (machine.state.freeAt > farm.now + FORESIGHT) return null;
  const isMore = pool.lots.some((lot) => pool.counts[lot.index] > 0 && machine.offers[lot.index]);
  const lossOf = ({ duration }: Plate): number => {
    const delay = spanOf(farm, readyAt, duration).from - spanOf(farm, readyAt, 0).from;
    const unused = Math.min(delay, farm.calendar.staffedUntil(readyAt) - readyAt);
    return unused + (isMore ? idleAfter(farm, position, duration, before.score.finish) : 0);
  };
  const allowed = lossOf(plate) - 2 * SMALL_LOSS;
  if (allowed < 0) return null;
  return {
    lane,
    urgent: false,
    upheld: ({ plan, score }) => {
      const next = plan[lane].at(0);
      if (!next || next.duration < SMALL_LOSS || lossOf(next) > allowed) return false;
      const harms = ({ demand: { orderId } }: Lot): boolean =>
        score.lateOrders.includes(orderId) && !before.score.lateOrders.includes(orderId);
      return !plate.lots.some(harms) && score.late <= before.score.late * (1 + LATE_NOISE);
    },
  };
}
