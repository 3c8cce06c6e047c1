import type { Bounds, Vec3 } from '../mesh/mesh.js';
import type { Point } from '../mesh/solids.js';
import { arcCentre, arcPoints } from './arcs.js';
import { createHeaters, type Heaters } from './heaters.js';
import { commandOf } from './lines.js';
import { letter, readWords } from './words.js';

/** One straight move in the printer's coordinates; arcs arrive as chords. The object is reused: copy what you keep. */
export interface Move {
  from: Vec3;
  to: Vec3;
  /** Filament fed, in mm; negative for a retraction. */
  filament: number;
  /** It feeds filament while it moves in X or Y. */
  extrudes: boolean;
  /** In mm/s; 0 until the file gives one. */
  speed: number;
}

/** What the lines so far add up to. */
export interface GcodeSummary extends Heaters {
  /** Of all extruding moves, the purge line included; infinite while there is none. */
  bounds: Bounds;
  extrusions: number;
  /** Filament fed less filament retracted, in mm. */
  filament: number;
  /** The first command that still holds a slicer's placeholder. */
  placeholder: string | null;
}

export interface GcodeReaderOptions {
  onMove?: (move: Move) => void;
  /** Gets each line that is only a comment, with its semicolon. */
  onComment?: (line: string) => void;
  /** Where `G28` leaves the nozzle. */
  home?: Vec3;
}

export interface GcodeReader {
  read(line: string): void;
  /** Kept up to date as lines are read. */
  summary: GcodeSummary;
}

const [E, F, G, I, J, M, R, X] = [...'EFGIJMRX'].map(letter);
const PLACEHOLDER = /\{\s*\w|\[[a-z][a-z_0-9]{3,}\]/;
/** `G1`, `m104` or `N7 G1`, as opposed to a Klipper command such as `G32_FAST` or `MOVE_AWAY`. */
const NUMBERED = /^(?:N\d+\s*)?([GM])\d+(?![\d_])/i;
const MILLIMETRES_PER_INCH = 25.4;

/** Follows G-code line by line, in constant memory: moves, extrusion bounds and temperatures. */
export function createGcodeReader({ onMove, onComment, home = [0, 0, 0] }: GcodeReaderOptions = {}): GcodeReader {
  const heaters = createHeaters();
  const bounds: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  const summary: GcodeSummary = { ...heaters.state, bounds, extrusions: 0, filament: 0, placeholder: null };
  const words = new Float64Array(26);
  const move: Move = { from: [...home], to: [...home], filament: 0, extrudes: false, speed: 0 };
  const { from, to } = move;
  const has = (index: number): boolean => !Number.isNaN(words[index]);
  let extruder = 0;
  let relative = false;
  let relativeFilament = false;
  let unit = 1;

  function moveTo(x: number, y: number, z: number, filament: number): void {
    for (let axis = 0; axis < 3; axis++) from[axis] = to[axis];
    to[0] = x;
    to[1] = y;
    to[2] = z;
    move.filament = filament;
    move.extrudes = filament > 0 && (x !== from[0] || y !== from[1]);
    summary.filament += filament;
    if (move.extrudes) {
      summary.extrusions++;
      for (let axis = 0; axis < 3; axis++) {
        bounds.min[axis] = Math.min(bounds.min[axis], from[axis], to[axis]);
        bounds.max[axis] = Math.max(bounds.max[axis], from[axis], to[axis]);
      }
    }
    onMove?.(move);
  }

  function target(axis: number): number {
    return has(X + axis) ? words[X + axis] * unit + (relative ? to[axis] : 0) : to[axis];
  }

  function travel(code: number): void {
    const filament = has(E) ? words[E] * unit - (relative || relativeFilament ? 0 : extruder) : 0;
    // Taking the absolute value as it stands keeps rounding from turning a repeated E into an extrusion.
    if (has(E)) extruder = relative || relativeFilament ? extruder + filament : words[E] * unit;
    if (has(F)) move.speed = (words[F] * unit) / 60;
    if (code < 2) {
      moveTo(target(0), target(1), target(2), filament);
      return;
    }
    const start: Point = [to[0], to[1]];
    const end: Point = [target(0), target(1)];
    const centre: Point = has(R)
      ? arcCentre(start, end, words[R] * unit, code === 2)
      : [start[0] + (words[I] || 0) * unit, start[1] + (words[J] || 0) * unit];
    const z = target(2);
    const points = arcPoints(start, end, centre, code === 2);
    for (const [x, y] of points) moveTo(x, y, z, filament / points.length);
  }

  function motion(code: number): void {
    if (code <= 3) travel(code);
    else if (code === 20 || code === 21) unit = code === 20 ? MILLIMETRES_PER_INCH : 1;
    else if (code === 90 || code === 91) relative = code === 91;
    else if (code === 28) {
      const all = !has(X) && !has(X + 1) && !has(X + 2);
      for (let axis = 0; axis < 3; axis++) if (all || has(X + axis)) to[axis] = home[axis];
    } else if (code === 92) {
      if (has(E)) extruder = words[E] * unit;
      for (let axis = 0; axis < 3; axis++) if (has(X + axis)) to[axis] = words[X + axis] * unit;
    } else if (code === 10) heaters.toolSetting(words);
  }

  function read(line: string): void {
    const command = commandOf(line);
    if (!command) {
      if (line.includes(';')) onComment?.(line.trim());
      return;
    }
    if (summary.placeholder === null && PLACEHOLDER.test(command)) summary.placeholder = command;
    const kind = command.startsWith('G1 ') ? 'G' : NUMBERED.exec(command)?.[1].toUpperCase();
    if (!kind) {
      heaters.named(command);
      return;
    }
    readWords(command, words);
    if (kind === 'G') motion(words[G]);
    else if (words[M] === 82 || words[M] === 83) relativeFilament = words[M] === 83;
    else heaters.numbered(words[M], words);
  }

  return { read, summary };
}
