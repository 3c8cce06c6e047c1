/** Points nearer than this to the line through their neighbours are dropped, as slicers drop them. */
const TOLERANCE = 0.02;

/**
 * Chains a section's segments into simplified rings of x, y pairs. A chain that does not close, where the mesh
 * is open, is joined to the nearest loose start.
 */
export function chainRings(segments: number[]): number[][] {
  const count = segments.length / 4;
  const next = linkSegments(segments);
  const used = new Uint8Array(count);
  const rings: number[][] = [];
  for (let first = 0; first < count; first++) {
    if (used[first]) continue;
    const points: number[] = [];
    for (let at = first; at >= 0 && !used[at]; at = next[at]) {
      used[at] = 1;
      const x = segments[4 * at];
      const y = segments[4 * at + 1];
      const last = points.length - 2;
      if (last < 0 || x !== points[last] || y !== points[last + 1]) points.push(x, y);
      if (next[at] < 0 || segments[4 * next[at]] !== segments[4 * at + 2]) {
        points.push(segments[4 * at + 2], segments[4 * at + 3]);
      }
    }
    const ring = simplify(points);
    if (ring.length >= 6) rings.push(ring);
  }
  return rings;
}

/** With more loose ends than this, looking for the nearest would take too long; each chain then closes on itself. */
const MOST_LOOSE_ENDS = 2000;

/** The segment that follows each, or -1. */
function linkSegments(segments: number[]): Int32Array {
  const count = segments.length / 4;
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
  const slotOf = (at: number): number =>
    ((Math.imul(segments[at] * 4096, 0x9e3779b1) ^ Math.imul(segments[at + 1] * 4096, 0x735a2d97)) >>> 8) & mask;
  // Each slot holds a list of the segments whose start is not yet taken.
  const heads = new Int32Array(mask + 1).fill(-1);
  const rest = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const slot = slotOf(4 * i);
    rest[i] = heads[slot];
    heads[slot] = i;
  }
  const next = new Int32Array(count).fill(-1);
  const looseEnds: number[] = [];
  for (let i = 0; i < count; i++) {
    const slot = slotOf(4 * i + 2);
    let before = -1;
    let at = heads[slot];
    while (at >= 0 && (segments[4 * at] !== segments[4 * i + 2] || segments[4 * at + 1] !== segments[4 * i + 3])) {
      before = at;
      at = rest[at];
    }
    next[i] = at;
    if (at < 0) looseEnds.push(i);
    else if (before < 0) heads[slot] = rest[at];
    else rest[before] = rest[at];
  }
  if (looseEnds.length === 0 || looseEnds.length > MOST_LOOSE_ENDS) return next;

  const looseStarts: number[] = [];
  for (const head of heads) for (let at = head; at >= 0; at = rest[at]) looseStarts.push(at);
  for (const end of looseEnds) {
    const gap = (start: number): number =>
      (segments[4 * start] - segments[4 * end + 2]) ** 2 + (segments[4 * start + 1] - segments[4 * end + 3]) ** 2;
    let nearest = 0;
    for (let i = 1; i < looseStarts.length; i++) if (gap(looseStarts[i]) < gap(looseStarts[nearest])) nearest = i;
    next[end] = looseStarts.splice(nearest, 1)[0];
  }
  return next;
}

function simplify(points: number[]): number[] {
  const kept: number[] = [];
  let x = points[points.length - 2];
  let y = points[points.length - 1];
  // Twice the area between the chord from the last point kept and the points dropped since.
  let dropped = 0;
  for (let i = 0; i < points.length; i += 2) {
    const after = i + 2 < points.length ? i + 2 : 0;
    const chordX = points[after] - x;
    const chordY = points[after + 1] - y;
    dropped += (points[i] - x) * chordY - (points[i + 1] - y) * chordX;
    if (dropped ** 2 <= TOLERANCE ** 2 * (chordX ** 2 + chordY ** 2)) continue;
    x = points[i];
    y = points[i + 1];
    dropped = 0;
    kept.push(x, y);
  }
  return kept;
}
