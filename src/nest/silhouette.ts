import type { Mesh } from '../mesh/mesh.js';

/** How many edges at a vertex are searched for a twin. A twin that is missed costs time, never correctness. */
const LONGEST_SEARCH = 24;

/**
 * The edges, as x0, y0, x1, y1, that wind round the mesh's shadow. Every triangle is taken anticlockwise as seen from
 * above, and an edge cancels its reverse. That leaves folds and open borders, whatever the state of the mesh.
 */
export function silhouetteOf({ positions, indices }: Mesh): Float32Array {
  // Each vertex heads a list of its edges to lower vertices. An entry is two numbers: next, and signed far end.
  const heads = new Int32Array(positions.length / 3);
  let entries = new Int32Array(1024);
  let used = 2;
  let spare = 0;
  let live = 0;

  function addEdge(from: number, to: number): void {
    if (from === to) return;
    const owner = Math.max(from, to);
    const far = from > to ? to + 1 : -(from + 1);
    for (let at = heads[owner], before = 0, i = 0; at !== 0 && i < LONGEST_SEARCH; before = at, at = entries[at], i++) {
      if (entries[at + 1] !== -far) continue;
      if (before === 0) heads[owner] = entries[at];
      else entries[before] = entries[at];
      entries[at] = spare;
      spare = at;
      live--;
      return;
    }
    if (spare === 0) {
      if (used === entries.length) {
        const larger = new Int32Array(2 * used);
        larger.set(entries);
        entries = larger;
      }
      spare = used;
      used += 2;
    }
    const at = spare;
    spare = entries[at];
    entries[at] = heads[owner];
    entries[at + 1] = far;
    heads[owner] = at;
    live++;
  }

  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i];
    const up = facesUp(positions, 3 * a, 3 * indices[i + 1], 3 * indices[i + 2]);
    const b = indices[up ? i + 1 : i + 2];
    const c = indices[up ? i + 2 : i + 1];
    addEdge(a, b);
    addEdge(b, c);
    addEdge(c, a);
  }

  const edges = new Float32Array(4 * live);
  let size = 0;
  for (let owner = 0; owner < heads.length; owner++) {
    for (let at = heads[owner]; at !== 0; at = entries[at]) {
      const far = entries[at + 1];
      const from = 3 * (far > 0 ? owner : -far - 1);
      const to = 3 * (far > 0 ? far - 1 : owner);
      edges[size++] = positions[from];
      edges[size++] = positions[from + 1];
      edges[size++] = positions[to];
      edges[size++] = positions[to + 1];
    }
  }
  return edges;
}

/** An upright triangle is judged as if the view were tilted a little, so that a wall of no thickness stays. */
function facesUp(positions: Float32Array, a: number, b: number, c: number): boolean {
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const upward = ux * vy - uy * vx;
  if (upward !== 0) return upward > 0;
  const uz = positions[b + 2] - positions[a + 2];
  const vz = positions[c + 2] - positions[a + 2];
  return (uy * vz - uz * vy || uz * vx - ux * vz) > 0;
}
