import { labelSpot } from '../../nest/label-spot.js';
import { boxOf, movePoints } from '../../nest/polygon.js';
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
const LETTER_WIDTH = 0.62;
/** The room that the order's line asks for, in font sizes. It is generous, because the part's name matters more. */
const SECOND_LINE = 1.8;
/** In font sizes. On a part this small the number goes in the middle, hole or not: at the rim it could be a neighbour's. */
const SMALL_PART = 3;
/** With less room than this, a copy gets its number alone. */
const FEWEST_LETTERS = 7;

/** Closer than this share of the bed, one no longer sees where on it the copies lie. */
const CLOSEST_VIEW = 0.45;
/** Round the copies in a close view, as a share of the bed. */
const VIEW_MARGIN = 0.04;

/** What tells each copy's part from the others: no folder, ending, serial number or prefix that its kit shares. */
export function shortNames(plate: Copy[]): string[] {
  const stems = plate.map(({ file }) => file.replace(/^.*\//, '').replace(/\.(stl|3mf|obj|step|stp)$/i, ''));
  return stems.map((stem, index) => {
    const kit = [...new Set(stems.filter((_, other) => plate[other].orderId === plate[index].orderId))];
    const prefixes = [...stem.matchAll(/[_ -]/g)].map((gap) => stem.slice(0, gap.index + 1));
    const shared = kit.length > 1 && prefixes.findLast((prefix) => kit.every((name) => name.startsWith(prefix)));
    const rest = stem.slice(shared ? shared.length : 0).replace(/^\d+[_ -]+(?=\p{L})/u, '');
    return /\p{L}/u.test(rest) ? rest : stem;
  });
}

/** A view box, as x, y, width and height, of the bed's shape: all of it, or if `close` as little as holds the rings. */
export function viewOf({ width, depth }: Layout['bed'], rings: number[][], close: boolean): number[] {
  const { left, right, bottom, top } = boxOf(rings.flat());
  const needed = Math.max((right - left) / width, (top - bottom) / depth) + 2 * VIEW_MARGIN;
  const share = close ? Math.min(1, Math.max(CLOSEST_VIEW, needed)) : 1;
  const start = (middle: number, side: number): number =>
    Math.max(0, Math.min(side * (1 - share), middle - (side * share) / 2));
  return [start((left + right) / 2, width), start(depth - (bottom + top) / 2, depth), width * share, depth * share];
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

/** Cuts a line to `room` letters, of which `tail` are its last ones. */
function shorten(line: string, room: number, tail: number): string {
  const letters = [...line];
  if (letters.length <= room) return line;
  return [...letters.slice(0, room - 1 - tail), '…', ...letters.slice(letters.length - tail)].join('');
}

/** A copy's number and, as far as there is room at this font size, its part and order. `names` are all those on the plate. */
export function labelOf(
  copy: Copy & { name: string },
  rings: number[][],
  { size, depth, names = [] }: { size: number; depth: number; names?: string[] },
): CopyLabel {
  const number = String(copy.position + 1);
  const name = `${number} ${copy.name}`;
  const letter = size * LETTER_WIDTH;
  for (const lines of [[name, copy.orderName], [name]]) {
    const wanted = Math.max(FEWEST_LETTERS, ...lines.map(({ length }) => length)) * letter;
    const height = size * (1 + (lines.length - 1) * SECOND_LINE);
    const { x, y, angle, length } = labelSpot(rings, { height, wanted });
    const room = Math.floor(length / letter + 1e-6);
    // A spot is found even on a part that is thinner than the text.
    const { top, bottom } = boxOf(rings.flat(), -angle);
    if (room < FEWEST_LETTERS || top - bottom < height) continue;
    const shown = copy.name.slice(0, room - number.length - 2);
    const alike = names.some((other) => other !== copy.name && other.startsWith(shown));
    const cut = (line: string, row: number): string =>
      shorten(line, room, row === 0 && alike ? Math.floor(room / 2) : 0);
    return { x, y: depth - y, degrees: (-angle * 180) / Math.PI, lines: lines.map(cut) };
  }
  const { left, right, bottom, top } = boxOf(rings.flat());
  const small = Math.max(right - left, top - bottom) < SMALL_PART * size;
  const middle = { x: (left + right) / 2, y: (bottom + top) / 2 };
  const { x, y } = small ? middle : labelSpot(rings, { height: size / 2, wanted: number.length * letter });
  return { x, y: depth - y, degrees: 0, lines: [number] };
}
