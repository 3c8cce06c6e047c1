import type { Mesh } from '../mesh.js';
import { NumberList } from '../number-list.js';
import { areaNormal } from '../triangle.js';

/** The mesh cut into shells: sets of triangles joined by edges that exactly two of them have. */
export interface Shells {
  shellOf: Int32Array;
  areas: Float32Array;
  /** 1 for each triangle that faces against the larger part of its shell. */
  backwards: Uint8Array;
}

export function findShells(mesh: Mesh, twins: Int32Array): Shells {
  const { indices } = mesh;
  const count = indices.length / 3;
  const shellOf = new Int32Array(count).fill(-1);
  const backwards = new Uint8Array(count);
  const areas = new NumberList(Float32Array);
  const queue = new Uint32Array(count);
  const normal = new Float64Array(3);
  for (let seed = 0; seed < count; seed++) {
    if (shellOf[seed] >= 0) continue;
    shellOf[seed] = areas.length;
    queue[0] = seed;
    let reached = 1;
    let area = 0;
    let backwardsArea = 0;
    let isOneSided = false;
    for (let done = 0; done < reached; done++) {
      const triangle = queue[done];
      const own = areaNormal(mesh, triangle, normal);
      area += own;
      backwardsArea += own * backwards[triangle];
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const twin = twins[edge];
        if (twin < 0) continue;
        const neighbour = (twin / 3) | 0;
        // Neighbours that agree run along their edge in opposite directions.
        const side = backwards[triangle] ^ (indices[twin] === indices[edge] ? 1 : 0);
        if (shellOf[neighbour] < 0) {
          shellOf[neighbour] = areas.length;
          backwards[neighbour] = side;
          queue[reached++] = neighbour;
        } else if (backwards[neighbour] !== side) isOneSided = true;
      }
    }
    // A shell like a Möbius strip has no right answer, and is left as drawn.
    if (isOneSided) for (let i = 0; i < reached; i++) backwards[queue[i]] = 0;
    else if (2 * backwardsArea > area) for (let i = 0; i < reached; i++) backwards[queue[i]] ^= 1;
    areas.push(area);
  }
  return { shellOf, areas: areas.finish(), backwards };
}
