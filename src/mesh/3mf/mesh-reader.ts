import type { Mesh } from '../mesh.js';
import { NumberList } from '../number-list.js';
import { excerpt } from '../wording.js';
import type { Container } from './container.js';
import { type Attributes, damaged3mf } from './xml.js';

/** Collects the vertices and triangles of one `<mesh>`. */
export interface MeshReader {
  vertex(attributes: Attributes): void;
  triangle(attributes: Attributes): void;
  /** Reads a run of vertices or triangles in their commonest spelling, several times faster than the XML parser. */
  shortcut(text: string, at: number, parent: string | undefined): number;
  /** How many triangles the shortcut has read; they have no colour of their own. */
  plainTriangles(): number;
  finish(): Mesh;
}

const PLAIN_VERTEX = /\s{0,99}<vertex x="([-+.\deE]+)" y="([-+.\deE]+)" z="([-+.\deE]+)" ?(?:\/>|><\/vertex>)/y;
const PLAIN_TRIANGLE = /\s{0,99}<triangle v1="(\d+)" v2="(\d+)" v3="(\d+)" ?(?:\/>|><\/triangle>)/y;

export function createMeshReader(container: Container): MeshReader {
  const positions = new NumberList(Float32Array);
  const indices = new NumberList(Uint32Array);
  let plainTriangles = 0;

  function addVertex(x?: string, y?: string, z?: string): void {
    container.addVertex();
    positions.push(parseNumber(x));
    positions.push(parseNumber(y));
    positions.push(parseNumber(z));
  }

  function addCorner(text: string | undefined): void {
    const vertex = parseNumber(text);
    if (!Number.isInteger(vertex) || vertex < 0 || 3 * vertex >= positions.length) {
      throw damaged3mf(`a triangle names vertex ${vertex}, which its mesh does not have`);
    }
    indices.push(vertex);
  }

  function addTriangle(a?: string, b?: string, c?: string): void {
    container.addTriangle();
    addCorner(a);
    addCorner(b);
    addCorner(c);
  }

  return {
    vertex: ({ x, y, z }) => addVertex(x, y, z),
    triangle: ({ v1, v2, v3 }) => addTriangle(v1, v2, v3),
    shortcut(text, start, parent) {
      if (parent !== 'vertices' && parent !== 'triangles') return start;
      const [pattern, add] = parent === 'vertices' ? [PLAIN_VERTEX, addVertex] : [PLAIN_TRIANGLE, addTriangle];
      const before = indices.length;
      let at = start;
      pattern.lastIndex = at;
      for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
        add(match[1], match[2], match[3]);
        at = pattern.lastIndex;
      }
      plainTriangles += (indices.length - before) / 3;
      return at;
    },
    plainTriangles: () => plainTriangles,
    finish: () => ({ positions: positions.finish(), indices: indices.finish() }),
  };
}

/** A number from an attribute. Some exporters follow the computer's language and write a decimal comma. */
export function parseNumber(text: string | undefined): number {
  const value = Number(text);
  if (Number.isFinite(value) && (value !== 0 || text?.trim())) return value;
  const withPoint = text?.includes(',') ? Number(text.replace(',', '.')) : Number.NaN;
  if (Number.isFinite(withPoint)) return withPoint;
  throw damaged3mf(text?.trim() ? `"${excerpt(text)}" stands where a number belongs` : 'a number is missing');
}
