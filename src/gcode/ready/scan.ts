import { InputError } from '../../common/errors.js';
import type { Bounds } from '../../mesh/mesh.js';
import { lineBatches } from '../lines.js';
import { markerOf } from '../markers.js';
import { createGcodeReader, type GcodeSummary, type Move } from '../reader.js';
import { type Comments, noComments, noteComment } from './comments.js';

/** Where some extruding moves went; see `ReadyGcode`. Infinite while there is none. */
export interface Extent {
  bounds: Bounds;
  reach: number;
}

/** What one pass through a file found. */
export interface Scan {
  comments: Comments;
  summary: GcodeSummary;
  /** Of the layers, or of the whole file if it marks none. */
  extent: Extent;
  /** Those that extrude there, in order of first use. */
  tools: number[];
  callsMacros: boolean;
  isEmpty: boolean;
  /** The heater that it plainly leaves on. */
  leftOn: 'nozzle' | 'bed' | null;
}

/** The first bytes of Prusa's binary G-code. */
const BINARY_MAGIC = 'GCDE';
/** Higher numbers are commands of some firmware, not extruders. */
const TOOL = /^\s*T(\d\d?)(?!\d)/i;
/** Object labels are written for Klipper too, but a printer can do without them. */
const MACRO = /^\s*(?!EXCLUDE_OBJECT)[A-Z]{2,}_\w+/i;
/** A command after which the heaters are unknown: a macro, a stop, or the power going off. */
const HANDS_OVER = /^\s*(?:(?!EXCLUDE_OBJECT|SET_)[A-Z_]{2}|M(?:0|2|81|98|112|\d{4,})(?!\d))/i;
/** Whichever tool it names: the reader follows only the first. */
const NOZZLE_OFF = /^\s*(?:M10[49]|M568)\b[^;]*\b[AS]0(?![\d.]*[1-9])|^\s*G10\b[^;]*\bS(?:0|-)/i;

/** Reads a file once, in constant memory. It throws an `InputError` if the file is not text. */
export async function scanGcode(chunks: AsyncIterable<Uint8Array>): Promise<Scan> {
  const comments = noComments();
  const [whole, layers] = [noWork(), noWork()];
  let hasLayers = false;
  let inLayer = false;
  let tool = 0;
  let callsMacros = false;
  let isEmpty = true;
  /** Since the last extrusion. */
  let ending = { handsOver: false, nozzleOff: false };

  function onMove(move: Move): void {
    if (!move.extrudes) return;
    comments.ended = false;
    if (ending.handsOver || ending.nozzleOff) ending = { handsOver: false, nozzleOff: false };
    if (inLayer) addMove(layers, move, tool);
    else if (!hasLayers) addMove(whole, move, tool);
  }

  function onComment(line: string): void {
    const marker = markerOf(line);
    if (marker?.kind === 'layer') [hasLayers, inLayer] = [true, true];
    else if (marker?.kind === 'role') inLayer = hasLayers && marker.role !== 'custom';
    else noteComment(comments, line.slice(1));
  }

  const { read, summary } = createGcodeReader({ onMove, onComment });
  for await (const lines of lineBatches(refuseBinary(chunks))) {
    for (const line of lines) {
      read(line);
      isEmpty &&= line.trim() === '';
      if (line.startsWith('G1 ')) continue;
      ending.handsOver ||= HANDS_OVER.test(line);
      ending.nozzleOff ||= NOZZLE_OFF.test(line);
      if (line.startsWith('G')) continue;
      tool = Number(TOOL.exec(line)?.[1] ?? tool);
      callsMacros ||= MACRO.test(line);
    }
  }
  const { tools, ...extent } = hasLayers ? layers : whole;
  const hot = summary.nozzle.target > 0 && !ending.nozzleOff ? 'nozzle' : summary.bed.target > 0 ? 'bed' : null;
  return { comments, summary, extent, tools, callsMacros, isEmpty, leftOn: ending.handsOver ? null : hot };
}

type Work = Extent & { tools: number[] };

function noWork(): Work {
  return {
    bounds: { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] },
    reach: 0,
    tools: [],
  };
}

function addMove(work: Work, { from, to }: Move, tool: number): void {
  const { min, max } = work.bounds;
  for (let axis = 0; axis < 3; axis++) {
    // Adding zero turns -0, which JSON cannot hold, into 0.
    min[axis] = Math.min(min[axis], from[axis], to[axis]) + 0;
    max[axis] = Math.max(max[axis], from[axis], to[axis]) + 0;
  }
  work.reach = Math.max(work.reach, Math.sqrt(Math.max(from[0] ** 2 + from[1] ** 2, to[0] ** 2 + to[1] ** 2)));
  if (!work.tools.includes(tool)) work.tools.push(tool);
}

async function* refuseBinary(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let opening = '';
  for await (const chunk of chunks) {
    opening += String.fromCharCode(...chunk.subarray(0, BINARY_MAGIC.length - opening.length));
    if (opening === BINARY_MAGIC) {
      throw new InputError(
        'This is binary G-code, which OctoPrint and Klipper cannot print. In PrusaSlicer, turn off ' +
          '"Supports binary G-code" under Printers > General and export it again.',
      );
    }
    if (chunk.includes(0)) {
      throw new InputError('This is not text, so it is either damaged or not G-code. Export it again as plain G-code.');
    }
    yield chunk;
  }
}
