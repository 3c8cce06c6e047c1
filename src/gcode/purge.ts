import type { Vec3 } from '../mesh/mesh.js';
import type { Point } from '../mesh/solids.js';
import type { Bed, Zone } from '../nest/types.js';
import { createGcodeReader, type Move } from './reader.js';

/** What start code leaves on the bed. */
export interface Purge {
  /** In bed coordinates. */
  zones: Zone[];
  /** It feeds enough filament to fill the nozzle, so that no skirt is needed. */
  primes: boolean;
}

/** Purge lines are fed several times as thickly as printed ones, and spread to about twice this. */
const LINE_RADIUS = 1;
/** A blob from feeding on the spot. */
const BLOB_RADIUS = 3;
/** Filament fed higher up than this hangs from the nozzle, and does not mark the place below. */
const LOW_ENOUGH = 3;
/** Millimetres of filament; less only takes up a retraction. */
const PRIMING_FEED = 8;
/** A slanting line is covered by boxes of about this size, rather than by one large box. */
const PIECE = 10;
/** Two zones become one if that wastes no more than this share. */
const MERGE_WASTE = 0.25;

const areaOf = (zone: Zone): number => zone.width * zone.depth;

/** The smallest zone that holds all the points, with `radius` to spare. */
export function zoneAround(points: readonly Point[], radius = 0): Zone {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs) - radius, Math.min(...ys) - radius];
  return { x, y, width: Math.max(...xs) + radius - x, depth: Math.max(...ys) + radius - y };
}

function cornersOf({ x, y, width, depth }: Zone): Point[] {
  return [
    [x, y],
    [x + width, y + depth],
  ];
}

function addZone(zones: Zone[], zone: Zone): void {
  for (const [index, other] of zones.entries()) {
    const both = zoneAround([...cornersOf(zone), ...cornersOf(other)]);
    if (areaOf(both) > (1 + MERGE_WASTE) * (areaOf(zone) + areaOf(other))) continue;
    zones.splice(index, 1);
    addZone(zones, both);
    return;
  }
  zones.push(zone);
}

/** The parts of the zones that lie on the bed, rounded outwards to a hundredth of a millimetre. */
export function clipZones(zones: readonly Zone[], bed: Pick<Bed, 'width' | 'depth'>): Zone[] {
  const down = (value: number): number => Math.max(0, Math.floor(value * 100 + 1e-6));
  const up = (value: number, limit: number): number => Math.ceil(Math.min(value, limit) * 100 - 1e-6);
  return zones
    .map(({ x, y, width, depth }) => ({
      x: down(x) / 100,
      y: down(y) / 100,
      width: (up(x + width, bed.width) - down(x)) / 100,
      depth: (up(y + depth, bed.depth) - down(y)) / 100,
    }))
    .filter(({ width, depth }) => width > 0 && depth > 0);
}

/** Whether a printer whose bed's front left corner is at `origin` counts from the middle of the bed. */
export function isCentred(origin: Point, width: number): boolean {
  return origin[0] < -width / 4;
}

/** Follows start code to find where it purges. It cannot see into a firmware's macros. */
export function findPurge(startCode: string, bed: Pick<Bed, 'width' | 'depth' | 'height'>, origin: Point): Purge {
  const zones: Zone[] = [];
  let fed = 0;
  let mostFed = 0;

  function onMove({ from, to, filament, extrudes }: Move): void {
    fed += filament;
    const isNew = fed > mostFed;
    mostFed = Math.max(mostFed, fed);
    if (!(extrudes || isNew) || Math.min(from[2], to[2]) > LOW_ENOUGH) return;
    const along = (share: number): Point => [
      from[0] + share * (to[0] - from[0]) - origin[0],
      from[1] + share * (to[1] - from[1]) - origin[1],
    ];
    const pieces = Math.ceil(Math.min(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]), 1000) / PIECE) || 1;
    for (let piece = 0; piece < pieces; piece++) {
      const ends = [along(piece / pieces), along((piece + 1) / pieces)];
      addZone(zones, zoneAround(ends, extrudes ? LINE_RADIUS : BLOB_RADIUS));
    }
  }

  // Printers with the origin in the middle are mostly deltas, which home at the top.
  const home: Vec3 = [0, 0, isCentred(origin, bed.width) ? bed.height : 0];
  const reader = createGcodeReader({ onMove, home });
  for (const line of startCode.split('\n')) reader.read(line);
  return { zones: clipZones(zones, bed), primes: mostFed >= PRIMING_FEED };
}
