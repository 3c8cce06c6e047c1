import type { Mesh } from '../mesh/mesh.js';

/**
 * Cuts a mesh at rising heights, one at a time, so that a huge mesh's sections are not all held at once. Each is a
 * list of segments, x0, y0, x1, y1, with the solid on their left. Segments that meet have exactly equal ends.
 */
export function* cutSections(
  { positions: p, indices }: Mesh,
  heights: number[],
  insideOut: boolean,
): Generator<number[]> {
  const cutsBelow = new Uint8Array(p.length / 3);
  for (let vertex = 0; vertex < cutsBelow.length; vertex++) {
    let count = 0;
    while (count < heights.length && heights[count] < p[3 * vertex + 2]) count++;
    cutsBelow[vertex] = count;
  }
  const crossed = crossedCuts(indices, cutsBelow);

  function section(cut: number): number[] {
    const segments: number[] = [];
    const cross = (low: number, high: number): void => {
      const along = (heights[cut] - p[3 * low + 2]) / (p[3 * high + 2] - p[3 * low + 2]);
      const x = p[3 * low] + along * (p[3 * high] - p[3 * low]);
      segments.push(x, p[3 * low + 1] + along * (p[3 * high + 1] - p[3 * low + 1]));
    };
    for (let triangle = 0; triangle < crossed.length; triangle++) {
      if ((crossed[triangle] & (1 << cut)) === 0) continue;
      const a = indices[3 * triangle];
      const b = indices[3 * triangle + (insideOut ? 2 : 1)];
      const c = indices[3 * triangle + (insideOut ? 1 : 2)];
      const aAbove = cutsBelow[a] > cut;
      const bAbove = cutsBelow[b] > cut;
      const cAbove = cutsBelow[c] > cut;
      // A segment runs from the triangle's falling edge to its rising one.
      if (aAbove && !bAbove) cross(b, a);
      else if (bAbove && !cAbove) cross(c, b);
      else cross(a, c);
      if (!aAbove && bAbove) cross(a, b);
      else if (!bAbove && cAbove) cross(b, c);
      else cross(c, a);
    }
    return segments;
  }

  for (let cut = 0; cut < heights.length; cut++) yield section(cut);
}

/** For each triangle, a bit for each cut that goes through it. There are at most 30 cuts. */
function crossedCuts(indices: Uint32Array, cutsBelow: Uint8Array): Int32Array {
  const crossed = new Int32Array(indices.length / 3);
  for (let triangle = 0; triangle < crossed.length; triangle++) {
    const a = cutsBelow[indices[3 * triangle]];
    const b = cutsBelow[indices[3 * triangle + 1]];
    const c = cutsBelow[indices[3 * triangle + 2]];
    crossed[triangle] = (1 << Math.max(a, b, c)) - (1 << Math.min(a, b, c));
  }
  return crossed;
}
