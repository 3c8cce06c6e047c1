import { assignLongestFirst } from './lpt.js';
import { type Farm, type Lane, type Lot, needsLayout, offerOf, type Plan, type Plate, type Pool } from './model.js';
import { longestWithin, USUAL_ROOM } from './plate.js';

/** The published method: LPT, then each printer's parts largest first onto as many plates as they need. */
export function planByPaper(farm: Farm, pool: Pool): Plan {
  const { copies } = assignLongestFirst(pool.lanes, pool.lots, pool.counts, 'alone');
  return pool.lanes.map((lane, place) => {
    let rest = copies[place].toSorted((a, b) => b.demand.priority - a.demand.priority || areaOf(b) - areaOf(a));
    const plates: Plate[] = [];
    while (rest.length > 0) {
      const { plate, others } = nextPlate(farm, lane, rest, needsLayout(farm, lane, plates.length));
      plates.push(plate);
      rest = others;
    }
    return plates;
  });
}

function areaOf({ demand: { work } }: Lot): number {
  return work.kind === 'model' ? work.geometry.outline.area : Infinity;
}

/** Takes the first copy, and every later one for which there is still room and time. */
function nextPlate(farm: Farm, { machine }: Lane, copies: Lot[], layOut: boolean): { plate: Plate; others: Lot[] } {
  const [first] = copies;
  const open = layOut && offerOf(machine, first).model ? farm.nester.openPlate(machine.state.bed) : null;
  const [taken, others]: Lot[][] = [[], []];
  const refused = new Set<Lot>();
  let [room, time] = [0, 0];

  for (const lot of copies) {
    const offer = offerOf(machine, lot);
    const mayJoin = (): boolean =>
      !first.solo && lot.kind === first.kind && !refused.has(lot) && (open !== null || room + offer.room <= USUAL_ROOM);
    const fits = taken.length === 0 || (mayJoin() && time + offer.share <= machine.longest);
    if (fits && (!open || !offer.model || open.add(offer.model.shape))) {
      taken.push(lot);
      room += offer.room;
      time += offer.share;
    } else if (taken.length === 0) {
      throw new Error(`Part ${lot.demand.partId} fits printer ${machine.state.id} but found no place on its bed`);
    } else {
      others.push(lot);
      refused.add(lot);
    }
  }
  const plate = longestWithin(machine, taken, open?.placements() ?? null, {
    duration: machine.longest,
    grams: Infinity,
  });
  return { plate, others: [...taken.slice(plate.lots.length), ...others] };
}
