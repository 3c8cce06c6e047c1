import { planBest } from './best.js';
import { type Claim, claimsOn } from './claims.js';
import { createDrafter } from './draft.js';
import { type Farm, type Machine, type Plan, type Plate, type Pool, withShare } from './model.js';
import { planByPaper } from './paper.js';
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

/** Plans one group. A waiting plate has cost a slice, so it stays unless the plan without it shows a claimed gain. */
export function planGroup(
  farm: Farm,
  group: Group,
  totals: readonly number[],
  kept: ReadonlyMap<Machine, Plate>,
): GroupPlan {
  const pool = poolOf(farm, group, totals, kept);
  if (farm.input.strategy === 'paper') return { pool, plan: planByPaper(farm, pool) };
  const waiting = group.machines.map((machine) => kept.get(machine));
  if (!waiting.some(Boolean)) return { pool, plan: planBest(farm, pool) };

  const whole = poolOf(farm, group, totals, new Map());
  const drafter = createDrafter(farm, pool);
  const standing = drafter.draft();
  const lastEnd = Math.max(standing.score.finish, ...pool.lanes.map((lane) => lane.waiting?.to ?? farm.now));
  const judge = createJudge(farm, whole, Math.max(MINUTE, lastEnd - farm.now));
  const judgeWhole = ({ lanes }: Pool, plan: Plan): Scored =>
    judge(plan.map((plates, lane) => (lanes[lane].waiting && waiting[lane] ? [waiting[lane], ...plates] : plates)));
  const before = judgeWhole(pool, standing.plan);
  const lanesOf = (claims: readonly Claim[]): Set<number> => new Set(claims.map(({ lane }) => lane));

  let claims = claimsOn(farm, { pool, starts: whole.lanes, waiting, before });
  for (let trial = 1; claims.length > 0; trial++) {
    const released = lanesOf(claims);
    const staying = new Map([...kept].filter(([machine]) => !released.has(group.machines.indexOf(machine))));
    const freed = poolOf(farm, group, totals, staying);
    const allUpheldBy = (plan: Plan): boolean => {
      const after = judgeWhole(freed, plan);
      claims = claims.filter((claim) => after.score.placed >= before.score.placed || claim.urgent);
      claims = claims.filter((claim) => claim.upheld(after));
      return lanesOf(claims).size === released.size;
    };
    const freedDrafter = createDrafter(farm, freed);
    if (allUpheldBy(freedDrafter.draft().plan)) {
      const plan = planBest(withShare(farm, TRIAL_SHARE), freed, freedDrafter);
      if (allUpheldBy(plan)) return { pool: freed, plan };
    }
    if (trial >= MAX_TRIALS) claims = claims.filter((claim) => claim.urgent);
  }
  return { pool, plan: planBest(farm, pool, drafter) };
}
