import { createCatalogue, type Stage } from './catalogue.js';
import { centredPlacements } from './centre.js';
import { type Task, without } from './deal.js';
import { createFill } from './fill.js';
import { copiesOf, fillPlates, type Lot, lotsOf, type Plate } from './lots.js';
import { fewestPlates, reducePlates, squeezeIn } from './reduce.js';
import type { Bed, Layout, LoadLimit, Nester, Shape } from './types.js';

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
        placements: () => centredPlacements(stage, fill.pieces, stageOf),
      };
    },
    packAll(shapes, bed, search, limit) {
      const task = taskOf(stageOf(bed), shapes, limit);
      const greedy = fillPlates(task.stage, copiesOf(task.lots), task.maxLoad);
      return layoutsOf(task.stage, strategy === 'best' ? reducePlates(task, greedy, search) : greedy, stageOf);
    },
    packOne(shapes, bed, search) {
      const task = taskOf(stageOf(bed), shapes);
      const copies = copiesOf(task.lots);
      if (copies.length < shapes.length || fewestPlates(task) > 1) return null;
      const plates = fillPlates(task.stage, copies, Infinity, 1);
      const pool = without(copies, plates[0]?.lots ?? []);
      if (pool.length > 0 && strategy === 'best') plates[0] = squeezeIn(task, plates[0], pool, search).plate;
      const [layout = []] = layoutsOf(task.stage, plates, stageOf);
      if (layout.length < shapes.length) return null;
      return layout.sort((a, b) => a.index - b.index).map(({ placement }) => placement);
    },
  };
}

function taskOf(stage: Stage, shapes: readonly Shape[], limit?: LoadLimit): Task {
  const lots = lotsOf(stage, shapes, limit);
  const clearance = lots.reduce((most, { indices }) => Math.max(most, shapes[indices[0]].clearance), 0);
  return { stage, lots, maxLoad: limit?.max ?? Infinity, capacity: stage.capacity(clearance) };
}

/** Centres each plate and hands out the copies of each lot in the order in which they were given. */
function layoutsOf(stage: Stage, plates: readonly Plate[], stageOf: (bed: Bed) => Stage): Layout[] {
  const handedOut = new Map<Lot, number>();
  return plates.map(({ pieces, lots }) =>
    centredPlacements(stage, pieces, stageOf).map((placement, i) => {
      const count = handedOut.get(lots[i]) ?? 0;
      handedOut.set(lots[i], count + 1);
      return { index: lots[i].indices[count], placement };
    }),
  );
}
