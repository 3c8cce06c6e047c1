import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { Zip, ZipDeflate } from 'fflate';
import type { Mesh } from '../src/mesh/mesh.js';
import { reverseTriangle } from '../src/mesh/triangle.js';
import { writeStl } from '../src/mesh/write-stl.js';

export type Kind = 'binary STL' | 'damaged STL' | 'ASCII STL' | 'OBJ' | '3MF';

/** One triangle in this many is missing from a damaged model, and as many again are flipped. */
const DAMAGE_EVERY = 5003;

/** A tilted, bumpy ring about 150 mm across. Like a scan, it has no flat face and no two triangles alike. */
export function bumpyRing(triangles: number): Mesh {
  const around = Math.round(Math.sqrt(triangles / 5));
  const along = Math.round(triangles / 2 / around);
  const positions = new Float32Array(3 * along * around);
  const indices = new Uint32Array(6 * along * around);
  const vertex = (i: number, j: number): number => (i % along) * around + (j % around);
  for (let i = 0; i < along; i++) {
    for (let j = 0; j < around; j++) {
      const [u, v] = [(2 * Math.PI * i) / along, (2 * Math.PI * j) / around];
      const thickness = 20 + 3 * Math.sin(7 * u) * Math.cos(5 * v) + 0.3 * Math.sin(61 * u + 43 * v);
      const radius = 52 + thickness * Math.cos(v);
      const [x, y, z] = [radius * Math.cos(u), radius * Math.sin(u), thickness * Math.sin(v)];
      positions.set([x, 0.8 * y - 0.6 * z, 0.6 * y + 0.8 * z], 3 * vertex(i, j));
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
      indices.set([a, b, c, a, c, d], 6 * a);
    }
  }
  return { positions, indices };
}

export function writeModel(path: string, kind: Kind, mesh: Mesh): void {
  if (kind === 'binary STL' || kind === 'damaged STL') {
    writeFileSync(path, writeStl(kind === 'damaged STL' ? damage(mesh) : mesh));
    return;
  }
  const file = openSync(path, 'w');
  if (kind === '3MF') {
    const entry = new ZipDeflate('3D/3dmodel.model', { level: 1 });
    const zip = new Zip((_, chunk) => writeSync(file, chunk));
    zip.add(entry);
    for (const block of blocks(modelXml(mesh))) entry.push(block);
    entry.push(new Uint8Array(), true);
    zip.end();
  } else for (const block of blocks(kind === 'OBJ' ? objLines(mesh) : stlLines(mesh))) writeSync(file, block);
  closeSync(file);
}

/** Inside out, with scattered holes and flipped faces, so that every step of mending runs. */
function damage({ positions, indices }: Mesh): Mesh {
  const kept = indices.filter((_, corner) => Math.floor(corner / 3) % DAMAGE_EVERY !== 0);
  for (let triangle = 0; triangle < kept.length / 3; triangle++) {
    if (triangle % DAMAGE_EVERY !== 100) reverseTriangle(kept, triangle);
  }
  return { positions, indices: kept };
}

function pointOf({ positions }: Mesh, vertex: number): string[] {
  return [0, 1, 2].map((axis) => positions[3 * vertex + axis].toFixed(6));
}

function* stlLines(mesh: Mesh): Generator<string> {
  yield 'solid ring';
  for (let at = 0; at < mesh.indices.length; at += 3) {
    yield 'facet normal 0 0 0\nouter loop';
    for (const vertex of mesh.indices.subarray(at, at + 3)) yield `vertex ${pointOf(mesh, vertex).join(' ')}`;
    yield 'endloop\nendfacet';
  }
  yield 'endsolid ring';
}

function* objLines(mesh: Mesh): Generator<string> {
  const { positions, indices } = mesh;
  for (let vertex = 0; vertex < positions.length / 3; vertex++) yield `v ${pointOf(mesh, vertex).join(' ')}`;
  for (let at = 0; at < indices.length; at += 3)
    yield `f ${indices[at] + 1} ${indices[at + 1] + 1} ${indices[at + 2] + 1}`;
}

function* modelXml(mesh: Mesh): Generator<string> {
  const { positions, indices } = mesh;
  yield '<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">';
  yield '<resources><object id="1" type="model"><mesh><vertices>';
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const [x, y, z] = pointOf(mesh, vertex);
    yield `<vertex x="${x}" y="${y}" z="${z}"/>`;
  }
  yield '</vertices><triangles>';
  for (let at = 0; at < indices.length; at += 3) {
    yield `<triangle v1="${indices[at]}" v2="${indices[at + 1]}" v3="${indices[at + 2]}"/>`;
  }
  yield '</triangles></mesh></object></resources><build><item objectid="1"/></build></model>';
}

function* blocks(lines: Iterable<string>): Generator<Uint8Array> {
  let block = '';
  for (const line of lines) {
    block += `${line}\n`;
    if (block.length < 2 ** 20) continue;
    yield Buffer.from(block);
    block = '';
  }
  yield Buffer.from(block);
}
