import { obliqueAngles, QUARTER_TURNS, slackAt, squaringAngle } from './angles.js';
import { capacityOf, type Floor, floorOf, type Stance, stanceOf } from './floor.js';
import { FAR, type Footprint, footprintOf } from './footprint.js';
import { emptySpace, type FreeSpace, lowestPosition } from './free-space.js';
import { createMemory } from './memory.js';
import { fullestTurns } from './oblique.js';
import { boxOf, edgesOf, hullOf, signedArea } from './polygon.js';
import { isJustTooLarge, trimmed } from './trim.js';
import type { Bed, Ring, Shape } from './types.js';

/** The search turns parts in steps of 3°, which holds the eighth and twelfth turns. */
const TURNS = 120;
/** A hole narrower than this (mm), once spacing is taken off, is filled: it would only slow every test down. */
const NARROWEST_HOLE = 4;

/** One shape on one bed. */
export interface Kind {
  key: string;
  shape: Shape;
  /** Of its footprint, in mm². */
  area: number;
  /** The side of a square as large as its convex hull, in mm. */
  size: number;
  /** Every allowed angle; a turn is an index into them. Neighbours are mostly close if `turnsFreely`. */
  angles: readonly number[];
  turnsFreely: boolean;
  /** The turns that the greedy fill tries. Empty if the shape does not fit the bed. */
  mainTurns: readonly number[];
  /** Those that it tries when no main turn has room: an oblique part has to lean as its neighbours do. */
  spareTurns: readonly number[];
  /** Null if the shape is not inside the bed's edge at this turn. */
  stance(turn: number): Stance | null;
}

/** A bed, and shapes as they stand on it. */
export interface Stage {
  floor: Floor;
  /** Copy it before use. */
  empty: Readonly<FreeSpace>;
  /** No footprints can cover more than this, in mm², if none has a larger clearance. */
  capacity(clearance: number): number;
  kindOf(shape: Shape): Kind;
}

export interface CatalogueOptions {
  spacing: number;
  /** Otherwise quarter turns only. */
  anyAngle: boolean;
  maxBytes: number;
}

/** What is known of a shape apart from any bed. */
interface Figure {
  edges: Ring;
  hull: Ring;
  clearance: number;
  angles: readonly number[];
  turnsFreely: boolean;
  footprints: Map<number, Footprint>;
}

/** Remembers footprints by shape and angle, and where they may stand by bed. */
export function createCatalogue(options: CatalogueOptions): { stageOf(bed: Bed): Stage; bytes(): number } {
  const { spacing, maxBytes } = options;
  const { recall, bytes } = createMemory({ maxBytes });
  const figures = new Map<string, Figure>();
  const stages = new Map<string, Stage>();

  function createStage(bed: Bed): Stage {
    const floor = floorOf(bed, spacing);
    const empty = emptySpace(floor);
    const kinds = new Map<string, Kind>();
    const capacities = new Map<number, number>();

    function createKind(shape: Shape, mayTrim = true): Kind {
      const figure = recall(figures, shape.key, () => figureOf(shape, options), figureBytes);
      const { clearance, hull, footprints } = figure;
      const stances = new Map<number, Stance | null>();
      const makeStance = (angle: number): Stance | null => {
        // A part far larger than the bed is never rasterised.
        if (hull.length === 0 || !(slackAt(figure, bed, angle) >= 0)) return null;
        const make = (): Footprint => footprintOf(figure.edges, angle, { clearance, halfSpacing: spacing / 2 });
        return stanceOf(floor, recall(footprints, angle, make, footprintBytes), figure);
      };
      const stanceAt = (angle: number): Stance | null =>
        stances.get(angle) ?? recall(stances, angle, () => makeStance(angle), stanceBytes);
      const fitsAt = (angle: number): boolean => {
        const stance = stanceAt(angle);
        return stance !== null && lowestPosition(empty, stance, 0, FAR) !== null;
      };

      let { angles } = figure;
      const stride = figure.turnsFreely ? TURNS / 4 : 1;
      let mainTurns = [...angles.keys()].filter((turn) => turn % stride === 0 && fitsAt(angles[turn]));
      if (mainTurns.length === 0 && mayTrim && isJustTooLarge(figure, bed)) return createKind(trimmed(shape), false);
      let spareTurns: number[] = [];
      if (mainTurns.length === 0 && figure.turnsFreely && hull.length > 0) {
        angles = [...QUARTER_TURNS, ...obliqueAngles(figure, bed)].filter(fitsAt).sort((a, b) => a - b);
        mainTurns = fullestTurns(
          empty,
          angles.flatMap((angle) => stanceAt(angle) ?? []),
        );
        spareTurns = [...angles.keys()].filter((turn) => !mainTurns.includes(turn));
      }
      const areas = mainTurns.map((turn) => stanceAt(angles[turn])?.footprint.area ?? Infinity);
      return {
        key: shape.key,
        shape,
        area: Math.min(...areas),
        size: Math.sqrt(signedArea(hull)) + 2 * clearance + spacing,
        angles,
        turnsFreely: figure.turnsFreely,
        mainTurns,
        spareTurns,
        stance: (turn) => stanceAt(angles[turn]),
      };
    }

    return {
      floor,
      empty,
      capacity: (clearance) => recall(capacities, clearance, () => capacityOf(floor, clearance), nothing),
      kindOf: (shape) => kinds.get(shape.key) ?? recall(kinds, shape.key, () => createKind(shape), nothing),
    };
  }

  return {
    stageOf: (bed) => recall(stages, keyOf(bed), () => createStage(structuredClone(bed)), stageBytes),
    bytes,
  };
}

const nothing = (): number => 0;
const figureBytes = ({ edges, hull, angles }: Figure): number => 8 * (edges.length + hull.length + angles.length);
const footprintBytes = ({ runs, rows }: Footprint): number => runs.byteLength + 20 * rows + 600;
const stanceBytes = (stance: Stance | null): number => stance?.limits?.byteLength ?? 0;
const stageBytes = ({ floor }: Stage): number => 100 * floor.rows;

function keyOf({ shape, width, depth, margin, border, keepOut }: Bed): string {
  let key = `${shape} ${width} ${depth} ${margin} ${border}`;
  for (const zone of keepOut) key += ` ${zone.x} ${zone.y} ${zone.width} ${zone.depth}`;
  return key;
}

function figureOf({ outline, clearance, angles }: Shape, { spacing, anyAngle }: CatalogueOptions): Figure {
  const narrowest = NARROWEST_HOLE + 2 * (spacing + clearance);
  const rings = outline.rings.filter((ring) => {
    if (signedArea(ring) >= 0) return true;
    const { left, bottom, right, top } = boxOf(ring);
    return Math.min(right - left, top - bottom) >= narrowest;
  });
  const hull = hullOf(rings);
  const turnsFreely = anyAngle && angles === undefined;
  const square = turnsFreely ? squaringAngle(hull) : 0;
  const allowed = turnsFreely
    ? Array.from({ length: TURNS }, (_, turn) => square + (2 * Math.PI * turn) / TURNS)
    : (angles ?? QUARTER_TURNS);
  return { edges: edgesOf(rings), hull, clearance, angles: allowed, turnsFreely, footprints: new Map() };
}
