import { InputError } from '../../common/errors.js';
import { checkTriangles, checkVertices } from '../limits.js';
import type { Mesh } from '../mesh.js';
import type { ModelLimits } from '../model.js';
import { NumberList } from '../number-list.js';
import { triangulate } from '../polygon.js';
import { Scanner } from '../scanner.js';

export interface RawObj {
  mesh: Mesh;
  objects: number;
  hasColours: boolean;
  hasFreeForm: boolean;
}

const BYTE = { hash: 35, slash: 47, backslash: 92 };
/** Cutting a polygon into triangles can take time in the square of its corners. */
const MOST_CORNERS = 10_000;

/** Reads the vertices and faces; texture coordinates, normals, lines and points have no bearing on a print. */
export function parseObj(text: Uint8Array, limits: ModelLimits): RawObj {
  const scanner = new Scanner(text);
  const positions = new NumberList(Float32Array);
  const indices = new NumberList(Uint32Array);
  const found = { objects: 0, hasColours: false, hasFreeForm: false };
  let material: string | undefined;
  for (; scanner.nextWord(); scanner.skipLine()) {
    if (scanner.is('v')) {
      checkVertices(positions.length / 3 + 1, limits);
      for (let axis = 0; axis < 3; axis++) positions.push(readCoordinate(scanner));
      // A fourth number is a weight; three more are a colour.
      if (nextValue(scanner) && nextValue(scanner)) found.hasColours = true;
    } else if (scanner.is('f')) {
      const ring = readFace(scanner, positions.length / 3);
      checkTriangles(indices.length / 3 + ring.length - 2, limits);
      for (const vertex of triangulate(positions.items, ring)) indices.push(vertex);
    } else if (scanner.is('o')) found.objects++;
    else if (scanner.is('surf')) found.hasFreeForm = true;
    else if (scanner.is('usemtl') && nextValue(scanner)) {
      material ??= scanner.text();
      if (material !== scanner.text()) found.hasColours = true;
    }
  }
  return { mesh: { positions: positions.finish(), indices: indices.finish() }, ...found };
}

/** Moves to the statement's next word. A backslash carries it on to the next line, and a comment ends it. */
function nextValue(scanner: Scanner): boolean {
  if (!scanner.nextOnLine()) return false;
  if (scanner.bytes[scanner.start] === BYTE.backslash && !scanner.nextWord()) return false;
  const isContinued = scanner.end - scanner.start > 1 && scanner.bytes[scanner.end - 1] === BYTE.backslash;
  if (isContinued) scanner.end--;
  return scanner.bytes[scanner.start] !== BYTE.hash;
}

function readCoordinate(scanner: Scanner): number {
  if (!nextValue(scanner)) throw damaged(scanner, 'a vertex has fewer than three coordinates');
  const value = scanner.number();
  if (!Number.isFinite(value)) throw damaged(scanner, `the coordinate "${scanner.text()}" is not a number`);
  return value;
}

function readFace(scanner: Scanner, vertices: number): number[] {
  const ring: number[] = [];
  while (nextValue(scanner)) {
    let end = scanner.start;
    while (end < scanner.end && scanner.bytes[end] !== BYTE.slash) end++;
    const number = scanner.number(end);
    const vertex = number < 0 ? vertices + number : number - 1;
    if (!Number.isInteger(vertex) || vertex < 0 || vertex >= vertices) {
      throw damaged(scanner, `a face names the vertex "${scanner.text()}", but ${vertices} come before it`);
    }
    if (ring.push(vertex) > MOST_CORNERS) {
      throw new InputError(
        `The face at line ${scanner.line()} has over ${MOST_CORNERS} corners. Export the model triangulated.`,
      );
    }
  }
  if (ring.length < 3) throw damaged(scanner, 'a face has fewer than three corners');
  return ring;
}

function damaged(scanner: Scanner, problem: string): InputError {
  const state = scanner.end === scanner.bytes.length ? 'cut off' : 'damaged';
  return new InputError(`The OBJ is ${state} at line ${scanner.line()}: ${problem}. Export or download it again.`);
}
