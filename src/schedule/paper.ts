import { groupBy } from './collections.js';
import { assignLongestFirst } from './lpt.js';
import { type Farm, type Lane, type Lot, needsLayout, offerOf, type Plan, type Plate, type Pool } from './model.js';
import { longestWithin, USUAL_ROOM } from './plate.js';

/** The published method: LPT, then each printer's parts largest first onto as many plates as they need. */
export function planByPaper(farm: Farm, pool: Pool): Plan {
  const { copies } = assignLongestFirst(pool.lanes, pool.lots, pool.counts, 'alone');
  return pool.lanes.map((lane, place) => {
    const inOrder = copies[place].toSorted((a, b) => b.demand.priority - a.demand.priority || areaOf(b) - areaOf(a));
    const left = groupBy(inOrder, (lot) => lot);
    const plates: Plate[] = [];
    while (left.size > 0) {
      const plate = nextPlate(farm, lane, left, needsLayout(farm, lane, plates.length));
      plates.push(plate);
      for (const lot of plate.lots) {
        left.get(lot)?.pop();
        if (left.get(lot)?.length === 0) left.delete(lot);
      }
    }
    return plates;
  });
}

function areaOf({ demand: { work } }: Lot): number {
  return work.kind === 'model' ? work.geometry.outline.area : Number.MAX_VALUE;
}

/** Takes the first copy, and every later one for which there is still room and time. */
function nextPlate(farm: Farm, { machine }: Lane, left: ReadonlyMap<Lot, readonly Lot[]>, layOut: boolean): Plate {
  const [first] = left.keys();
  const open = layOut && offerOf(machine, first).model ? farm.nester.openPlate(machine.state.bed) : null;
  const taken: Lot[] = [];
  let [room, time] = [0, 0];

  function take(lot: Lot): boolean {
    const offer = offerOf(machine, lot);
    const hasRoom = open !== null || room + offer.room <= USUAL_ROOM;
    if (taken.length > 0 && (first.solo || !hasRoom || time + offer.share > machine.longest)) return false;
    if (open && offer.model && !open.add(offer.model.shape)) return false;
    taken.push(lot);
    room += offer.room;
    time += offer.share;
    return true;
  }

  for (const [lot, copies] of left) {
    if (lot.kind === first.kind) copies.every(take);
    if (taken.length === 0)
      throw new Error(`Part ${lot.demand.partId} fits printer ${machine.state.id} but found no place on its bed`);
  }
  return longestWithin(machine, taken, open?.placements() ?? null, { duration: machine.longest, grams: Infinity });
}
