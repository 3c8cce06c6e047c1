import { createCatalogue, type Stage } from './catalogue.js';
import { centredPlacements } from './centre.js';
import { createFill } from './fill.js';
import { fillPlates, type Lot, lotsOf, type Plate } from './lots.js';
import type { Layout, Nester } from './types.js';

export interface NesterOptions {
  /** The least gap between parts, in mm. */
  spacing: number;
  /** `paper` is bottom-left-fill with quarter turns; `best` adds any angle and a search. */
  strategy: 'best' | 'paper';
  /** Roughly the most that it remembers. */
  cacheBytes?: number;
}

/** Holds some 25,000 footprints: every angle of 200 parts, or the quarter turns of several thousand. */
const CACHE_BYTES = 128 * 2 ** 20;

/** Makes a nester. Keep it: it remembers each shape's footprints. */
export function createNester({ spacing, strategy, cacheBytes = CACHE_BYTES }: NesterOptions): Nester {
  const { stageOf } = createCatalogue({ spacing, anyAngle: strategy === 'best', maxBytes: cacheBytes });
  return {
    fits: (shape, bed) => stageOf(bed).kindOf(shape).mainTurns.length > 0,
    openPlate(bed) {
      const stage = stageOf(bed);
      const fill = createFill(stage);
      return {
        add: (shape) => fill.add(stage.kindOf(shape)),
        placements: () => centredPlacements(stage.floor, fill.pieces),
      };
    },
    packAll(shapes, bed, _search, limit) {
      const stage = stageOf(bed);
      const copies = lotsOf(stage, shapes, limit).flatMap((lot) => lot.indices.map(() => lot));
      return layoutsOf(stage, fillPlates(stage, copies, limit?.max ?? Infinity));
    },
    packOne(shapes, bed) {
      const stage = stageOf(bed);
      const copies = lotsOf(stage, shapes).flatMap((lot) => lot.indices.map(() => lot));
      const [layout = []] = layoutsOf(stage, fillPlates(stage, copies, Infinity, 1));
      if (layout.length < shapes.length) return null;
      return layout.sort((a, b) => a.index - b.index).map(({ placement }) => placement);
    },
  };
}

/** Centres each plate and hands out the copies of each lot in the order in which they were given. */
function layoutsOf({ floor }: Stage, plates: readonly Plate[]): Layout[] {
  const handedOut = new Map<Lot, number>();
  return plates.map(({ pieces, lots }) =>
    centredPlacements(floor, pieces).map((placement, i) => {
      const count = handedOut.get(lots[i]) ?? 0;
      handedOut.set(lots[i], count + 1);
      return { index: lots[i].indices[count], placement };
    }),
  );
}
