import { planBest } from './best.js';
import { type Claim, claimsOn } from './claims.js';
import { createDrafter, type Drafter } from './draft.js';
import { type Farm, type Machine, type Plan, type Plate, type Pool, withShare } from './model.js';
import { type Group, poolOf } from './pools.js';
import { createJudge, type Scored } from './score.js';
import { MINUTE } from './units.js';

/** After this many plans that did not bear out every claim, only urgent claims go on. */
const MAX_TRIALS = 3;
/** A plan that may yet be thrown away gets this share of the budget. */
const TRIAL_SHARE = 0.7;

/** A plan, and the pool that says which waiting plates it keeps. */
export interface GroupPlan {
  pool: Pool;
  plan: Plan;
}

/** A group's work, with the waiting plates that are under review. */
export interface Docket {
  group: Group;
  /** Copies by lot, those on waiting plates included. */
  totals: readonly number[];
  kept: ReadonlyMap<Machine, Plate>;
  /** With all of those plates kept. */
  pool: Pool;
  drafter: Drafter;
}

/** Prepares a group for planning with these waiting plates. */
export function docketOf(
  farm: Farm,
  group: Group,
  totals: readonly number[],
  kept: ReadonlyMap<Machine, Plate>,
): Docket {
  const pool = poolOf(farm, group, totals, kept);
  return { group, totals, kept, pool, drafter: createDrafter(farm, pool) };
}

/** A plan that gives up some waiting plates and shows the gain claimed for each; null if they should all stay. */
export function review(farm: Farm, { group, totals, kept, pool, drafter }: Docket): GroupPlan | null {
  const waiting = group.machines.map((machine) => kept.get(machine));
  if (!waiting.some(Boolean)) return null;
  const whole = poolOf(farm, group, totals, new Map());
  const standing = drafter.draft();
  const lastEnd = Math.max(standing.score.finish, ...pool.lanes.map((lane) => lane.waiting?.to ?? farm.now));
  const judge = createJudge(farm, whole, Math.max(MINUTE, lastEnd - farm.now));
  const judgeWhole = ({ lanes }: Pool, plan: Plan): Scored =>
    judge(plan.map((plates, lane) => (lanes[lane].waiting && waiting[lane] ? [waiting[lane], ...plates] : plates)));
  const before = judgeWhole(pool, standing.plan);
  const machinesOf = (claims: readonly Claim[]): Set<Machine> =>
    new Set(claims.map(({ lane }) => group.machines[lane]));

  let claims = claimsOn(farm, { pool, starts: whole.lanes, waiting, before });
  for (let trial = 1; claims.length > 0; trial++) {
    const released = machinesOf(claims);
    const freed = docketOf(farm, group, totals, new Map([...kept].filter(([machine]) => !released.has(machine))));
    const allUpheldBy = (plan: Plan): boolean => {
      const after = judgeWhole(freed.pool, plan);
      const upheld = new Set(
        claims.filter((claim) => (claim.urgent || after.score.placed >= before.score.placed) && claim.upheld(after)),
      );
      const borneOut = machinesOf([...upheld]).size === released.size;
      // Urgent work may have gone to a lane that a lesser claim freed. If that one falls, it needs its own again.
      const retry = !borneOut && claims.some((claim) => !claim.urgent && !upheld.has(claim));
      claims = claims.filter((claim) => upheld.has(claim) || (retry && claim.urgent));
      return borneOut;
    };
    if (allUpheldBy(freed.drafter.draft().plan)) {
      const plan = planBest(withShare(farm, TRIAL_SHARE), freed.pool, freed.drafter);
      if (allUpheldBy(plan)) return { pool: freed.pool, plan };
    }
    if (trial >= MAX_TRIALS) claims = claims.filter((claim) => claim.urgent);
  }
  return null;
}
