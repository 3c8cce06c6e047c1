// Runs in a worker thread of its own, so that OpenCascade can be stopped and its memory is given back.
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import type { Mesh } from '../mesh.js';

export interface StepRequest {
  bytes: Uint8Array;
  mostTriangles: number;
  /** OpenCascade as a compiled WebAssembly module. */
  compiled: object;
}

export interface StepAnswer {
  /** In millimetres; empty if there are too many triangles. */
  bodies: Mesh[];
  triangles: number;
  /** How many components of an assembly have bodies. */
  components: number;
  /** Faces that gave no triangles. */
  lostFaces: number;
  /** Whether OpenCascade complained of the file's syntax or references. */
  hasErrors: boolean;
}

interface OcctNode {
  meshes: number[];
  children: OcctNode[];
}

interface OcctMesh {
  attributes: { position: { array: number[] } };
  index: { array: number[] };
  brep_faces: { first: number; last: number }[];
}

interface Occt {
  ReadStepFile(bytes: Uint8Array, options: object): { root?: OcctNode; meshes?: OcctMesh[] };
}

type Print = (line: string) => void;
type Instantiate = (imports: object, done: (instance: object) => void) => void;

declare const WebAssembly: { Instance: new (compiled: object, imports: object) => object };

/** Facets stay within 0.01 mm of the true surface, and a small hole still gets about two dozen sides. */
const MESHING = {
  linearUnit: 'millimeter',
  linearDeflectionType: 'absolute_value',
  linearDeflection: 0.01,
  angularDeflection: 0.5,
};

function countComponents(node: OcctNode): number {
  return node.children.reduce((sum, child) => sum + countComponents(child), node.meshes.length > 0 ? 1 : 0);
}

async function tessellate({ bytes, mostTriangles, compiled }: StepRequest): Promise<StepAnswer> {
  const load: (options: { print: Print; printErr: Print; instantiateWasm: Instantiate }) => Promise<Occt> =
    createRequire(import.meta.url)('occt-import-js');
  let hasErrors = false;
  const print: Print = (line) => {
    hasErrors ||= /\bERR\b/.test(line);
  };
  const instantiateWasm: Instantiate = (imports, done) => done(new WebAssembly.Instance(compiled, imports));
  const { root, meshes = [] } = (await load({ print, printErr: print, instantiateWasm })).ReadStepFile(bytes, MESHING);
  const triangles = meshes.reduce((sum, mesh) => sum + mesh.index.array.length / 3, 0);
  const bodies = (triangles > mostTriangles ? [] : meshes).map((mesh) => ({
    positions: Float32Array.from(mesh.attributes.position.array),
    indices: Uint32Array.from(mesh.index.array),
  }));
  const lostFaces = meshes.flatMap((mesh) => mesh.brep_faces).filter((face) => face.last < face.first).length;
  return { bodies, triangles, components: root ? countComponents(root) : 0, lostFaces, hasErrors };
}

parentPort?.postMessage(await tessellate(workerData));
