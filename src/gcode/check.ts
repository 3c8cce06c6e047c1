import type { Mesh } from '../mesh/mesh.js';
import type { Point } from '../mesh/solids.js';
import type { Bed, Zone } from '../nest/types.js';
import { markerOf, type Role } from './markers.js';
import { createPartCheck, type Grain, type PartCheck } from './part-check.js';
import { createGcodeReader, type GcodeSummary, type Move } from './reader.js';

/** What a plate's G-code is held to. */
export interface Expectation extends Grain {
  /** Its keep-out zones are the ones that no extrusion may enter. */
  bed: Pick<Bed, 'shape' | 'width' | 'depth' | 'height' | 'keepOut'>;
  /** The printer's coordinates of the bed's front left corner. */
  origin: Point;
  /** How far a Z offset raises the parts. On a raft they begin wherever the first of them does. */
  lift: number | 'raft';
  maxNozzleTemperature: number;
  maxBedTemperature: number;
  objects: readonly { label: string; mesh: Mesh }[];
}

export interface Fault {
  /** `plate`: the parts may be to blame. `skirt`: it would pass without one. `settings`: any plate would fail. */
  cause: 'plate' | 'skirt' | 'settings';
  message: string;
}

export interface GcodeCheck {
  read(line: string): void;
  /** Call it after the last line. */
  faults(): Fault[];
  summary: GcodeSummary;
}

/** Marlin and Klipper refuse to extrude below this by default. */
export const COLDEST_EXTRUSION = 170;
/** Coordinates are rounded, and a definition's round bed is a polygon. */
const SLACK = 0.05;

function crosses(zone: Zone, start: Point, end: Point): boolean {
  const spans = [
    [zone.x + SLACK, zone.x + zone.width - SLACK],
    [zone.y + SLACK, zone.y + zone.depth - SLACK],
  ];
  let [enter, leave] = [0, 1];
  for (const [axis, [low, high]] of spans.entries()) {
    const run = end[axis] - start[axis] || Number.MIN_VALUE;
    const [a, b] = [(low - start[axis]) / run, (high - start[axis]) / run];
    [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
  }
  return enter < leave;
}

function isOnBed({ shape, width, depth }: Expectation['bed'], x: number, y: number): boolean {
  if (shape === 'round')
    return Math.hypot((x - width / 2) / (width / 2 + SLACK), (y - depth / 2) / (depth / 2 + SLACK)) <= 1;
  return x >= -SLACK && y >= -SLACK && x <= width + SLACK && y <= depth + SLACK;
}

function settingFaults({ nozzle, bed, placeholder }: GcodeSummary, limits: Expectation): string[] {
  return [
    placeholder !== null && `holds an unfilled placeholder: ${placeholder}`,
    nozzle.highest > limits.maxNozzleTemperature &&
      `heats the nozzle to ${nozzle.highest} °C, above maxNozzleTemperature (${limits.maxNozzleTemperature})`,
    bed.highest > limits.maxBedTemperature &&
      `heats the bed to ${bed.highest} °C, above maxBedTemperature (${limits.maxBedTemperature})`,
    nozzle.target > 0 && 'leaves the nozzle hot',
    bed.target > 0 && 'leaves the bed hot',
  ].filter((text) => text !== false);
}

/**
 * Checks a sliced plate as its lines go by. Start and end code may leave the bed, as many purge lines do;
 * the slicer's comments tell it from the print, and one part from another.
 */
export function createGcodeCheck(expected: Expectation): GcodeCheck {
  const { bed, origin } = expected;
  let { lift } = expected;
  const parts = new Map(expected.objects.map(({ label, mesh }) => [label, createPartCheck(mesh, expected)]));
  /** The first fault of each kind. */
  const found = new Map<string, Fault>();
  let role: Role = 'custom';
  let part: PartCheck | undefined;

  function note(cause: Fault['cause'], kind: string, detail: string): void {
    if (!found.has(cause + kind)) found.set(cause + kind, { cause, message: `The G-code ${kind} ${detail}.` });
  }

  function misplaced(kind: string, x: number, y: number): void {
    note(role === 'skirt' ? 'skirt' : 'plate', kind, `at X ${x.toFixed(1)}, Y ${y.toFixed(1)}`);
  }

  function onMove({ from, to, extrudes }: Move): void {
    if (!extrudes || role === 'custom') return;
    const x = to[0] - origin[0];
    const y = to[1] - origin[1];
    const startX = from[0] - origin[0];
    const startY = from[1] - origin[1];
    if (!isOnBed(bed, x, y)) misplaced('extrudes off the bed', x, y);
    else if (!isOnBed(bed, startX, startY)) misplaced('extrudes off the bed', startX, startY);
    for (const zone of bed.keepOut) {
      if (Math.max(x, startX) < zone.x || Math.min(x, startX) > zone.x + zone.width) continue;
      if (Math.max(y, startY) < zone.y || Math.min(y, startY) > zone.y + zone.depth) continue;
      if (crosses(zone, [startX, startY], [x, y])) misplaced('extrudes in a keep-out zone', x, y);
    }
    // The last layer of a part as tall as the printer may be rounded up.
    if (to[2] > bed.height + expected.layerHeight)
      note('plate', 'extrudes above the printer’s height,', `at Z ${to[2]}`);
    const heat = summary.nozzle.target;
    if (heat < COLDEST_EXTRUSION) note('settings', 'extrudes with the nozzle set to', `${heat} °C`);
    if (role !== 'part' || !part) return;
    if (lift === 'raft') lift = to[2] - expected.layerHeight;
    part.add(x, y, to[2] - lift);
  }

  function onComment(line: string): void {
    const marker = markerOf(line);
    if (marker?.kind === 'role') role = marker.role;
    else if (marker?.kind === 'object') part = parts.get(marker.label ?? '');
    else if (marker && role === 'custom') role = 'part';
  }

  const { read, summary } = createGcodeReader({ onMove, onComment });

  function faults(): Fault[] {
    const all = settingFaults(summary, expected).map(
      (text): Fault => ({ cause: 'settings', message: `The G-code ${text}.` }),
    );
    all.push(...found.values());
    for (const [label, check] of parts) {
      const fault = check.fault();
      if (fault) all.push({ cause: 'plate', message: `${label} ${fault}.` });
    }
    return all;
  }

  return { read, faults, summary };
}
