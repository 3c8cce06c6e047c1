import type { Mesh } from '../mesh/mesh.js';

/**
 * Cuts a mesh at rising heights. Each section is a list of segments, x0, y0, x1, y1, with the solid on their left.
 * Segments that meet have exactly equal ends.
 */
export function cutSections({ positions: p, indices }: Mesh, heights: number[], insideOut: boolean): number[][] {
  const sections = heights.map((): number[] => []);
  const cutsBelow = new Uint8Array(p.length / 3);
  for (let vertex = 0; vertex < cutsBelow.length; vertex++) {
    let count = 0;
    while (count < heights.length && heights[count] < p[3 * vertex + 2]) count++;
    cutsBelow[vertex] = count;
  }
  const cross = (cut: number, low: number, high: number): void => {
    const along = (heights[cut] - p[3 * low + 2]) / (p[3 * high + 2] - p[3 * low + 2]);
    const x = p[3 * low] + along * (p[3 * high] - p[3 * low]);
    sections[cut].push(x, p[3 * low + 1] + along * (p[3 * high + 1] - p[3 * low + 1]));
  };
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i];
    const b = indices[insideOut ? i + 2 : i + 1];
    const c = indices[insideOut ? i + 1 : i + 2];
    const last = Math.max(cutsBelow[a], cutsBelow[b], cutsBelow[c]);
    for (let cut = Math.min(cutsBelow[a], cutsBelow[b], cutsBelow[c]); cut < last; cut++) {
      const aAbove = cutsBelow[a] > cut;
      const bAbove = cutsBelow[b] > cut;
      const cAbove = cutsBelow[c] > cut;
      // A segment runs from the triangle's falling edge to its rising one.
      if (aAbove && !bAbove) cross(cut, b, a);
      else if (bAbove && !cAbove) cross(cut, c, b);
      else cross(cut, a, c);
      if (!aAbove && bAbove) cross(cut, a, b);
      else if (!bAbove && cAbove) cross(cut, b, c);
      else cross(cut, c, a);
    }
  }
  return sections;
}
