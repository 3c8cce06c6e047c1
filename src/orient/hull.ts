import { boundsOf, type Mesh, type Vec3 } from '../mesh/mesh.js';
import { cross, dot, lengthOf, minus, pointAt } from './vectors.js';

/** Points are snapped to whole numbers up to this, for which every side test is exact in double precision. */
const GRID = 2 ** 15 - 1;
/** Points nearer to the hull than this many grid steps are only the rounding of a flat face. */
const ROUNDING = 2;

interface Face {
  corners: Vec3;
  /** Its outward normal, of any length. */
  x: number;
  y: number;
  z: number;
  offset: number;
  inverseLength: number;
  /** The first of the points outside it, which are chained through `next`; -1 if there is none. */
  first: number;
  farthest: number;
  distance: number;
}

/** Quickhull, farthest point first and cut short: a convex mesh just inside the true hull. Null if the mesh is flat. */
export function convexHull(mesh: Mesh, mostCorners: number): Mesh | null {
  const points = snap(mesh);
  const start = tetrahedron(points);
  if (!start) return null;
  const [a, b, c, d] = start;
  let faces = [faceOf(points, a, c, b), faceOf(points, a, b, d), faceOf(points, b, c, d), faceOf(points, c, a, d)];
  const next = new Int32Array(points.length / 3);
  for (let point = 0; point < next.length; point++) next[point] = point - 1;
  assignChain(points, next.length - 1, faces, next);
  for (let corners = 4; corners < mostCorners; corners++) {
    let worst = faces[0];
    for (const face of faces) if (face.distance > worst.distance) worst = face;
    if (worst.first < 0) break;
    faces = grow(points, worst.farthest, faces, next);
  }
  const all = faces.flatMap((face) => face.corners);
  const numbers = new Map([...new Set(all)].map((point, number) => [point, number]));
  return {
    positions: new Float32Array([...numbers.keys()].flatMap((point) => pointAt(mesh.positions, point))),
    indices: new Uint32Array(all.map((point) => numbers.get(point) ?? 0)),
  };
}

function snap(mesh: Mesh): Int16Array {
  const { min, max } = boundsOf(mesh);
  const scale = GRID / (Math.max(...minus(max, min)) || 1);
  const points = new Int16Array(mesh.positions.length);
  for (let i = 0; i < points.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) points[i + axis] = (mesh.positions[i + axis] - min[axis]) * scale + 0.5;
  }
  return points;
}

/** The point farthest from `origin` when only its parts along `axes` count. */
function farthestAlong(points: Int16Array, origin: Vec3, axes: Vec3[]): number {
  const weights = new Float64Array(12);
  weights.set(axes.flat());
  weights.set(origin, 9);
  return farthestPoint(points, weights);
}

/** `weights` holds three axes and then the origin. */
function farthestPoint(points: Int16Array, weights: Float64Array): number {
  let best = 0;
  let most = 0;
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i] - weights[9];
    const y = points[i + 1] - weights[10];
    const z = points[i + 2] - weights[11];
    let sum = 0;
    for (let row = 0; row < 9; row += 3) sum += (weights[row] * x + weights[row + 1] * y + weights[row + 2] * z) ** 2;
    if (sum > most) {
      most = sum;
      best = i / 3;
    }
  }
  return best;
}

/** Four far-flung points, the last on the side that the first three face. */
function tetrahedron(points: Int16Array): number[] | null {
  const axes = [0, 1, 2].map((axis): Vec3 => [+(axis === 0), +(axis === 1), +(axis === 2)]);
  const a = farthestAlong(points, pointAt(points, 0), axes);
  const origin = pointAt(points, a);
  const b = farthestAlong(points, origin, axes);
  const line = minus(pointAt(points, b), origin);
  const across = axes.map((axis) => cross(line, axis));
  const c = farthestAlong(points, origin, across);
  const normal = cross(line, minus(pointAt(points, c), origin));
  const d = farthestAlong(points, origin, [normal]);
  const side = dot(normal, minus(pointAt(points, d), origin));
  if (!(Math.abs(side) > ROUNDING * lengthOf(normal))) return null;
  return side > 0 ? [a, b, c, d] : [a, c, b, d];
}

function faceOf(points: Int16Array, a: number, b: number, c: number): Face {
  const origin = pointAt(points, a);
  const normal = cross(minus(pointAt(points, b), origin), minus(pointAt(points, c), origin));
  const inverseLength = 1 / lengthOf(normal);
  return {
    corners: [a, b, c],
    x: normal[0],
    y: normal[1],
    z: normal[2],
    offset: dot(normal, origin),
    inverseLength,
    first: -1,
    farthest: -1,
    distance: 0,
  };
}

function heightOver({ x, y, z, offset }: Face, points: Int16Array, point: number): number {
  return x * points[3 * point] + y * points[3 * point + 1] + z * points[3 * point + 2] - offset;
}

/** Hands each point of a chain to a face that it is outside, or drops it. */
function assignChain(points: Int16Array, first: number, faces: Face[], next: Int32Array): void {
  for (let point = first; point >= 0; ) {
    const following = next[point];
    assign(points, point, faces, next);
    point = following;
  }
}

function assign(points: Int16Array, point: number, faces: Face[], next: Int32Array): void {
  for (let i = 0; i < faces.length; i++) {
    const face = faces[i];
    const distance = heightOver(face, points, point) * face.inverseLength;
    if (distance <= ROUNDING) continue;
    next[point] = face.first;
    face.first = point;
    if (distance > face.distance) {
      face.distance = distance;
      face.farthest = point;
    }
    return;
  }
}

/** Replaces the faces that `apex` sees by a cone from their rim. */
function grow(points: Int16Array, apex: number, faces: Face[], next: Int32Array): Face[] {
  const seen: Face[] = [];
  const kept: Face[] = [];
  for (const face of faces) (heightOver(face, points, apex) > 0 ? seen : kept).push(face);
  const cone: Face[] = [];
  for (const { corners } of seen) {
    for (let side = 0; side < 3; side++) {
      const to = corners[(side + 1) % 3];
      if (!hasEdge(seen, to, corners[side])) cone.push(faceOf(points, corners[side], to, apex));
    }
  }
  for (const face of seen) assignChain(points, face.first, cone, next);
  return kept.concat(cone);
}

function hasEdge(faces: Face[], from: number, to: number): boolean {
  for (const { corners } of faces) {
    for (let side = 0; side < 3; side++) if (corners[side] === from && corners[(side + 1) % 3] === to) return true;
  }
  return false;
}
