import { readFileSync } from 'node:fs';
import { signedArea } from '../../src/nest/polygon.js';
import type { Ring } from '../../src/nest/types.js';

/** A strip packing problem: every piece must go in a strip of fixed height, as short as possible. */
export interface Instance {
  name: string;
  height: number;
  /** One for each copy. Rings run anticlockwise; angles are in radians. */
  pieces: { id: string; ring: Ring; angles: number[] }[];
}

interface InstanceFile {
  name: string;
  strip_height: number;
  items: { id: number; demand: number; allowed_orientations: number[]; shape: { data: number[][] } }[];
}

/** Reads the JSON form that sparrow uses. */
export function readInstance(path: string): Instance {
  const file: InstanceFile = JSON.parse(readFileSync(path, 'utf8'));
  const pieces = file.items.flatMap(({ id, demand, allowed_orientations, shape }) => {
    const ring = (signedArea(shape.data.flat()) > 0 ? shape.data : shape.data.toReversed()).flat();
    const angles = allowed_orientations.map((degrees) => (degrees * Math.PI) / 180);
    return Array.from({ length: demand }, () => ({ id: String(id), ring, angles }));
  });
  return { name: file.name, height: file.strip_height, pieces };
}
