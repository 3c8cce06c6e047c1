import { crc32, deflateSync } from 'node:zlib';
import type { PrinterModel } from './printer.js';

/** Where a simulated host serves its picture. */
export const CAMERA_PATH = '/webcam/';

const WIDTH = 320;
const HEIGHT = 180;
const BED_TOP = 150;
const PART_HEIGHT = 90;
/** Red, green and blue of the backdrop, the bed, the part and the print head. */
const PALETTE = [30, 34, 40, 96, 104, 116, 240, 140, 40, 200, 206, 214];
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

/** A plain diagram, as PNG, of the bed and the part growing on it. */
export function drawCameraPicture({ print, bedOccupied }: PrinterModel): Buffer {
  // Each row begins with a byte that names its filter.
  const rows = Buffer.alloc((WIDTH + 1) * HEIGHT);
  const box = (colour: number, left: number, right: number, top: number, bottom: number): void => {
    for (let y = top; y < bottom; y++) rows.fill(colour, y * (WIDTH + 1) + 1 + left, y * (WIDTH + 1) + 1 + right);
  };
  const partTop = BED_TOP - Math.round(PART_HEIGHT * (print?.progress ?? Number(bedOccupied)));
  const head = print ? { x: 120 + (Math.round(print.elapsed) % 80), y: partTop } : { x: 50, y: 45 };
  box(1, 30, WIDTH - 30, BED_TOP, BED_TOP + 8);
  box(2, 115, 205, partTop, BED_TOP);
  box(1, 10, WIDTH - 10, head.y - 22, head.y - 18);
  box(3, head.x - 12, head.x + 12, head.y - 30, head.y - 8);
  box(3, head.x - 2, head.x + 2, head.y - 8, head.y);
  const header = Buffer.concat([word(WIDTH), word(HEIGHT), Buffer.from([8, 3, 0, 0, 0])]);
  const chunks = { IHDR: header, PLTE: Buffer.from(PALETTE), IDAT: deflateSync(rows), IEND: Buffer.alloc(0) };
  return Buffer.concat([PNG_SIGNATURE, ...Object.entries(chunks).map(([type, data]) => chunk(type, data))]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}
