import { escapeMarkup } from '../common/markup.js';
import { insetOf, radiusOf } from './bed.js';
import { labelSpot } from './label-spot.js';
import { movePoints } from './polygon.js';
import type { Bed, Outline, Placement, Ring } from './types.js';

export interface PlatePicture {
  bed: Bed;
  copies: readonly { outline: Outline; placement: Placement; label: string }[];
  title?: string;
}

/** Light enough for dark text. Copies with the same label share a colour. */
const FILLS = ['#9ecae1', '#fdc98b', '#a8dba0', '#f4a9a8', '#cbb8e3', '#f3e48c', '#9adbd3', '#e8b9d8', '#d5c3a5'];
const INK = '#1c2630';
/** The longer side of the bed in pixels, and the sizes of text in the same unit. */
const PIXELS = 1000;
const TITLE_PIXELS = 22;
const LARGEST_LABEL = 14;
const SMALLEST_LABEL = 9;
/** The mean width of a sans-serif letter, as a share of the font size. */
const LETTER_WIDTH = 0.58;
/** A shorter label says nothing; the whole name is still in the part's tooltip. */
const FEWEST_LETTERS = 4;
/** Says nothing about the part, and room on it is short. */
const FILE_ENDING = /\.(stl|3mf|obj|step|stp)$/i;

/** A plate seen from above, its front edge at the bottom, as an SVG document in millimetres. */
export function drawPlate({ bed, copies, title }: PlatePicture): string {
  const pixel = Math.max(bed.width, bed.depth) / PIXELS;
  const frame = 12 * pixel;
  const top = frame + (title ? 1.6 * TITLE_PIXELS * pixel : 0);
  const width = bed.width + 2 * frame;
  const height = bed.depth + top + frame;
  const labels = [...new Set(copies.map(({ label }) => label))];
  const parts = copies.map(({ outline, placement, label }) => ({
    rings: outline.rings.map((ring) => movePoints(ring, placement)),
    label,
  }));
  const heading = shorten(title ?? '', Math.floor(bed.width / (TITLE_PIXELS * pixel * LETTER_WIDTH)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" font-family="sans-serif" fill="${INK}"` +
      ` width="${Math.round(width / pixel)}" height="${Math.round(height / pixel)}"` +
      ` viewBox="${[-frame, -top, width, height].map(short).join(' ')}">`,
    `<title>${escapeMarkup(title ?? 'Plate')}</title>`,
    rectangle(-frame, -top, width, height, 'fill="#fff"'),
    ...(title
      ? [`<text y="${short(-frame)}" font-size="${short(TITLE_PIXELS * pixel)}">${escapeMarkup(heading)}</text>`]
      : []),
    `<g stroke-width="${short(pixel)}" stroke-linejoin="round">`,
    bedShape(bed, 0, 'fill="#eef1f4" stroke="#66727e"'),
    bedShape(bed, insetOf(bed, 0), `fill="none" stroke="#9aa5b0" stroke-dasharray="${short(6 * pixel)}"`),
    ...bed.keepOut.map(({ x, y, width, depth }) =>
      rectangle(x, bed.depth - y - depth, width, depth, 'fill="#d9534f" fill-opacity="0.35" stroke="#b52b27"'),
    ),
    ...parts.map(({ rings, label }) => {
      const fill = FILLS[labels.indexOf(label) % FILLS.length];
      const path = rings.map((ring) => pathOf(ring, bed)).join('');
      return `<path d="${path}" fill="${fill}" stroke="${INK}"><title>${escapeMarkup(label)}</title></path>`;
    }),
    '</g>',
    '<g text-anchor="middle" pointer-events="none">',
    ...parts.flatMap(({ rings, label }) => drawLabel(rings, label.replace(FILE_ENDING, ''), { bed, pixel })),
    '</g>',
    '</svg>\n',
  ].join('\n');
}

function drawLabel(rings: Ring[], label: string, { bed, pixel }: { bed: Bed; pixel: number }): string[] {
  if (rings.length === 0 || label === '') return [];
  const perSize = [...label].length * LETTER_WIDTH;
  const spot = labelSpot(rings, { height: LARGEST_LABEL * pixel, wanted: perSize * LARGEST_LABEL * pixel });
  const size = Math.max(SMALLEST_LABEL * pixel, Math.min(LARGEST_LABEL * pixel, spot.length / perSize));
  const letters = Math.floor(spot.length / (size * LETTER_WIDTH) + 1e-6);
  if (letters < Math.min(FEWEST_LETTERS, label.length)) return [];
  const place = `translate(${short(spot.x)} ${short(bed.depth - spot.y)}) rotate(${short((-spot.angle * 180) / Math.PI)})`;
  const text = escapeMarkup(shorten(label, letters));
  return [`<text transform="${place}" y="${short(0.35 * size)}" font-size="${short(size)}">${text}</text>`];
}

/** Leaves out the middle: the names in a kit tend to differ at one end or the other. */
function shorten(text: string, most: number): string {
  const letters = [...text];
  if (letters.length <= most) return text;
  const tail = Math.floor((most - 1) / 2);
  return [...letters.slice(0, Math.max(0, most - 1 - tail)), '…', ...letters.slice(letters.length - tail)].join('');
}

function bedShape(bed: Bed, inset: number, style: string): string {
  if (bed.shape !== 'round') return rectangle(inset, inset, bed.width - 2 * inset, bed.depth - 2 * inset, style);
  const radius = Math.max(0, radiusOf(bed) - inset);
  return `<circle cx="${short(bed.width / 2)}" cy="${short(bed.depth / 2)}" r="${short(radius)}" ${style}/>`;
}

function rectangle(x: number, y: number, width: number, height: number, style: string): string {
  const size = `width="${short(Math.max(0, width))}" height="${short(Math.max(0, height))}"`;
  return `<rect x="${short(x)}" y="${short(y)}" ${size} ${style}/>`;
}

function pathOf(ring: Ring, bed: Bed): string {
  return `M${ring.map((value, i) => short(i % 2 === 0 ? value : bed.depth - value)).join(' ')}Z`;
}

function short(value: number): number {
  return Math.round(value * 100) / 100;
}
