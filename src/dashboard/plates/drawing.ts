import { labelSpot } from '../../nest/label-spot.js';
import { movePoints } from '../../nest/polygon.js';
import type { JobDetailView } from '../types.js';

/** What is needed to draw a plate, committed or forecast. */
export type Layout = Pick<JobDetailView, 'bed' | 'plate' | 'outlines'>;
/** One copy on a plate. */
export type Copy = Layout['plate'][number];

/** Words on a copy, in the drawing's coordinates. */
export interface CopyLabel {
  x: number;
  y: number;
  degrees: number;
  lines: string[];
}

/** As many as the style sheet has fills. */
const FILLS = 8;
/** The mean width of a letter, as a share of the font size. */
const LETTER_WIDTH = 0.58;
/** With less room than this, a copy gets its number alone. */
const FEWEST_LETTERS = 7;

/** A part's file without its folders and ending. */
export function shortName(file: string): string {
  return file.replace(/^.*\//, '').replace(/\.(stl|3mf|obj|step|stp)$/i, '');
}

/** The class that colours each copy: by order on a mixed plate, and else by part. */
export function fillsOf(plate: Copy[]): string[] {
  const mixed = plate.some(({ orderId }) => orderId !== plate[0].orderId);
  const owners = plate.map(({ orderId, partId }) => (mixed ? orderId : partId));
  const distinct = [...new Set(owners)];
  return owners.map((owner) => `fill-${distinct.indexOf(owner) % FILLS}`);
}

/** A copy's outline where it lies on the bed; empty if it has none. */
export function ringsOf({ outlines }: Layout, { outlineId, placement }: Copy): number[][] {
  return outlineId && placement ? outlines[outlineId].map((ring) => movePoints(ring, placement)) : [];
}

/** An SVG path, with the front of the bed at the bottom. */
export function pathOf(rings: number[][], depth: number): string {
  return rings
    .map((ring) => `M${ring.map((value, i) => (i % 2 ? depth - value : value).toFixed(2)).join(' ')}Z`)
    .join('');
}

/** A copy's number and, as far as there is room at this font size, its part and order. */
export function labelOf(copy: Copy, rings: number[][], { size, depth }: { size: number; depth: number }): CopyLabel {
  const number = String(copy.position + 1);
  const name = `${number} ${shortName(copy.file)}`;
  const letter = size * LETTER_WIDTH;
  for (const lines of [[name, copy.orderName], [name]]) {
    const wanted = Math.max(FEWEST_LETTERS, ...lines.map(({ length }) => length)) * letter;
    const { x, y, angle, length } = labelSpot(rings, { height: size * lines.length, wanted });
    const room = Math.floor(length / letter + 1e-6);
    if (room < FEWEST_LETTERS) continue;
    const cut = (line: string): string =>
      [...line].length > room ? `${[...line].slice(0, room - 1).join('')}…` : line;
    return { x, y: depth - y, degrees: (-angle * 180) / Math.PI, lines: lines.map(cut) };
  }
  const { x, y } = labelSpot(rings, { height: size / 2, wanted: number.length * letter });
  return { x, y: depth - y, degrees: 0, lines: [number] };
}
