import type { Random } from '../common/random.js';
import { type Draft, shareOfPlate, type Task, without } from './deal.js';
import { type Exchange, forceIn, topUp, worthOf } from './exchange.js';
import type { Plate } from './lots.js';
import type { Search } from './types.js';

/** Rounds that the overlap search may go without progress: at first, and more for each try that has gained nothing. */
const FIRST_PATIENCE = 8;
const PATIENCE_PER_TRY = 0.5;
/** A plate with few pieces has few layouts to try. */
const PATIENCE_PER_PIECE = 5;
/** It gives up after this many tries without gain for each copy that is in play, within these bounds. */
const TRIES_PER_COPY = 6;
const FEWEST_TRIES = 100;
const MOST_TRIES = 600;
/** For each try without gain, an exchange may lose on average this much more of the newcomer's worth, up to a limit. */
const LOSS_PER_TRY = 0.005;
const MOST_LOSS = 0.3;
/** A gain is a pool that is worth less than this share of its worth at the last gain. */
const GAIN = 0.98;

/** Exchanges copies between the pool and the plates until the pool is empty, nothing is gained or the budget ends. */
export function emptyPool(task: Task, start: Draft, search: Search): Draft {
  const { budget, random } = search;
  const draft = { ...start, plates: [...start.plates] };
  const inPlay = [...new Set(draft.plates)].reduce((sum, { lots }) => sum + lots.length, new Set(draft.pool).size);
  const mostTries = Math.min(MOST_TRIES, FEWEST_TRIES + TRIES_PER_COPY * inPlay);
  let best = start;
  let least = worthOf(task, draft.pool);
  let mark = least;
  for (let idle = 0; draft.pool.length > 0 && idle < mostTries && budget.used() < 1; idle++) {
    const lot = betterOfTwo(draft.pool, (other) => worthOf(task, [other]), random);
    const plate = betterOfTwo(
      draft.plates,
      ({ lots }) => -lots.reduce((sum, other) => sum + shareOfPlate(task, other), 0),
      random,
    );
    const patience = Math.min(PATIENCE_PER_PIECE * plate.lots.length, FIRST_PATIENCE + PATIENCE_PER_TRY * idle);
    const tolerance = 1 - Math.log(1 - random()) * Math.min(MOST_LOSS, LOSS_PER_TRY * idle);
    const exchange = forceIn(task, { plate, lot, patience, tolerance }, search);
    if (exchange === null) continue;
    apply(draft, plate, exchange);
    if (draft.pool.length > 0) apply(draft, exchange.plate, topUp(task, exchange.plate, draft.pool, search));
    const worth = worthOf(task, draft.pool);
    if (worth >= least) continue;
    best = { plates: [...draft.plates], pool: draft.pool };
    least = worth;
    if (worth > mark * GAIN) continue;
    mark = worth;
    idle = 0;
  }
  return best;
}

function betterOfTwo<Item>(items: readonly Item[], score: (item: Item) => number, random: Random): Item {
  const a = items[Math.floor(random() * items.length)];
  const b = items[Math.floor(random() * items.length)];
  return score(a) >= score(b) ? a : b;
}

/** Moves into the plates' gaps whatever of the pool fits there. */
export function topUpAll(task: Task, draft: Draft, search: Search): void {
  for (const plate of new Set(draft.plates)) {
    if (draft.pool.length === 0 || search.budget.used() >= 1) return;
    apply(draft, plate, topUp(task, plate, draft.pool, search));
  }
}

/** Makes the exchange on every plate that is the same, while the pool has the copies for it. */
export function apply(draft: Draft, before: Plate, { plate, taken, given }: Exchange): void {
  if (taken.length === 0) return;
  for (let at = draft.plates.indexOf(before); at >= 0; at = draft.plates.indexOf(before, at + 1)) {
    const rest = without(draft.pool, taken);
    if (rest.length + taken.length > draft.pool.length) return;
    draft.plates[at] = plate;
    draft.pool = [...rest, ...given];
  }
}
